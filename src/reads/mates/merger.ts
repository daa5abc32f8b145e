import { NO_NAME } from '../../core/read-names.js';
import { type SequenceBatch, UNKNOWN_BASE } from '../../core/sequences.js';
import { LONGEST_MATE, MateOverlap, UNSTATED_QUALITY } from './overlap.js';

/** Builds one batch after another from reads: merged, joined or as they are. */
export class MateMerger {
  private readonly overlap = new MateOverlap();
  private bases: Uint8Array = new Uint8Array(0);
  private qualities: Uint8Array = new Uint8Array(0);
  private offsets: number[] = [0];
  private names: number[] = [];
  private hasQualities: boolean = false;
  private size: number = 0;

  /** Adds read `i` of `a` and read `j` of `b` as their molecule, if they overlap. */
  merge(a: SequenceBatch, i: number, b: SequenceBatch, j: number): boolean {
    if (!this.overlap.find(a, i, b, j)) return false;
    this.makeRoom(2 * LONGEST_MATE);
    this.size = this.overlap.write(this.bases, this.qualities, this.size);
    this.hasQualities ||= Boolean(a.qualities ?? b.qualities);
    this.close(NO_NAME);
    return true;
  }

  /** Adds R1 and R2: merged if they overlap, or else as two reads or, if `joins`, as one with an N for the gap. */
  pair(a: SequenceBatch, i: number, b: SequenceBatch, j: number, joins: boolean): void {
    if (this.merge(a, i, b, j)) return;
    this.append(a, i);
    if (joins) {
      this.bases[this.size] = UNKNOWN_BASE;
      this.qualities[this.size++] = 0;
    } else this.close(NO_NAME);
    const start = this.size;
    this.append(b, j);
    if (joins) this.turnFrom(start);
    this.close(NO_NAME);
  }

  pass(batch: SequenceBatch, index: number): void {
    this.append(batch, index);
    this.close(batch.names?.[index] ?? NO_NAME);
  }

  /** The reads that were added since the last call, if any. */
  finish(source: string | undefined): SequenceBatch[] {
    if (this.names.length === 0) return [];
    const batch = {
      bases: this.bases.slice(0, this.size),
      offsets: new Uint32Array(this.offsets),
      qualities: this.hasQualities ? this.qualities.slice(0, this.size) : undefined,
      names: new Float64Array(this.names),
      source,
    };
    [this.offsets, this.names, this.hasQualities, this.size] = [[0], [], false, 0];
    return [batch];
  }

  private makeRoom(more: number): void {
    if (this.size + more <= this.bases.length) return;
    [this.bases, this.qualities] = [this.bases, this.qualities].map((old) => {
      const larger = new Uint8Array(2 * (this.size + more));
      larger.set(old);
      return larger;
    });
  }

  private append({ bases, offsets, qualities }: SequenceBatch, index: number): void {
    const start = offsets[index];
    const end = offsets[index + 1];
    // One more, for the N that may follow.
    this.makeRoom(end - start + 1);
    this.bases.set(bases.subarray(start, end), this.size);
    if (qualities) this.qualities.set(qualities.subarray(start, end), this.size);
    else this.qualities.fill(UNSTATED_QUALITY, this.size, this.size + end - start);
    this.hasQualities ||= qualities !== undefined;
    this.size += end - start;
  }

  private turnFrom(start: number): void {
    const { bases, qualities } = this;
    for (let i = start, j = this.size - 1; i <= j; i++, j--) {
      const [base, quality] = [bases[i], qualities[i]];
      bases[i] = complementOf(bases[j]);
      bases[j] = complementOf(base);
      qualities[i] = qualities[j];
      qualities[j] = quality;
    }
  }

  private close(name: number): void {
    this.offsets.push(this.size);
    this.names.push(name);
  }
}

function complementOf(base: number): number {
  return base < UNKNOWN_BASE ? 3 - base : base;
}
