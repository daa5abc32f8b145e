import { createReadStream, fstatSync, type Stats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { addAbortSignal } from 'node:stream';
import { InputError } from '../core/errors.js';
import { printable } from '../core/printable.js';

/** As a path, this stands for standard input or output. */
export const STANDARD_STREAM = '-';

const CHUNK_BYTES = 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full (no space left)',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than is allowed',
  EMFILE: 'too many files are open',
  ELOOP: 'its links run in a circle',
  ENAMETOOLONG: 'the name is too long',
  EBADF: 'it is not open for that',
  EIO: 'the device reports an input/output error',
};

/** Puts a failure of the system into words: `doing` is such as "read x.fa". Other errors pass unchanged. */
export function fileError(error: unknown, doing: string): Error {
  const { code, errno, message } = error as NodeJS.ErrnoException;
  // A closed pipe is no failure: the caller ends quietly.
  if (!code || errno === undefined || code === 'EPIPE') return error as Error;
  // Both may hold a name that came from a pack, or from a wildcard.
  return new InputError(printable(`cannot ${doing}: ${CAUSES[code] ?? message}`), { cause: error });
}

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? 'standard input' : path;
}

export async function statInput(path: string): Promise<Stats> {
  try {
    return path === STANDARD_STREAM ? fstatSync(0) : await stat(path);
  } catch (error) {
    throw fileError(error, `read ${nameOf(path)}`);
  }
}

/** The bytes in all of these, if none is a pipe. */
export async function sizeOfInputs(paths: readonly string[]): Promise<number | undefined> {
  const stats = await Promise.all(paths.map(statInput));
  return stats.every((entry) => entry.isFile()) ? stats.reduce((sum, { size }) => sum + size, 0) : undefined;
}

export interface ChunkOptions {
  /** Called with the size of each chunk. */
  onBytes?: (count: number) => void;
  signal?: AbortSignal;
  /** Overwrite a chunk once the next is asked for, which spares the system fresh pages. */
  reuse?: boolean;
  chunkBytes?: number;
}

/** The bytes of a file or of standard input. */
export async function* readChunks(path: string, options: ChunkOptions = {}): AsyncGenerator<Buffer> {
  const { onBytes, signal } = options;
  try {
    for await (const chunk of path === STANDARD_STREAM ? standardInput(signal) : fileChunks(path, options)) {
      signal?.throwIfAborted();
      onBytes?.(chunk.length);
      yield chunk;
    }
  } catch (error) {
    throw fileError(error, `read ${nameOf(path)}`);
  }
}

function standardInput(signal: AbortSignal | undefined): AsyncIterable<Buffer> {
  const stats = fstatSync(0);
  if (stats.isFile() || stats.isDirectory()) {
    return createReadStream('', { fd: 0, autoClose: false, highWaterMark: CHUNK_BYTES });
  }
  return signal ? addAbortSignal(signal, process.stdin) : process.stdin;
}

/** Reads one chunk ahead, so that the disk works while the caller does. */
async function* fileChunks(
  path: string,
  { reuse, chunkBytes = CHUNK_BYTES }: ChunkOptions,
): AsyncGenerator<Buffer> {
  const file = await open(path);
  try {
    const stats = await file.stat();
    // A pipe gives little at a time, and a read ahead on one could wait for ever.
    if (!stats.isFile()) return yield* file.createReadStream({ autoClose: false });
    // Files under /proc have content but no size.
    const size = Math.min(chunkBytes, Math.max(stats.size, 4096));
    const buffers: Buffer[] = [];
    const buffer = (turn: number): Buffer =>
      reuse ? (buffers[turn % 2] ??= Buffer.allocUnsafeSlow(size)) : Buffer.allocUnsafeSlow(size);

    let next = readInto(file, buffer(0));
    for (let turn = 1, chunk = await next; chunk.length > 0; turn++, chunk = await next) {
      next = readInto(file, buffer(turn));
      yield chunk;
    }
  } finally {
    await file.close();
  }
}

function readInto(file: FileHandle, buffer: Buffer): Promise<Buffer> {
  const reading = file
    .read(buffer, 0, buffer.length, null)
    .then(({ bytesRead }) => buffer.subarray(0, bytesRead));
  // It may fail before it is awaited.
  reading.catch(() => {});
  return reading;
}
