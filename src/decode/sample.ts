import { mix32 } from '../core/random.js';
import { batchOf, countOf, type SequenceBatch } from '../core/sequences.js';
import { LONGEST_SAMPLED } from './tuning.js';

/** The bases in the middle of a read that stand for it, clear of the flanks that all reads share. */
const HASHED_BASES = 24;
const COPY_SLOTS = 1 << 18;

/** The reads whose content has the least hashes: a fair sample, wherever in the run they stand. */
export class FairSample {
  private kept: { hash: number; read: Uint8Array }[] = [];
  private limit = Infinity;
  /** Each copy of a read is drawn on its own, or a clean archive would be all in or all out. */
  private readonly copies = new Uint32Array(COPY_SLOTS);

  constructor(private readonly size: number) {}

  add({ bases, offsets }: SequenceBatch): void {
    for (let i = 0; i < countOf({ bases, offsets }); i++) {
      const length = offsets[i + 1] - offsets[i];
      const from = offsets[i] + Math.max(0, (length - HASHED_BASES) >> 1);
      let content = length;
      for (let at = from; at < from + Math.min(length, HASHED_BASES); at++)
        content = Math.imul(content, 5) + bases[at];
      content = mix32(content);
      const hash = mix32(content + this.copies[content & (COPY_SLOTS - 1)]++);
      if (hash >= this.limit) continue;
      const read = new Uint8Array(bases.subarray(offsets[i], offsets[i] + Math.min(length, LONGEST_SAMPLED)));
      if (this.kept.push({ hash, read }) === 2 * this.size) this.limit = this.prune().at(-1)!.hash;
    }
  }

  /** Its first reads are a fair sample too. */
  take(): SequenceBatch {
    return batchOf(this.prune().map(({ read }) => read));
  }

  private prune(): typeof this.kept {
    return (this.kept = this.kept.sort((a, b) => a.hash - b.hash).slice(0, this.size));
  }
}
