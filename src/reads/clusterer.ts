import { Kernel } from '../core/kernel.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';

interface ClusterCalls {
  open(
    slotBits: number,
    clusters: number,
    k: number,
    share: number,
    byPlace: boolean,
    indexed: number,
    convincing: number,
  ): void;
  assign(bases: number, offsets: number, count: number, assigned: number): void;
  settle(assigned: number, count: number): void;
}

/** `sparse` is quick and suits errors up to about 8%. The others use every k-mer, as short as the run allows. */
export type Seeding = 'sparse' | 'dense' | 'densest';

const SPARSE = { k: 15, seedsPerRead: 40, leastShare: 1 / 16, indexedReads: 3 };
/** 256 MB of seeds. Reads that find no room wait for another pass. */
const MOST_SLOT_BITS = 26;
const MOST_CLUSTERS = 2 ** 22 - 1;
const MOST_FOUNDER_BASES = 1 << 29;

/** What `assign` gives a read that must wait for another pass. */
export const DEFERRED = 0;

/** Clusters unordered reads of either strand in one pass, with bounded work for each read. */
export class Clusterer {
  private readonly kernel = new Kernel<ClusterCalls>('cluster');

  /** The tables are sized for this many `reads` of about `length`. */
  constructor(seeding: Seeding, reads: number, length: number) {
    const isSparse = seeding === 'sparse';
    const share = isSparse ? Math.min(1, Math.max(SPARSE.leastShare, SPARSE.seedsPerRead / length)) : 1;
    const slotBits = Math.min(
      MOST_SLOT_BITS - Number(isSparse),
      Math.max(12, Math.ceil(Math.log2(1.4 * reads * length * share))),
    );
    const clusters = Math.min(reads + 1, MOST_CLUSTERS, Math.ceil(MOST_FOUNDER_BASES / length));
    if (isSparse) {
      this.kernel.call.open(slotBits, clusters, SPARSE.k, share, false, SPARSE.indexedReads, 3);
    } else {
      // With 4^k in step with the reads, a read meets the same number of chance hits in a run of any size.
      const k = Math.ceil(Math.log2(reads * (seeding === 'dense' ? 400 : 50)) / 2);
      this.kernel.call.open(
        slotBits,
        clusters,
        Math.max(seeding === 'dense' ? 10 : 8, k),
        share,
        true,
        10,
        1 << 30,
      );
    }
  }

  /** Gives each read a provisional label, to be settled once all reads are in. */
  assign(reads: SequenceBatch): Int32Array {
    const { kernel } = this;
    const count = countOf(reads);
    const labels = kernel.area('labels', 4 * count);
    kernel.call.assign(kernel.put('bases', reads.bases), kernel.put('offsets', reads.offsets), count, labels);
    return new Int32Array(kernel.take(labels, 4 * count).buffer);
  }

  /** A final label is twice the cluster's number, plus 1 if the read faces the other way than the cluster. */
  settle(labels: Int32Array): Int32Array {
    const address = this.kernel.put('labels', labels);
    this.kernel.call.settle(address, labels.length);
    return new Int32Array(this.kernel.take(address, labels.byteLength).buffer);
  }
}
