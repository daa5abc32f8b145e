// Presets: encode's options as JSON, built in under pipelines/ or in a user's own file.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError, OptionError } from '../core/errors.js';
import { packageFile } from '../core/package-file.js';
import type { Preset } from './preset-schema.js';
import { readChunks } from '../io/files.js';

const FOLDER = packageFile('pipelines/');
const MOST_BYTES = 2 ** 20;

export function presetNames(): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith('.json'))
    .map((file) => file.slice(0, -'.json'.length))
    .sort();
}

/** The options in a built-in preset such as `nanopore`, or in a JSON file. */
export async function loadPreset(nameOrPath: string): Promise<Preset> {
  const names = presetNames();
  const builtIn = names.find((name) => name === nameOrPath.toLowerCase());
  const path = builtIn ? fileURLToPath(new URL(`${builtIn}.json`, FOLDER)) : nameOrPath;
  const bytes = await readSmallFile(path).catch((error: Error) => {
    const isMissing = (error.cause as NodeJS.ErrnoException | undefined)?.code === 'ENOENT';
    if (!isMissing || /[./\\]/.test(path)) throw error;
    throw new OptionError(`there is no preset "${path}": give one of ${names.join(', ')}, or a JSON file`);
  });
  const { parseJson } = await import('../formats/json.js');
  const { checkPreset } = await import('./preset-schema.js');
  return checkPreset(parseJson(bytes, path), path);
}

async function readSmallFile(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Standard input is the file to store, so "-" is a name like any other.
  for await (const chunk of readChunks(path === '-' ? './-' : path)) {
    if ((size += chunk.length) > MOST_BYTES) throw new InputError(`${path}: over 1 MiB, so not a preset`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
