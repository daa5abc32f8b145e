import { countOf, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';

export interface Extent {
  min: number;
  mean: number;
  max: number;
}

/** What `inspect` tells of any sequences. The last four are left out where there is nothing to measure. */
export interface SurveyResult {
  records: number;
  bases: number;
  /** Letters other than A, C, G, T and U. */
  unknownBases: number;
  length?: Extent;
  /** The share of G and C among a sequence's known bases; the mean is over all bases. */
  gc?: Extent;
  longestRun?: number;
  meanQuality?: number;
}

export class Survey {
  private records = 0;
  private bases = 0;
  private unknown = 0;
  private strong = 0;
  private longestRun = 0;
  private scored = 0;
  private scoreSum = 0;
  private readonly length = { min: Infinity, max: 0 };
  private readonly gc = { min: Infinity, max: 0 };

  add(batch: SequenceBatch): void {
    const { bases, offsets, qualities } = batch;
    for (let i = 0; i < countOf(batch); i++) this.addSequence(bases, offsets[i], offsets[i + 1]);
    this.records += countOf(batch);
    this.bases += bases.length;
    if (!qualities) return;
    let sum = 0;
    for (let at = 0; at < qualities.length; at++) sum += qualities[at];
    this.scored += qualities.length;
    this.scoreSum += sum;
  }

  result(): SurveyResult {
    const { records, bases, unknown, length, gc } = this;
    const known = bases - unknown;
    return {
      records,
      bases,
      unknownBases: unknown,
      ...(records > 0 && { length: { min: length.min, mean: bases / records, max: length.max } }),
      ...(known > 0 && {
        gc: { min: gc.min, mean: this.strong / known, max: gc.max },
        longestRun: this.longestRun,
      }),
      ...(this.scored > 0 && { meanQuality: this.scoreSum / this.scored }),
    };
  }

  private addSequence(bases: Uint8Array, start: number, end: number): void {
    let strong = 0;
    let unknown = 0;
    let run = 0;
    let { longestRun } = this;
    // In bit tricks, since branches on random bases cannot be predicted.
    for (let at = start, last = UNKNOWN_BASE; at < end; at++) {
      const base = bases[at];
      strong += (0b0110 >> base) & 1;
      unknown += base >> 2;
      run = (run & (((base ^ last) - 1) >> 31)) + 1 - (base >> 2);
      if (run > longestRun) longestRun = run;
      last = base;
    }
    this.strong += strong;
    this.unknown += unknown;
    this.longestRun = longestRun;
    widen(this.length, end - start);
    if (unknown < end - start) widen(this.gc, strong / (end - start - unknown));
  }
}

function widen(extent: { min: number; max: number }, value: number): void {
  extent.min = Math.min(extent.min, value);
  extent.max = Math.max(extent.max, value);
}
