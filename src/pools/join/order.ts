// Puts parts in the order that their DNA recorded, or says what is amiss.
import type { PoolPlace } from '../../archive/manifest.js';
import { RecoveryError } from '../../core/errors.js';
import type { Part } from './parts.js';

export interface Pool extends PoolPlace {
  path: string;
  bytes: number;
  sha256: string;
}

export function refusal(problems: readonly string[]): RecoveryError {
  const lines = problems.map((problem) => `\n  ${problem.replaceAll('\n', '\n    ')}`);
  return new RecoveryError(`cannot join the pools:${lines.join('')}`);
}

/** Every pool once, the first first. A failed decoding is only a warning if no pool is lacking. */
export function orderPools(parts: readonly Part[], onWarning?: (message: string) => void): Pool[] {
  const recovered = parts.filter(({ failure }) => failure === undefined);
  const failed = parts.filter(({ failure }) => failure !== undefined);
  const whole = commonestWhole(recovered) ?? commonestWhole(failed);
  const belongs = ({ archive }: Part): boolean =>
    archive?.pool !== undefined && wholeOf(archive.pool) === wholeOf(whole!);

  const places = Array.from({ length: whole?.count ?? 0 }, (): Pool[] => []);
  const problems: string[] = [];
  for (const part of recovered) {
    const { bytes, sha256, pool } = part.archive!;
    if (belongs(part)) places[pool!.number - 1].push({ ...pool!, path: part.path, bytes, sha256 });
    else problems.push(describeStranger(part, whole));
  }
  const missing: number[] = [];
  places.forEach((pools, index) => {
    if (pools.length === 0) missing.push(index + 1);
    if (pools.length < 2) return;
    const times = pools.length === 2 ? 'twice' : `${pools.length} times`;
    problems.push(`pool ${index + 1} is given ${times}: ${pools.map(({ path }) => path).join(' and ')}`);
  });
  if (missing.length > 0) problems.push(describeMissing(missing, places.length));
  if (missing.length > 0 || !whole) {
    for (const part of failed) {
      const which = belongs(part) ? ` (pool ${part.archive!.pool!.number})` : '';
      problems.push(`${part.path}${which} was not recovered: ${part.failure}`);
    }
  }
  if (problems.length > 0) throw refusal(problems);
  for (const { path } of failed) onWarning?.(`${path} was not recovered, and is not needed`);
  return places.flat();
}

const wholeOf = ({ fileHash, count }: PoolPlace): string => `${fileHash}/${count}`;

/** A pool of the file that most parts belong to. */
function commonestWhole(parts: readonly Part[]): PoolPlace | undefined {
  const pools = parts.flatMap(({ archive }) => archive?.pool ?? []);
  const votes = new Map<string, number>();
  for (const whole of pools.map(wholeOf)) votes.set(whole, (votes.get(whole) ?? 0) + 1);
  return pools.toSorted((a, b) => votes.get(wholeOf(b))! - votes.get(wholeOf(a))!).at(0);
}

function describeStranger({ path, archive }: Part, whole: PoolPlace | undefined): string {
  const pool = archive!.pool;
  if (!pool) return `${path} is a whole file, not a pool`;
  const start = `${path} is pool ${pool.number} of ${pool.count}`;
  return pool.fileHash === whole!.fileHash
    ? `${start}, from another cut of the file than the one into ${whole!.count}`
    : `${start} of another file, whose SHA-256 starts ${pool.fileHash}, not ${whole!.fileHash}`;
}

export function describeMissing(numbers: readonly number[], count: number): string {
  const [noun, verb] = numbers.length === 1 ? ['pool', 'is'] : ['pools', 'are'];
  return `${noun} ${asRanges(numbers)} of ${count} ${verb} missing`;
}

/** "2, 5-9, 12". */
function asRanges(numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`)).join(', ');
}
