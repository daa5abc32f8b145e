import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { InputError } from '../core/errors.js';
import { describeForeign } from '../formats/foreign.js';
import { glanceAt } from '../formats/read.js';
import { fileError, readChunks } from './files.js';

const NAMED_IN_A_NOTE = 3;

/** The files under a sequencer's folder that hold reads, told by their content. */
export async function readsIn(folder: string, onNote?: (message: string) => void): Promise<string[]> {
  const reads: string[] = [];
  const empty: string[] = [];
  const skipped: string[] = [];
  const unreadable: string[] = [];
  let advice: string | undefined;

  for await (const file of walk(folder, new Set(), unreadable)) {
    try {
      const { detected, foreign, damaged } = await glanceAt(readChunks(file, { chunkBytes: 65_536 }));
      if (foreign) advice ??= describeForeign(file, foreign);
      // Broken gzip may have held reads: reading it gives the warning.
      if (detected ? !detected.doubtful || damaged : damaged && !foreign) reads.push(file);
      else if (detected?.format === 'empty') empty.push(file);
      else skipped.push(relative(folder, file));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable.push(error.message);
    }
  }

  if (reads.length === 0 && (advice || unreadable.length > 0 || empty.length === 0)) {
    const reason =
      advice ?? unreadable[0] ?? (skipped.length > 0 ? `it has only ${someOf(skipped)}` : 'it is empty');
    throw new InputError(`the folder ${folder} holds no reads: ${reason}`);
  }
  for (const message of unreadable) onNote?.(`${message}; it is left out`);
  if (skipped.length > 0) onNote?.(`${folder}: skipped what is not reads: ${someOf(skipped)}`);
  return reads.length > 0 ? reads : empty;
}

function someOf(names: string[]): string {
  const more = names.length - NAMED_IN_A_NOTE;
  return names.slice(0, NAMED_IN_A_NOTE).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Plain files that are not hidden. Links are followed, each folder once. */
async function* walk(path: string, seen: Set<string>, unreadable: string[]): AsyncGenerator<string> {
  let names: string[] = [];
  try {
    const stats = await stat(path);
    if (stats.isFile()) yield path;
    const real = stats.isDirectory() && (await realpath(path));
    if (real && !seen.has(real)) {
      seen.add(real);
      names = await readdir(path);
    }
  } catch (error) {
    unreadable.push(fileError(error, `read ${path}`).message);
  }
  for (const name of inNaturalOrder(names)) {
    if (!name.startsWith('.')) yield* walk(join(path, name), seen, unreadable);
  }
}

/** reads_2 before reads_10, whatever the locale. */
function inNaturalOrder(names: string[]): string[] {
  return names
    .map((name) => `${name.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`)
    .sort()
    .map((key) => key.split('\0')[1]);
}
