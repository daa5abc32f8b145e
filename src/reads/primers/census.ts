import {
  batchOf,
  countOf,
  reverseComplement,
  selectFrom,
  sequenceAt,
  sequencesOf,
  type SequenceBatch,
} from '../../core/sequences.js';
import { guessPairs } from './learn.js';
import { isClosed, PairLocator } from './locate.js';
import {
  BUILT_IN_LENGTH,
  builtInPairs,
  isBuiltIn,
  pairOf,
  swapped,
  type PrimerPair,
} from '../../strand/primers.js';
import { REVERSED } from './pieces.js';
import type { Span } from './probe.js';
import { builtInIndex } from './seeds.js';

export interface CensusEntry {
  pair: PrimerPair;
  reads: number;
  /** Learnt from the reads, which cannot show which primer is the forward one: try `swapped(pair)` too. */
  learnt: boolean;
}

export interface Census {
  /** Commonest first. A read with oligos of two pairs counts for both. */
  pairs: CensusEntry[];
  /** The reads with no primer of any of them. */
  without: number;
}

/** Bits of evidence to consider a pair, and to believe in it: beyond chance for every pair in a large sample. */
const CANDIDATE_EVIDENCE = 16;
const PROOF_EVIDENCE = 34;
/** With more pairs than this, reads too noisy for a seed are not tried against each of them. */
const PAIRS_RETRIED = 8;
const LEARNING_READS = 400;
const MOST_LEARNT = 16;
/** Of a long read, only so many bases at each end are looked at: that bounds the time for each read. */
const END_BASES = 200;

/** Which primer pairs a sample of reads has: built-in ones, and others learnt from the reads. */
export function takeCensus(reads: SequenceBatch): Census {
  const only = faultlessPair(reads);
  if (only) return { pairs: [{ pair: only, reads: countOf(reads), learnt: false }], without: 0 };

  const sample = endsOf(reads);
  const claimed = new Uint8Array(countOf(sample));
  const unclaimed = (): number[] => [...claimed.keys()].filter((index) => !claimed[index]);
  const claim = (pair: PrimerPair, indices: number[]): number => {
    const locator = new PairLocator(pair);
    const own = indices.filter((index) => locator.locate(spanAt(sample, index)).length > 0);
    for (const index of own) claimed[index] = 1;
    return own.length;
  };

  const pairs = provenBuiltIns(sample)
    .map(({ pair, indices }) => ({ pair, reads: claim(pair, indices), learnt: false }))
    .sort(commonestFirst);
  for (const entry of pairs.slice(0, PAIRS_RETRIED)) entry.reads += claim(entry.pair, unclaimed());

  for (let round = 0; round < MOST_LEARNT; round++) {
    const rest = unclaimed();
    if (rest.length < 0.02 * claimed.length) break;
    const pair = learnPair(selectFrom(sample, spread(rest, LEARNING_READS)));
    if (!pair) break;
    const builtIn = [pair, swapped(pair)].find(isBuiltIn);
    const reads = claim(builtIn ?? pair, rest);
    const known = pairs.find((entry) => entry.pair.name === builtIn?.name);
    if (known) known.reads += reads;
    else pairs.push({ pair: builtIn ?? pair, reads, learnt: !builtIn });
  }
  return { pairs: pairs.sort(commonestFirst), without: unclaimed().length };
}

/** Users write REV either as ordered or as it stands at the oligo's end. Returns the reading that the sample has. */
export function matchPrimers(pair: PrimerPair, reads: SequenceBatch): PrimerPair {
  if (isBuiltIn(pair)) return pair;
  const sample = endsOf(reads);
  const other = pairOf(pair.forward, reverseComplement(pair.reverse));
  return wholeOligos(other, sample) > 2 * wholeOligos(pair, sample) ? other : pair;
}

const commonestFirst = (a: CensusEntry, b: CensusEntry): number => b.reads - a.reads;

function spanAt({ bases, offsets }: SequenceBatch, index: number): Span {
  return { bases, start: offsets[index], end: offsets[index + 1] };
}

function endsOf(reads: SequenceBatch): SequenceBatch {
  const { offsets } = reads;
  if (offsets.subarray(1).every((end, i) => end - offsets[i] <= 2 * END_BASES)) return reads;
  const shorten = (read: Uint8Array): Uint8Array =>
    read.length > 2 * END_BASES
      ? Buffer.concat([read.subarray(0, END_BASES), read.subarray(-END_BASES)])
      : read;
  return batchOf(sequencesOf(reads).map(shorten));
}

