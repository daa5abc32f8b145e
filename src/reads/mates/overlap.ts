import { UNKNOWN_BASE, type SequenceBatch } from '../../core/sequences.js';

/** No paired-end machine reads further. */
export const LONGEST_MATE = 640;
const WORD_SIZE = 7;
const BAND = 8;
const WIDTH = 2 * BAND + 1;

// Scores are in bits, against the two reads being unrelated.
const MATCH = 2;
const GAP = 12;
/** Twelve equal bases. */
const LEAST_SCORE = 24;
/** An overlap that lost no more than this to mismatches is not worth aligning with gaps. */
const SLIGHT_LOSS = 12;
/** A shorter insert is cut out of its reads only if both go on into an adapter. */
const LEAST_READ_THROUGH = 30;
/** In TruSeq and in Nextera, the adapters that the two mates run into start with this many equal bases. */
const ADAPTER_STEM = 12;
/** By the lower of the two qualities. */
const MISMATCH = Uint8Array.from({ length: 256 }, (_, quality) =>
  Math.round(-Math.log2(Math.min(1, (10 ** (-quality / 10) + 0.002) / 0.75))),
);

export const UNSTATED_QUALITY = 20;
const BEST_QUALITY = 41;
/** For a base that only one mate has. */
const GAP_QUALITY = 8;

const BOTH = 0;
const FIRST_ONLY = 1;
const SECOND_ONLY = 2;

class Mate {
  readonly bases = new Uint8Array(LONGEST_MATE);
  readonly qualities = new Uint8Array(LONGEST_MATE);
  length: number = 0;

  load({ bases, offsets, qualities }: SequenceBatch, index: number, turn: boolean): boolean {
    const length = offsets[index + 1] - offsets[index];
    if (length > LONGEST_MATE) return false;
    this.length = length;
    const step = turn ? -1 : 1;
    const flip = turn ? 3 : 0;
    for (let i = 0, at = turn ? offsets[index + 1] - 1 : offsets[index]; i < length; i++, at += step) {
      this.bases[i] = bases[at] === UNKNOWN_BASE ? UNKNOWN_BASE : bases[at] ^ flip;
      this.qualities[i] = qualities ? qualities[at] : UNSTATED_QUALITY;
    }
    return true;
  }
}

/** Aligns the two mates of a pair, one pair after another, and writes the molecule that they cover. */
export class MateOverlap {
  private readonly first = new Mate();
  /** Turned to run the same way as the first. */
  private readonly second = new Mate();

  /** The overlap starts at these places, one of which is 0. */
  private firstStart: number = 0;
  private secondStart: number = 0;
  /** Its columns, last first, if it has gaps. */
  private readonly steps = new Uint8Array(2 * LONGEST_MATE);
  private columns: number = 0;
  private gaps: number = 0;

  /** Oligos are all of one length, so the last that two pairs in a row had is tried first. */
  private usualLength: number = 0;
  private lastLength: number = 0;

  private readonly wordPlaces = new Int16Array(4 ** WORD_SIZE);
  private readonly votes = new Uint16Array(2 * LONGEST_MATE);
  private readonly scores = new Int16Array((LONGEST_MATE + 1) * (WIDTH + 1) + 1);

  /** Whether the overlap just found needed no gap. */
  get isUngapped(): boolean {
    return this.gaps === 0;
  }

  /** How far apart the two mates start, in the overlap just found. */
  get stagger(): number {
    return this.firstStart + this.secondStart;
  }

  /** Whether read `i` of `a` and read `j` of `b` overlap as mates do, or else as copies of one strand. */
  find(a: SequenceBatch, i: number, b: SequenceBatch, j: number, asCopies: boolean = false): boolean {
    if (!this.first.load(a, i, false) || !this.second.load(b, j, !asCopies)) return false;
    const usualShift = this.usualLength - this.second.length;
    if (this.usualLength > 0 && this.fitsUngapped(usualShift)) return true;
    const shift = this.likeliestShift() ?? (this.usualLength > 0 ? usualShift : undefined);
    return shift !== undefined && (this.fitsUngapped(shift) || this.fitsGapped(shift));
  }

