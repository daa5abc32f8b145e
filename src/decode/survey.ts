// What a fair sample of reads suggests: primers, flanks, and the codes of those that decode alone. All of it is a hint.
import { range } from '../core/ranges.js';
import { countOf, lettersOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { cutReads, type Flanks } from '../reads/cutter.js';
import { lengthOf, type Pieces, primersOf } from '../reads/piles.js';
import { matchPrimers, takeCensus } from '../reads/primers/census.js';
import { createTrimmer, hasAdapters, OPEN_END, OPEN_START } from '../reads/primers/trim.js';
import { codeFor } from '../strand/code-cache.js';
import { type Layout, LONGEST_BURST } from '../strand/layout.js';
import { plannedLayouts } from '../strand/planner.js';
import { isBuiltIn, parsePrimers, type PrimerPair, swapped } from '../strand/primers.js';
import { Outcome } from '../strand/strand-code.js';
import type { Reading } from './resolvers/lone-jobs.js';
import { MENDED_SAMPLE, WHOLE_SLACK } from './tuning.js';

const LENGTHS_TRIED = 3;

export const NO_PRIMERS = 'none';

export const turnedRound = (primers: string): string => swapped(parsePrimers(primers)).name;

const lettersOfPair = ({ forward, reverse }: PrimerPair): string[] => [forward, reverse].map(lettersOf);

/** Adds the primer pairs that a sample has to those that are `known`. With `wanted`, other built-in pairs are unwanted. */
export function findPrimers(sample: SequenceBatch, known: Flanks, wanted?: string): Flanks {
  const primers = [...known.primers];
  if (wanted && wanted !== NO_PRIMERS && primers.length === 0)
    primers.push(matchPrimers(parsePrimers(wanted), sample).name);
  const unexplained = (): SequenceBatch => {
    if (primers.length === 0) return sample;
    const { numbers, tags } = cutReads(sample, { primers });
    return selectFrom(sample, [...new Set(numbers.filter((_, i) => primersOf(tags[i]) === 0))]);
  };
  const rest = unexplained();
  const { pairs, without } = countOf(rest) > 0 ? takeCensus(rest) : { pairs: [], without: 0 };
  const unwanted = [...(known.unwanted ?? [])];
  const ofBuiltIns = new Set(
    [...primers.map(parsePrimers), ...pairs.map(({ pair }) => pair)].filter(isBuiltIn).flatMap(lettersOfPair),
  );
  for (const { pair } of pairs) {
    // Where oligos of two pairs were joined, reads start with a primer of one and end with one of the other.
    if (!isBuiltIn(pair) && lettersOfPair(pair).every((primer) => ofBuiltIns.has(primer))) continue;
    if (primers.some((name) => name === pair.name || name === swapped(pair).name)) continue;
    // Strands have one length. Flanks around inserts of any length were put on later, as barcodes on broken DNA are.
    if (!isBuiltIn(pair) && !usualLength(closedInserts(pair, rest)).areAlike) continue;
    primers.push(pair.name);
    if (wanted && isBuiltIn(pair)) unwanted.push(pair.name);
  }
  return { primers, unwanted, adapters: known.adapters || (without > 0 && hasAdapters(rest)) };
}

/** What lies between two primers of a pair, where reads have both. */
export function closedInserts(pair: PrimerPair, reads: SequenceBatch): SequenceBatch {
  const inserts = createTrimmer(pair).trim(reads);
  return selectFrom(
    inserts,
    range(0, countOf(inserts)).filter((i) => !(inserts.flags[i] & (OPEN_START | OPEN_END))),
  );
}

/** The length of the pieces if most `areAlike`, as whole ones are, and else about that of the longest. */
export function usualLength(pieces: SequenceBatch): { length: number; areAlike: boolean } {
  const lengths = range(0, countOf(pieces))
    .map((i) => lengthOf(pieces, i))
    .sort((a, b) => a - b);
  const median = lengths[lengths.length >> 1] ?? 0;
  const near = lengths.filter((length) => Math.abs(length - median) <= (WHOLE_SLACK / 2) * median);
  const areAlike = 2 * near.length >= lengths.length;
  return { length: areAlike ? median : lengths[Math.floor(0.95 * lengths.length)], areAlike };
}

function commonestLengths(pieces: SequenceBatch, indices: number[]): number[] {
  const counts = new Map<number, number>();
  for (const i of indices) counts.set(lengthOf(pieces, i), (counts.get(lengthOf(pieces, i)) ?? 0) + 1);
  return [...counts]
    .sort((a, b) => b[1] - a[1] || a[0] - b[0])
    .slice(0, LENGTHS_TRIED)
    .map(([length]) => length);
}

/** Whether a quarter of the pieces have one length. */
export function hasOneLength(pieces: SequenceBatch): boolean {
  const all = range(0, countOf(pieces));
  const [length] = commonestLengths(pieces, all);
  return 4 * all.filter((i) => lengthOf(pieces, i) === length).length >= all.length;
}

/** The layouts whose strands give pieces of this length, by two bursts or fewer, or by `errors` of any kind. */
function layoutsNear(length: number, errors: 0 | 2): Layout[] {
  return plannedLayouts(length - errors, length + 2 * LONGEST_BURST)
    .filter(
      ({ length: own, burst }) => own - length <= 2 * burst && (errors > 0 || (own - length) % burst === 0),
    )
    .sort((a, b) => Math.abs(a.length - length) - Math.abs(b.length - length));
}

/**
 * Tries the likely codes on the pieces of a sample, one by one, and gives a reading for each that decodes some.
 * It pauses, giving nothing, after each try. Learnt primers may prove to be the wrong way round, and come turned.
 */
export function* findReadings(
  pieces: Pieces,
  { primers: pairs, unwanted }: Flanks,
  errors: 0 | 2,
): Generator<Reading | undefined> {
  for (const pair of new Set(pieces.tags.map(primersOf))) {
    if (unwanted?.includes(pairs[pair - 1])) continue;
    let left = range(0, countOf(pieces)).filter((i) => primersOf(pieces.tags[i]) === pair);
    const tried = new Set<Layout>();
    for (let before = Infinity; left.length < before;) {
      before = left.length;
      for (const layout of commonestLengths(pieces, left).flatMap((length) => layoutsNear(length, errors))) {
        if (tried.has(layout)) continue;
        tried.add(layout);
        const fitting = left.filter((i) => Math.abs(lengthOf(pieces, i) - layout.length) <= 2 * layout.burst);
        const taken = errors > 0 ? fitting.slice(0, MENDED_SAMPLE) : fitting;
        if (taken.length === 0) continue;
        const { outcomes } = codeFor({ layout }).decode(selectFrom(pieces, taken), {
          form: 'unoriented',
          errors,
        });
        const decoded = new Set(taken.filter((_, i) => outcomes[i] !== Outcome.refused));
        // A search for two errors can hit on a dense strand by luck, but not twice.
        if (decoded.size <= errors / 2) {
          yield undefined;
          continue;
        }
        const isReversed = 2 * outcomes.filter((outcome) => outcome > Outcome.reversed).length > decoded.size;
        const primers = pairs[pair - 1] as string | undefined;
        yield { layout, primers: primers && isReversed ? turnedRound(primers) : primers };
        left = left.filter((i) => !decoded.has(i));
      }
    }
  }
}
