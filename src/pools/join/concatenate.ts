import { createHash } from 'node:crypto';
import { type ChunkOptions, readChunks } from '../../io/files.js';
import { type Pool, refusal } from './order.js';

/**
 * Hands the pools' bytes to `write` and returns their SHA-256. Throws after the last if a part or the
 * whole is not what the DNA recorded, so nothing written may be trusted before then.
 */
export async function concatenatePools(
  pools: readonly Pool[],
  write: (chunk: Buffer) => Promise<void> | void,
  options: Pick<ChunkOptions, 'onBytes' | 'signal'> = {},
): Promise<string> {
  const whole = createHash('sha256');
  const problems: string[] = [];
  for (const pool of pools) {
    const own = createHash('sha256');
    let bytes = 0;
    for await (const chunk of readChunks(pool.path, options)) {
      own.update(chunk);
      bytes += chunk.length;
      // After a bad part, the rest are read only to name all that are bad.
      if (problems.length > 0) continue;
      whole.update(chunk);
      await write(chunk);
    }
    const sha256 = own.digest('hex');
    if (sha256 === pool.sha256) continue;
    const other = pools.find((candidate) => candidate.sha256 === sha256);
    problems.push(`${pool.path} ${other ? swapped(pool, other) : altered(pool, bytes)}`);
  }
  if (problems.length > 0) throw refusal(problems);

  const sha256 = whole.digest('hex');
  if (sha256.startsWith(pools[0].fileHash)) return sha256;
  throw refusal([
    `each part is sound, but together their SHA-256 starts ${sha256.slice(0, 16)}, not ${pools[0].fileHash}: ` +
      'a report was edited, the file changed between the encoding of two pools, or --sha256 was wrong',
  ]);
}

function swapped(pool: Pool, other: Pool): string {
  return `was swapped: it holds pool ${other.number}, but its report is of pool ${pool.number}`;
}

function altered(pool: Pool, bytes: number): string {
  const sign =
    bytes === pool.bytes
      ? 'its SHA-256 is not the one in its report'
      : `it has ${bytes} bytes, not ${pool.bytes}`;
  return `(pool ${pool.number}) was altered or replaced: ${sign}`;
}
