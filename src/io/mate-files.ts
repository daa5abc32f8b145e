// Which files to read side by side. Reads that state their side find each other without this, while they fit in memory.
import { sideOf } from '../core/read-names.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { couldBeMates, nameAt, namesakes, overlapAsMates, slipBetween } from '../reads/mates/evidence.js';
import { signIn } from '../reads/mates/neighbours.js';
import type { Source } from './source.js';

export interface MateFiles {
  /** R1 and R2. */
  sources: readonly [Source, Source];
  /** Set if names are no use: read i of the first is the mate of read i − slip of the second. */
  slip?: number;
  /** Whether each read says that it is R1 or R2, and has its mate's name. */
  statesSides?: boolean;
  /** Whether reads that do not overlap can be taken for mates too. */
  isSure: boolean;
}

/** After this many comparisons in vain, a file is compared only with the likeliest others. */
const MOST_MISSES = 500;
const BOTH_SIDES = 1 + 2;
/** The digit in s_R1_001.fastq, read1.fq or SRR5_1.fastq. */
const SIDE_IN_PATH = /(?<=(?:^|[^a-z])(?:r|read))[12](?=[._-][^/\\]*$|$)|(?<=[._-])[12](?=(?:\.[a-z]+)*$)/gi;

/** The sources, each alone or with the one that holds its mates. */
export async function* withMates(sources: readonly Source[]): AsyncGenerator<Source | MateFiles> {
  const waiting = [...sources];
  const byPath = new Map(sources.map((source) => [source.path, source]));
  let [misses, lastPlace] = [0, 0];
  for (let source = waiting.shift(); source; source = waiting.shift()) {
    if (waiting.length === 0 || signIn(await source.sample())) {
      yield source;
      continue;
    }
    const twins = twinsOf(source.path).map((path) => waiting.indexOf(byPath.get(path)!));
    // A mate comes next or, if all R1 files come first, right after the last one's.
    const places = new Set([...twins, 0, lastPlace - 1, ...(misses < MOST_MISSES ? waiting.keys() : [])]);
    let best: { place: number; files: MateFiles } | undefined;
    for (const place of places) {
      if (!waiting[place]) continue;
      const [files, overlaps] = await compare(source, waiting[place], twins.includes(place));
      // Lanes may use the same names, so only overlaps end the search.
      if (files && (overlaps || !best)) best = { place, files };
      if (overlaps) break;
      misses++;
    }
    if (best) waiting.splice((lastPlace = best.place), 1);
    yield best?.files ?? source;
  }
}

function twinsOf(path: string): string[] {
  return [...path.matchAll(SIDE_IN_PATH)].map(
    ({ 0: digit, index }) => path.slice(0, index) + (3 - Number(digit)) + path.slice(index + 1),
  );
}

/** How the two files pair up, if they do, and whether overlapping reads bear that out. */
async function compare(
  one: Source,
  other: Source,
  areTwins: boolean,
): Promise<[MateFiles | undefined, boolean]> {
  const [a, b] = [await one.sample(), await other.sample()];
  const [sideA, sideB] = [sidesIn(a), sidesIn(b)];
  if (sideA === BOTH_SIDES || sideB === BOTH_SIDES) return [undefined, false];
  const statesSides = sideA + sideB === BOTH_SIDES;
  const isTurned = statesSides ? sideA === 2 : areTwins && one.path > other.path;
  const sources = isTurned ? ([other, one] as const) : ([one, other] as const);

  const pairs = namesakes(a, b);
  // Where mates overlap as a rule, those that do not may be strangers, which were numbered anew after a loss.
  if (overlapAsMates(a, b, pairs)) return [{ sources, statesSides, isSure: statesSides }, true];
  const slip = slipBetween(a, b);
  if (slip !== undefined) return [{ sources, slip: isTurned ? -slip : slip, isSure: false }, true];
  const isLikely = statesSides ? areTwins || pairs.length > 0 : areTwins && couldBeMates(a, b, pairs);
  return [isLikely ? { sources, statesSides, isSure: true } : undefined, false];
}

/** The sum of the sides that any read states. */
function sidesIn(reads: SequenceBatch): number {
  let sides = 0;
  for (let i = 0; i < countOf(reads); i++) sides |= sideOf(nameAt(reads, i));
  return sides;
}
