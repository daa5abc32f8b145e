import { Random } from '../core/random.js';
import { batchOf, countOf, sequenceAt, type SequenceBatch } from '../core/sequences.js';

/** Of a longer read, only this much is kept. */
const LONGEST_SAMPLED = 6000;

/** A fair sample of a stream of reads of unknown length. It depends only on their order. */
export class ReadSample {
  private readonly kept: Uint8Array[] = [];
  private readonly random = new Random(1);
  private seen = 0;

  constructor(private readonly size: number) {}

  add(batch: SequenceBatch): void {
    for (let i = 0; i < countOf(batch); i++) {
      const place = this.seen++ < this.size ? this.kept.length : this.random.below(this.seen);
      if (place < this.size)
        this.kept[place] = new Uint8Array(sequenceAt(batch, i).subarray(0, LONGEST_SAMPLED));
    }
  }

  /** In random order. */
  take(): SequenceBatch {
    return batchOf(new Random(2).shuffle([...this.kept]));
  }
}
