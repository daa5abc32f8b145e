// Cuts a file into pools: near-equal slices, each stored as an archive that records its place.
import { createHash } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import type { PoolPlace } from '../archive/manifest.js';
import { InputError, OptionError } from '../core/errors.js';
import { BUILT_IN_COUNT } from '../strand/primers.js';
import { type ChunkOptions, fileError, nameOf, readChunks, STANDARD_STREAM, statInput } from '../io/files.js';

export type PoolNumber = Pick<PoolPlace, 'number' | 'count'>;

type Progress = Pick<ChunkOptions, 'onBytes'>;

/** The bytes of a pool; `end` is one past the last. The first pools take the odd bytes. */
export function sliceOf(size: number, { number, count }: PoolNumber): { start: number; end: number } {
  const odd = size % count;
  const edge = (pools: number): number => pools * ((size - odd) / count) + Math.min(pools, odd);
  return { start: edge(number - 1), end: edge(number) };
}

/** A pair is never used twice unasked: two pools that share it cannot be told apart in one tube. */
export function primersOf({ number }: PoolNumber): string {
  if (number <= BUILT_IN_COUNT) return `p${number}`;
  const again = ((number - 1) % BUILT_IN_COUNT) + 1;
  throw new OptionError(
    `pool ${number} has no primers of its own, since there are ${BUILT_IN_COUNT} built-in pairs. Give ` +
      `--primers p${again} and keep it in another tube than pool ${again}, or give a pair of your own`,
  );
}

/** One pool's share of a file. */
export class PoolSource {
  readonly size: number;
  private readonly start: number;

  private constructor(
    readonly path: string,
    private readonly stats: Stats,
    pool: PoolNumber,
  ) {
    const { start, end } = sliceOf(stats.size, pool);
    this.start = start;
    this.size = end - start;
  }

  static async open(path: string | undefined, pool: PoolNumber): Promise<PoolSource> {
    const given = path ?? STANDARD_STREAM;
    const stats = await statInput(given);
    if (given !== STANDARD_STREAM && stats.isFile()) return new PoolSource(given, stats, pool);
    const remedy = stats.isDirectory()
      ? 'pack the folder with tar first'
      : 'save it to a file, and name that';
    throw new InputError(`cannot cut ${nameOf(given)} into pools: that takes a file to seek in; ${remedy}`);
  }

  get fileSize(): number {
    return this.stats.size;
  }

  /** The SHA-256 of the whole file. */
  async hashFile({ onBytes }: Progress = {}): Promise<string> {
    const hash = createHash('sha256');
    for await (const chunk of readChunks(this.path, { onBytes, reuse: true })) hash.update(chunk);
    return hash.digest('hex');
  }

  async *chunks({ onBytes }: Progress = {}): AsyncGenerator<Buffer> {
    const range = { start: this.start, end: this.start + this.size - 1, highWaterMark: 2 ** 20 };
    let read = 0;
    try {
      for await (const chunk of this.size > 0 ? createReadStream(this.path, range) : []) {
        read += chunk.length;
        onBytes?.(chunk.length);
        yield chunk;
      }
    } catch (error) {
      throw fileError(error, `read ${this.path}`);
    }
    // Otherwise only `join` would notice, after the oligos were paid for.
    const { size, mtimeMs } = await statInput(this.path);
    if (read !== this.size || size !== this.stats.size || mtimeMs !== this.stats.mtimeMs) {
      throw new InputError(`${this.path} changed while it was read; encode all of its pools again`);
    }
  }
}
