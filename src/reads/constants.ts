// Constant sequence is what far more reads have than have any part of a strand: adapters, barcodes, splints,
// primers that nobody named, poly-G. It is learnt from a sample, and cut out.
import { countOf, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';

const K = 12;
const MASK = 4 ** K - 1;
/** The smallest archive has more words than this, and a library's constant sequence fewer: its count is the coverage. */
const COVERAGE_RANK = 600;
const TIMES_COVERAGE = 4;
/** Shares of the reads. No strand is in as many as the most, however long a vector around it may be. */
const SHARE = { least: 0.01, most: 0.25 };
/** Errors break the words of one constant into stretches this far apart. */
const LONGEST_BREAK = 24;
/** A stretch inside a read is taken for chance unless it is this long. */
const SURE_LENGTH = 16;
/** An end that a flank reaches to within this many bases makes a single word of it likely enough. */
const NEAR_END = 4;

/** Words of both strands, each with how far its constant goes on before it and after it. */
export type Constants = Map<number, { before: number; after: number }>;

function turn(word: number): number {
  let other = 0;
  for (let i = 0; i < K; i++, word >>= 2) other = (other << 2) | (3 - (word & 3));
  return other;
}

/** The words that stand out, with their counts, on both strands. */
function commonWords(sample: SequenceBatch): Map<number, number> {
  const { bases, offsets } = sample;
  const words = new Uint32Array(bases.length);
  let size = 0;
  for (let read = 0; read < countOf(sample); read++) {
    for (let at = offsets[read], word = 0, other = 0, known = 0; at < offsets[read + 1]; at++) {
      word = ((word << 2) | (bases[at] & 3)) & MASK;
      other = (other >> 2) | ((~bases[at] & 3) << (2 * K - 2));
      known = bases[at] === UNKNOWN_BASE ? 0 : known + 1;
      if (known >= K) words[size++] = Math.min(word, other);
    }
  }
  words.subarray(0, size).sort();
  const repeated: [word: number, count: number][] = [];
  for (let from = 0, to = 0; from < size; from = to) {
    while (to < size && words[to] === words[from]) to++;
    if (to - from > 2) repeated.push([words[from], to - from]);
  }
  const coverage = repeated.sort((a, b) => b[1] - a[1]).at(COVERAGE_RANK)?.[1] ?? 2;
  const reads = countOf(sample);
  const least = Math.max(
    Math.min(TIMES_COVERAGE * coverage, SHARE.most * reads),
    SHARE.least * reads,
    2 * TIMES_COVERAGE,
  );
  return new Map(
    repeated
      .filter(([, count]) => count > least)
      .flatMap(([word, count]): [number, number][] => [
        [word, count],
        [turn(word), count],
      ]),
  );
}

export function learnConstants(sample: SequenceBatch): Constants | undefined {
  const counts = commonWords(sample);
  const countOfWord = (word: number): number => counts.get(word) ?? 0;
  const commonest = (words: number[]): number =>
    words.reduce((a, b) => (countOfWord(b) > countOfWord(a) ? b : a));
  const next = (word: number): number => commonest([0, 1, 2, 3].map((base) => ((word << 2) | base) & MASK));
  // A word that reaches past the constant's end is a quarter as common as its neighbour, and one with an error rarer.
  const isInside = (word: number): boolean =>
    [word, turn(word)].every((way) => 2 * countOfWord(way) > countOfWord(next(way)));
  const inside = new Set([...counts.keys()].filter(isInside));
  const reaches = new Map<number, number>();
  const reachOf = (start: number): number => {
    const path = new Set<number>();
    let word = start;
    for (; inside.has(word) && !path.has(word) && !reaches.has(word); word = next(word)) path.add(word);
    let reach = path.size + (reaches.get(word) ?? -1);
    for (const met of path) reaches.set(met, reach--);
    return reaches.get(start)!;
  };
  const constants = new Map(
    [...inside].map((word) => [word, { before: reachOf(turn(word)), after: reachOf(word) }]),
  );
  return constants.size > 0 ? constants : undefined;
}

export class ConstantCutter {
  /** A bit for the low bits of each word, which spares most look-ups. */
  private readonly sieve = new Int32Array(1 << 13);

  constructor(private readonly constants: Constants) {
    for (const word of constants.keys()) this.sieve[(word >> 5) & 0x1fff] |= 1 << word;
  }

  /** Gives each part of a stretch of bases that is not constant. */
  cut(bases: Uint8Array, start: number, end: number, keep: (start: number, end: number) => void): void {
    const { constants, sieve } = this;
    let kept = start;
    let firstEnd = 0;
    let lastEnd = 0;
    let from = 0;
    let to = 0;
    for (let at = start, word = 0; at <= end; at++) {
      word = ((word << 2) | (bases[at] & 3)) & MASK;
      const mayBeConstant = at < end && at + 1 - start >= K && sieve[(word >> 5) & 0x1fff] & (1 << word);
      const reach = mayBeConstant ? constants.get(word) : undefined;
      if (lastEnd > 0 && (at === end || (reach && at + 1 - K > lastEnd + LONGEST_BREAK))) {
        if (lastEnd - firstEnd + K >= SURE_LENGTH || from <= start + NEAR_END || to >= end - NEAR_END) {
          if (from > kept) keep(kept, from);
          kept = Math.max(kept, to);
        }
        lastEnd = 0;
      }
      if (!reach) continue;
      if (lastEnd === 0) {
        firstEnd = at + 1;
        from = firstEnd - K - reach.before;
      }
      lastEnd = at + 1;
      to = lastEnd + reach.after;
    }
    if (end > kept) keep(kept, end);
  }
}
