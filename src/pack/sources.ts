// What is to be packed, and under which paths.
import type { Stats } from 'node:fs';
import { lstat, open, readdir } from 'node:fs/promises';
import { basename, isAbsolute, normalize, resolve, sep } from 'node:path';
import { InputError, OptionError } from '../core/errors.js';
import { printable } from '../core/printable.js';
import { fileError, nameOf, readChunks, STANDARD_STREAM, statInput } from '../io/files.js';
import { checkedName, comparePaths, type Entry, faultOf, mayFollow, quoted } from './entry.js';
import type { Source } from './writer.js';

export interface SourceOptions {
  /** What to call the one file or folder, in place of its own name. */
  name?: string;
  /** Told of each link, device, socket or pipe inside a folder: these are left out. */
  onWarning?: (message: string) => void;
  /** Called with the size of each chunk that is read. */
  onBytes?: (count: number) => void;
  /** Stops the listing and the reading. */
  signal?: AbortSignal;
}

export interface FileSource extends Source {
  /** Where it is read from. */
  origin: string;
}

const CHUNK_BYTES = 2 ** 20;

/** All that `paths` stand for, in the order of a pack. A pipe, or "-", can only be packed alone. */
export async function listSources(
  paths: readonly string[],
  options: SourceOptions = {},
): Promise<FileSource[]> {
  const { name, onBytes, signal } = options;
  if (paths.length === 0) throw new OptionError('there is nothing to pack');
  if (name !== undefined && paths.length > 1) {
    throw new OptionError(`a name can be given to one file or folder, not to ${paths.length}`);
  }
  const sources: FileSource[] = [];
  for (const origin of paths) {
    const stats = await statInput(origin);
    if (origin !== STANDARD_STREAM && (stats.isFile() || stats.isDirectory())) {
      const path = name === undefined ? storedPathOf(origin, paths.length === 1) : checkedName(name);
      for await (const source of walk(Buffer.from(origin), path, stats, options)) sources.push(source);
    } else if (paths.length === 1) {
      return [
        {
          path: checkedName(name),
          kind: 'file',
          origin,
          chunks: () => readChunks(origin, { onBytes, signal }),
        },
      ];
    } else {
      throw new OptionError(`cannot pack ${nameOf(origin)} with others: it is not a file or a folder`);
    }
  }
  return inOrder(sources);
}

/** Several paths stay as they were typed, where they can. Any other is cut down to its last name. */
function storedPathOf(origin: string, isAlone: boolean): Buffer {
  const names = normalize(origin).split(sep).filter(Boolean);
  const isKept = !isAlone && !isAbsolute(origin) && names[0] !== '..' && names[0] !== '.';
  const path = isKept ? names.join('/') : basename(resolve(origin));
  if (path === '') throw new OptionError(`${origin} has no name to be stored under; give it one`);
  return Buffer.from(path);
}

function entryOf(path: Buffer, stats: Stats): Entry {
  const time = Math.floor(stats.mtimeMs / 1000);
  if (stats.isDirectory()) return { path, kind: 'folder', size: 0, time };
  return { path, kind: stats.mode & 0o100 ? 'executable' : 'file', size: stats.size, time };
}

async function* walk(
  place: Buffer,
  path: Buffer,
  stats: Stats,
  options: SourceOptions,
): AsyncGenerator<FileSource> {
  options.signal?.throwIfAborted();
  const origin = place.toString();
  const fault = faultOf(path);
  if (fault) throw new InputError(`cannot pack ${quoted(origin)}: its path ${fault}`);
  if (stats.isFile()) {
    // Otherwise a file that may not be read would show only in its turn, perhaps hours on.
    await (await open(place).catch(failure(place))).close();
    yield { ...entryOf(path, stats), origin, chunks: () => chunksOf(place, stats, options) };
  } else if (stats.isDirectory()) {
    yield { ...entryOf(path, stats), origin, chunks: () => [] };
    for (const name of await readdir(place, 'buffer').catch(failure(place))) {
      const inner = joined(place, name);
      yield* walk(inner, joined(path, name), await lstat(inner).catch(failure(inner)), options);
    }
  } else {
    const what = stats.isSymbolicLink() ? 'a symbolic link' : 'not a file or a folder';
    options.onWarning?.(`${printable(origin)} is ${what}, and is left out`);
  }
}

const joined = (folder: Buffer, name: Buffer): Buffer =>
  Buffer.concat([folder, Buffer.from(folder.at(-1) === 0x2f ? '' : '/'), name]);

const failure =
  (place: Buffer) =>
  (error: unknown): never => {
    throw fileError(error, `read ${place}`);
  };

async function* chunksOf(
  place: Buffer,
  stats: Stats,
  { onBytes, signal }: SourceOptions,
): AsyncGenerator<Buffer> {
  const file = await open(place).catch(failure(place));
  try {
    const highWaterMark = Math.min(CHUNK_BYTES, stats.size + 1);
    for await (const chunk of file.createReadStream({ highWaterMark, autoClose: false })) {
      signal?.throwIfAborted();
      onBytes?.(chunk.length);
      yield chunk;
    }
    // A database keeps its size as it is written to, and half of each state is of no use.
    if ((await file.stat()).mtimeMs !== stats.mtimeMs) {
      throw new InputError(`cannot pack ${quoted(place)}: it changed while it was read`);
    }
  } catch (error) {
    failure(place)(error);
  } finally {
    await file.close();
  }
}

/** What was named twice is packed once. Two things cannot have one path. */
function inOrder(sources: FileSource[]): FileSource[] {
  return sources
    .sort((a, b) => comparePaths(a.path, b.path))
    .filter((source, i) => {
      const before = sources[i - 1];
      if (!before || mayFollow(before, source)) return true;
      if (resolve(before.origin) === resolve(source.origin) && before.path.equals(source.path)) return false;
      throw new OptionError(
        `${quoted(before.origin)} and ${quoted(source.origin)} would both need the path ${quoted(before.path)}; pack a folder that holds them`,
      );
    });
}
