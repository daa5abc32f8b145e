// The pools of one file, once each has been unpacked.
import { createHash } from 'node:crypto';
import { appendFileSync, createReadStream, rmSync, statSync, utimesSync } from 'node:fs';
import { describeMissing } from '../pools/join/order.js';
import { type Arrival, nameFromHash } from './arrival.js';
import { withEnding } from './local-names.js';
import type { ArchiveOutcome } from './outcome.js';
import type { Target } from './target.js';

const WORTH = { failed: 0, partial: 1, recovered: 2 };

/** Joins them into the target. If some are lacking and `partial` is set, it gets each of the others as a file. */
export async function admitPools(
  arrivals: readonly Arrival[],
  target: Target,
  partial: boolean = false,
): Promise<ArchiveOutcome> {
  const { count, fileHash } = arrivals[0].report.archive!.pool!;
  // A pool that was ordered again is in the tube twice. The better one comes later, and stays.
  const ranked = [...arrivals].sort((a, b) => WORTH[a.verdict] - WORTH[b.verdict]);
  const byNumber = new Map(ranked.map((arrival) => [numberOf(arrival), arrival]));
  const numbers = Array.from({ length: count }, (_, i) => i + 1);
  const pools = numbers.flatMap((number) => byNumber.get(number) ?? []);
  const usable = pools.filter(({ file }) => file);
  const name = usable.find(({ file }) => file!.name)?.file!.name ?? nameFromHash(fileHash);
  const outcome = { written: [], bytes: 0, reports: arrivals.map(({ report }) => report) };

  const missing = numbers.filter((number) => !byNumber.has(number));
  const problems = pools
    .filter(({ verdict, file }) => verdict !== 'recovered' || !file)
    .map((pool) => `pool ${numberOf(pool)} of ${count}: ${pool.reason ?? 'it is no slice of a file'}`);
  if (missing.length > 0) problems.unshift(describeMissing(missing, count));
  const places = usable.map(({ file }) => file!.place);
  if (problems.length === 0 && !(await hashOf(places)).startsWith(fileHash)) {
    problems.push(`each pool is sound, but their SHA-256 together does not start ${fileHash}`);
  }
  if (problems.length === 0) {
    await appendToFirst(places);
    const bytes = statSync(places[0]).size;
    return { ...outcome, verdict: 'recovered', bytes, written: [target.admit(places[0], name)] };
  }

  const written = (partial ? usable : []).map((pool, i) => {
    const ending = `.pool-${numberOf(pool)}-of-${count}${pool.verdict === 'partial' ? '.partial' : ''}`;
    return target.admit(places[i], withEnding(name, ending));
  });
  return {
    ...outcome,
    verdict: written.length > 0 ? 'partial' : 'failed',
    reason: problems.join('; '),
    written,
  };
}

const numberOf = ({ report }: Arrival): number => report.archive!.pool!.number;

const chunksOf = (place: Buffer): AsyncIterable<Buffer> =>
  createReadStream(place, { highWaterMark: 2 ** 20 });

async function hashOf(places: readonly Buffer[]): Promise<string> {
  const hash = createHash('sha256');
  for (const place of places) for await (const chunk of chunksOf(place)) hash.update(chunk);
  return hash.digest('hex');
}

/** Each is removed once it is copied, so the disk never holds the file twice. */
async function appendToFirst([first, ...others]: readonly Buffer[]): Promise<void> {
  const { atime, mtime } = statSync(first);
  for (const place of others) {
    for await (const chunk of chunksOf(place)) appendFileSync(first, chunk);
    rmSync(place);
  }
  utimesSync(first, atime, mtime);
}