function spread(indices: number[], most: number): number[] {
  const count = Math.min(most, indices.length);
  return Array.from({ length: count }, (_, k) => indices[Math.floor((k * indices.length) / count)]);
}

/** The built-in pair that every read has exactly at its ends, as oligos do: that needs no index. */
function faultlessPair(sample: SequenceBatch): PrimerPair | undefined {
  if (countOf(sample) === 0) return undefined;
  const first = sequenceAt(sample, 0);
  const ends = pairOf(first.slice(0, BUILT_IN_LENGTH), reverseComplement(first.subarray(-BUILT_IN_LENGTH)));
  const pair = [ends, swapped(ends)].find(isBuiltIn);
  if (!pair) return undefined;
  const locator = new PairLocator(pair, first.length - 2 * BUILT_IN_LENGTH);
  for (let index = 0; index < countOf(sample); index++) {
    if (!locator.locateExact(spanAt(sample, index))) return undefined;
  }
  return pair;
}

/** The built-in pairs of which both primers are surely there, each with the reads that may hold it. */
function provenBuiltIns(sample: SequenceBatch): { pair: PrimerPair; indices: number[] }[] {
  const candidates = new Map<number, { indices: number[]; best: number[] }>();
  for (let index = 0; index < countOf(sample); index++) {
    const { items, length } = builtInIndex().find(spanAt(sample, index), CANDIDATE_EVIDENCE);
    for (const { primer, evidence } of items.slice(0, length)) {
      const entry = candidates.get(primer >> 1) ?? { indices: [], best: [0, 0] };
      candidates.set(primer >> 1, entry);
      if (entry.indices.at(-1) !== index) entry.indices.push(index);
      entry.best[primer & 1] = Math.max(entry.best[primer & 1], evidence);
    }
  }
  return [...candidates].flatMap(([number, { indices, best }]) => {
    const pair = builtInPairs()[number];
    // A custom pair may share one primer with this one; its other end then matches only by chance.
    const proven =
      Math.min(...best) >= 0.75 * PROOF_EVIDENCE || wholeOligos(pair, sample, indices) > indices.length / 2;
    return proven ? [{ pair, indices }] : [];
  });
}

/** How many reads surely have both primers. */
function wholeOligos(
  pair: PrimerPair,
  sample: SequenceBatch,
  indices: number[] = [...Array(countOf(sample)).keys()],
): number {
  const locator = new PairLocator(pair);
  return indices.filter((index) => {
    const { items, length } = locator.locate(spanAt(sample, index));
    return length > 0 && isClosed(items[0]) && items[0].evidence >= PROOF_EVIDENCE;
  }).length;
}

function learnPair(reads: SequenceBatch): PrimerPair | undefined {
  for (const pair of guessPairs(reads)) {
    if (wholeOligos(pair, reads) >= Math.max(4, 0.02 * countOf(reads)) && hasDiverseInserts(pair, reads))
      return pair;
  }
  return undefined;
}

/** The ends of one strand, read many times with many errors, can pass for primers; but its middle is as constant. */
function hasDiverseInserts(pair: PrimerPair, reads: SequenceBatch): boolean {
  const locator = new PairLocator(pair);
  const flanks = new WordCounts();
  const inserts = new WordCounts();
  for (let index = 0; index < countOf(reads); index++) {
    const { items, length } = locator.locate(spanAt(reads, index));
    if (length === 0 || !isClosed(items[0])) continue;
    const { outerStart, start, end, outerEnd, flags } = items[0];
    const part = (from: number, to: number): Uint8Array => reads.bases.subarray(from, to);
    flanks.add(flags & REVERSED ? reverseComplement(part(end, outerEnd)) : part(outerStart, start));
    inserts.add(flags & REVERSED ? reverseComplement(part(start, end)) : part(start, end));
  }
  return inserts.most < 0.7 * flanks.most;
}

/** Counts words of eight bases. */
class WordCounts {
  most: number = 0;
  private readonly counts = new Uint32Array(4 ** 8);

  add(bases: Uint8Array): void {
    for (let i = 0, word = 0; i < bases.length; i++) {
      word = ((word << 2) | (bases[i] & 3)) & 0xffff;
      if (i >= 7) this.most = Math.max(this.most, ++this.counts[word]);
    }
  }
}
