import { basename } from 'node:path';
import { OptionError } from '../core/errors.js';
import type { SequenceBatch } from '../core/sequences.js';
import { parseChunks, type ParseOptions } from '../formats/read.js';
import { withCopiesTogether } from './copies.js';
import { nameOf, readChunks, STANDARD_STREAM, statInput } from './files.js';
import type { ListOptions } from './folder.js';
import { expandWildcards } from './wildcards.js';

export type { ListOptions };

export interface ReadOptions extends ParseOptions {
  /** Called with the size of each piece of the file, as it is stored, when that has been read. */
  onBytes?: (count: number) => void;
  signal?: AbortSignal;
}

/** The files that `paths` stand for, each once. No path, or "-", is standard input; a folder is its reads. */
export async function listInputs(paths: readonly string[], options: ListOptions = {}): Promise<string[]> {
  if (paths.length === 0) return [await defaultInput()];
  const files = new Map<string, string>();
  const named = new Set<string>();
  for (const path of expandWildcards(paths)) {
    const stats = path === STANDARD_STREAM ? undefined : await statInput(path);
    if (stats?.isFile()) named.add(path);
    for (const file of stats?.isDirectory()
      ? await (await import('./folder.js')).filesIn(path, options)
      : [path]) {
      const { dev, ino } = await statInput(file);
      const identity = ino && Number.isSafeInteger(ino) ? `${dev}:${ino}` : file;
      if (!files.has(identity)) files.set(identity, file);
    }
  }
  if (options.wants === 'reads' && files.size > 1) await noteDesigns(named, files.size, options);
  return withCopiesTogether([...files.values()]);
}

/** A pattern such as run/* names an order sheet along with the reads. */
async function noteDesigns(named: Set<string>, inputs: number, { onNote }: ListOptions): Promise<void> {
  const { judgeFile } = await import('./file-kind.js');
  const { aboutTakenDesigns } = await import('./folder.js');
  const designs: string[] = [];
  for (const file of named) if ((await judgeFile(file)).kind === 'designs') designs.push(file);
  if (designs.length > 0 && designs.length < inputs) onNote?.(aboutTakenDesigns(designs));
}

/** The same, less the index reads that a pattern such as *.fastq.gz brings along with a run's own. */
export async function listReads(paths: readonly string[], options: ListOptions = {}): Promise<string[]> {
  const files = await listInputs(paths, options);
  const index = new Set<string>();
  for (const file of files.filter((file) => /_I[12][_.]/.test(basename(file)))) {
    const { judgeFile } = await import('./file-kind.js');
    if ((await statInput(file)).isFile() && (await judgeFile(file)).kind === 'index') index.add(file);
  }
  return index.size < files.length ? files.filter((file) => !index.has(file)) : files;
}

/** Standard input, unless that would leave someone who forgot the file waiting at a terminal. */
export async function defaultInput(): Promise<string> {
  if ((await statInput(STANDARD_STREAM)).isCharacterDevice() && process.stdin.isTTY) {
    throw new OptionError('no input: name a file, or pipe one in (--help has examples)');
  }
  return STANDARD_STREAM;
}

/** The sequences of one file, or of standard input for "-", in any format. Each batch owns its memory. */
export function readSequences(path: string, options: ReadOptions = {}): AsyncGenerator<SequenceBatch> {
  const { onBytes, signal } = options;
  return parseChunks(readChunks(path, { onBytes, signal, reuse: true }), { name: nameOf(path), ...options });
}