  /** The same for mates, much faster, if their overlap needs no gap. */
  findUngapped(a: SequenceBatch, i: number, b: SequenceBatch, j: number): boolean {
    if (!this.first.load(a, i, false) || !this.second.load(b, j, true)) return false;
    const shift = this.likeliestShift();
    return shift !== undefined && this.fitsUngapped(shift);
  }

  /** Writes the molecule of the overlap just found, without what either mate read beyond it. Returns its end. */
  write(bases: Uint8Array, qualities: Uint8Array, start: number): number {
    const { first, second, steps, gaps } = this;
    let at = start;
    let i = 0;
    let j = this.secondStart;
    for (; i < this.firstStart; i++, at++) {
      bases[at] = first.bases[i];
      qualities[at] = first.qualities[i];
    }
    const keepsGaps = gaps > 0 && this.gapsAreLostBases();
    for (let column = this.columns - 1; column >= 0; column--) {
      const step = gaps > 0 ? steps[column] : BOTH;
      if (step !== BOTH) {
        const base = step === FIRST_ONLY ? first.bases[i++] : second.bases[j++];
        if (!keepsGaps) continue;
        bases[at] = base;
        qualities[at++] = GAP_QUALITY;
        continue;
      }
      const x = first.bases[i];
      const y = second.bases[j];
      const p = x === UNKNOWN_BASE ? 0 : first.qualities[i];
      const q = y === UNKNOWN_BASE ? 0 : second.qualities[j];
      // A read gets worse as it goes, so a tie falls to the mate that is nearer its start.
      const takesFirst =
        y === UNKNOWN_BASE || (x !== UNKNOWN_BASE && (p === q ? i < second.length - j : p > q));
      bases[at] = takesFirst ? x : y;
      qualities[at++] =
        x === y ? Math.max(p, q, Math.min(p + q, BEST_QUALITY)) : Math.max(2, Math.abs(p - q));
      i++;
      j++;
    }
    for (; j < second.length; j++, at++) {
      bases[at] = second.bases[j];
      qualities[at] = second.qualities[j];
    }
    if (at - start === this.lastLength) this.usualLength = this.lastLength;
    this.lastLength = at - start;
    return at;
  }

  /** Deletions are the commoner error, so a base that one mate has is real unless the length says no. */
  private gapsAreLostBases(): boolean {
    let length = this.firstStart + this.second.length - this.secondStart;
    for (let column = 0; column < this.columns; column++) if (this.steps[column] === FIRST_ONLY) length++;
    return (
      Math.abs(length - this.usualLength) <= Math.abs(length - this.gaps - this.usualLength) ||
      this.usualLength === 0
    );
  }

  private scoreAt(i: number, j: number): number {
    const { first, second } = this;
    if ((first.bases[i] | second.bases[j]) >= UNKNOWN_BASE) return 0;
    return first.bases[i] === second.bases[j]
      ? MATCH
      : -MISMATCH[Math.min(first.qualities[i], second.qualities[j])];
  }

  /** `shift` is the place in the first mate where the second starts; negative if it read through. */
  private fitsUngapped(shift: number): boolean {
    const i = Math.max(0, shift);
    const j = Math.max(0, -shift);
    const columns = Math.min(this.first.length - i, this.second.length - j);
    let score = 0;
    for (let k = 0, loss = 0; k < columns; k++) {
      const gain = this.scoreAt(i + k, j + k);
      score += gain;
      if (gain < 0 && (loss -= gain) > SLIGHT_LOSS) return false;
    }
    return this.accept(i, j, columns, 0, score);
  }

