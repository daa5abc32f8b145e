import { Kernel } from '../core/kernel.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';

interface BinCalls {
  openBins(
    room: number,
    size: number,
    slotBits: number,
    k: number,
    share: number,
    byPlace: boolean,
    checks: number,
    indexedBases: number,
  ): void;
  closeBins(): void;
  assign(bases: number, offsets: number, count: number, labels: number): void;
}

/** How reads find each other. */
export interface Seeding {
  /** The bases of a seed. */
  k: number;
  /** The share of all k-mers that are seeds. */
  share: number;
  /** Seeds must stand at about the same place in both reads, which are then compared whole. */
  byPlace: boolean;
  /** The most alignments for one read, so that the time stays linear. */
  checks: number;
  /** A bin's reads go into the table until it has this many bases there. */
  indexedBases: number;
}

/** The label of a read that got no bin, as the table was full or closed. */
export const NO_BIN = 0;
/** A label is a bin of this many bits, above a bit that is set if the read faces the other way. */
export const BIN_BITS = 21;

/** Sorts unordered reads of either strand into bins, in one pass, with bounded work for each read. */
export class Binner {
  private readonly kernel = new Kernel<BinCalls>('pile');
  private readonly room: { address: number; size: number };

  /** Its table has at most 2 to the `mostSlotBits` seeds, and takes up to 8 bytes for each. */
  constructor(private readonly mostSlotBits: number) {
    const size = 8 * 2 ** mostSlotBits;
    this.room = { address: this.kernel.area('table', size), size };
  }

  /** Starts afresh, with room for the seeds of this many bases if it can. */
  open({ k, share, byPlace, checks, indexedBases }: Seeding, bases: number): void {
    const slotBits = Math.min(this.mostSlotBits, Math.max(12, Math.ceil(Math.log2(1.4 * bases * share))));
    const { address, size } = this.room;
    this.kernel.call.openBins(address, size, slotBits, k, share, byPlace, checks, indexedBases);
  }

  /** From now on, a read can only join a bin that is there. */
  close(): void {
    this.kernel.call.closeBins();
  }

  assign(reads: SequenceBatch): Int32Array {
    const { kernel } = this;
    const count = countOf(reads);
    const labels = kernel.area('labels', 4 * count);
    kernel.call.assign(kernel.put('bases', reads.bases), kernel.put('offsets', reads.offsets), count, labels);
    return new Int32Array(kernel.take(labels, 4 * count).buffer);
  }
}
