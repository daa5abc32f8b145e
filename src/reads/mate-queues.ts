import { countOf, type SequenceBatch } from '../core/sequences.js';
import { MateOverlap, UNSTATED_QUALITY } from './mate-overlap.js';
import { isInterleaved, MateMerger } from './mates.js';

/** Reads that wait for their mates. */
export class ReadQueue {
  reads: SequenceBatch = { bases: new Uint8Array(0), offsets: new Uint32Array(1) };
  /** No more will be added. */
  ended: boolean = false;

  get length(): number {
    return countOf(this.reads);
  }

  add(batch: SequenceBatch): void {
    this.reads = this.length === 0 ? batch : concatenate(this.reads, batch);
  }

  drop(count: number): void {
    const { bases, offsets, qualities } = this.reads;
    const start = offsets[count];
    this.reads = {
      bases: bases.subarray(start),
      offsets: offsets.subarray(count).map((offset) => offset - start),
      qualities: qualities?.subarray(start),
    };
  }

  /** Empties the queue into a batch that owns its memory. */
  takeAll(): SequenceBatch {
    const { bases, offsets, qualities } = this.reads;
    this.drop(this.length);
    return { bases: bases.slice(), offsets, qualities: qualities?.slice() };
  }
}

function concatenate(a: SequenceBatch, b: SequenceBatch): SequenceBatch {
  const size = a.bases.length;
  const bases = new Uint8Array(size + b.bases.length);
  bases.set(a.bases);
  bases.set(b.bases, size);
  const offsets = new Uint32Array(countOf(a) + countOf(b) + 1);
  offsets.set(a.offsets);
  offsets.set(
    b.offsets.map((offset) => offset + size),
    countOf(a),
  );
  if (!a.qualities && !b.qualities) return { bases, offsets };
  const qualities = new Uint8Array(bases.length).fill(UNSTATED_QUALITY);
  qualities.set(a.qualities ?? []);
  qualities.set(b.qualities ?? [], size);
  return { bases, offsets, qualities };
}

/** The files are in step while enough of this many next pairs overlap. */
const CHECKED_PAIRS = 8;
/** How many lost records can be got over. */
const LONGEST_SLIP = 20_000;

/** Merges the reads of two mate files, and finds the step again after one of them has lost records. */
export class MateZipper {
  readonly queues = [new ReadQueue(), new ReadQueue()] as const;
  /** How many reads each queue must hold for `zip` to go on, unless it has ended. */
  wanted: number = 2 * CHECKED_PAIRS;
  /** How many times the files were put back in step. */
  slips: number = 0;

  private readonly overlap = new MateOverlap();
  /** Pairs to go before another search. A failed one doubles the pause, so a poor run stays linear. */
  private pause: number = 0;
  private nextPause: number = 256;

  /** Takes all that it can from the queues. */
  zip(): SequenceBatch {
    const [left, right] = this.queues;
    const [a, b] = [left.reads, right.reads];
    const merger = new MateMerger([a, b], this.overlap);
    let i = 0;
    let j = 0;
    const holds = (count: number): boolean =>
      (left.ended || left.length - i >= count) && (right.ended || right.length - j >= count);
    this.wanted = 2 * CHECKED_PAIRS;
    while (i < left.length && j < right.length && holds(CHECKED_PAIRS)) {
      if (!merger.merge(a, i, b, j)) {
        if (this.pause <= 0 && !this.isInStep(i, j, 0.3)) {
          if (!holds(LONGEST_SLIP)) {
            this.wanted = LONGEST_SLIP;
            break;
          }
          const slip = this.findSlip(i, j);
          for (let k = 0; k < slip; k++) merger.pass(a, i++);
          for (let k = 0; k < -slip; k++) merger.pass(b, j++);
          if (slip !== 0) continue;
        }
        merger.pass(a, i);
        merger.pass(b, j);
      }
      i++;
      j++;
      this.pause--;
    }
    if (right.ended && j === right.length) while (i < left.length) merger.pass(a, i++);
    if (left.ended && i === left.length) while (j < right.length) merger.pass(b, j++);
    left.drop(i);
    right.drop(j);
    return merger.finish();
  }

  private isInStep(i: number, j: number, share: number): boolean {
    const [left, right] = this.queues;
    const count = Math.min(CHECKED_PAIRS, left.length - i, right.length - j);
    let overlaps = 0;
    for (let k = 0; k < count; k++) if (this.overlaps(i + k, j + k)) overlaps++;
    return overlaps >= share * count;
  }

  private overlaps(i: number, j: number): boolean {
    const [left, right] = this.queues;
    return i < left.length && j < right.length && this.overlap.find(left.reads, i, right.reads, j);
  }

  /** How many more reads the first file has at this place than the second; 0 if that cannot be found. */
  private findSlip(i: number, j: number): number {
    const [left, right] = this.queues;
    const resumes = (x: number, y: number): boolean =>
      (this.overlaps(x, y) || this.overlaps(x + 1, y + 1)) && this.isInStep(x, y, 0.6);
    const furthest = Math.min(LONGEST_SLIP, Math.max(left.length - i, right.length - j));
    for (let slip = 1; slip < furthest; slip++) {
      const found = resumes(i + slip, j) ? slip : resumes(i, j + slip) ? -slip : 0;
      if (found === 0) continue;
      this.slips++;
      return found;
    }
    this.pause = this.nextPause;
    this.nextPause *= 2;
    return 0;
  }
}

/** Enough reads to tell pairs from single reads. */
export const SAMPLE_READS = 128;

/** Merges the pairs of a stream whose first reads show it to be interleaved, and leaves any other alone. */
export class InterleavedPairs {
  private readonly queue = new ReadQueue();
  private overlap?: MateOverlap;
  private isDecided: boolean = false;

  *push(batch: SequenceBatch): Generator<SequenceBatch> {
    if (this.isDecided && !this.overlap) return yield batch;
    this.queue.add(batch);
    if (this.isDecided || this.queue.length >= SAMPLE_READS) yield* this.release();
  }

  *end(): Generator<SequenceBatch> {
    if (this.queue.length > 1) yield* this.release();
    if (this.queue.length > 0) yield this.queue.takeAll();
  }

  private *release(): Generator<SequenceBatch> {
    const { reads } = this.queue;
    if (!this.isDecided && isInterleaved(reads)) this.overlap = new MateOverlap();
    this.isDecided = true;
    if (!this.overlap) return yield this.queue.takeAll();
    const merger = new MateMerger([reads], this.overlap);
    const taken = merger.mergeNeighbours(reads);
    this.queue.drop(taken);
    if (taken > 0) yield merger.finish();
  }
}