  private accept(i: number, j: number, columns: number, gaps: number, score: number): boolean {
    this.firstStart = i;
    this.secondStart = j;
    this.columns = columns;
    this.gaps = gaps;
    const readsThrough = j > 0 || i + columns + BAND < this.first.length;
    return (
      score >= Math.max(LEAST_SCORE, 0.7 * columns) &&
      (!readsThrough || columns >= LEAST_READ_THROUGH || this.endsInAdapters(i + columns, j))
    );
  }

  /** Whether the first mate from `i` on, and the second before `j`, read the same but for two errors. */
  private endsInAdapters(i: number, j: number): boolean {
    const { first, second } = this;
    let equal = 0;
    for (let k = 0; k < Math.min(ADAPTER_STEM, first.length - i, j); k++) {
      if (first.bases[i + k] + second.bases[j - 1 - k] === 3) equal++;
    }
    return equal >= ADAPTER_STEM - 2;
  }

  /** The shift with the most shared words. */
  private likeliestShift(): number | undefined {
    const { first, second, wordPlaces, votes } = this;
    const mask = wordPlaces.length - 1;
    for (let i = 0, word = 0; i < first.length; i++) {
      word = ((word << 2) | (first.bases[i] & 3)) & mask;
      if (i >= WORD_SIZE - 1) wordPlaces[word] = i;
    }
    votes.fill(0, 0, first.length + second.length);
    let best = 0;
    for (let j = 0, word = 0; j < second.length; j++) {
      word = ((word << 2) | (second.bases[j] & 3)) & mask;
      if (j < WORD_SIZE - 1 || wordPlaces[word] === 0) continue;
      const slot = wordPlaces[word] - j + second.length;
      if (++votes[slot] > votes[best]) best = slot;
    }
    for (let i = 0, word = 0; i < first.length; i++) {
      word = ((word << 2) | (first.bases[i] & 3)) & mask;
      wordPlaces[word] = 0;
    }
    return votes[best] >= 3 ? best - second.length : undefined;
  }

  /** The best overlap within BAND of `shift`. Cell (i, j) aligns the first i and j bases. */
  private fitsGapped(shift: number): boolean {
    const { first, second, scores, steps } = this;
    const OUTSIDE = -20_000;
    // Each row has one spare cell, which stays outside and stands for both ends of the band.
    const cell = (i: number, j: number): number => i * (WIDTH + 1) + j - i + shift + BAND + 1;
    const top = Math.max(0, shift - BAND);
    const bottom = Math.min(first.length, second.length + shift + BAND);
    if (top >= bottom) return false;
    scores.fill(OUTSIDE, top * (WIDTH + 1), (bottom + 1) * (WIDTH + 1) + 1);
    let best = 0;
    let endI = 0;
    let endJ = 0;
    for (let i = top; i <= bottom; i++) {
      const last = Math.min(second.length, i - shift + BAND);
      for (let j = Math.max(0, i - shift - BAND), at = cell(i, j); j <= last; j++, at++) {
        const score =
          i === 0 || j === 0
            ? 0
            : Math.max(
                scores[at - WIDTH - 1] + this.scoreAt(i - 1, j - 1),
                scores[at - WIDTH] - GAP,
                scores[at - 1] - GAP,
              );
        scores[at] = score;
        if (score <= best || (i < first.length && j < second.length)) continue;
        best = score;
        endI = i;
        endJ = j;
      }
    }
    let i = endI;
    let j = endJ;
    let columns = 0;
    let gaps = 0;
    while (i > 0 && j > 0) {
      const at = cell(i, j);
      let step = BOTH;
      if (scores[at] !== scores[at - WIDTH - 1] + this.scoreAt(i - 1, j - 1)) {
        step = scores[at] === scores[at - WIDTH] - GAP ? FIRST_ONLY : SECOND_ONLY;
        gaps++;
      }
      steps[columns++] = step;
      if (step !== SECOND_ONLY) i--;
      if (step !== FIRST_ONLY) j--;
    }
    return this.accept(i, j, columns, gaps, best);
  }
}
