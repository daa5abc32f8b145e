import type { SequenceBatch } from '../core/sequences.js';

/** A growing batch that channels write reads into: reserve room, write from `size` on, then close the read. */
export class ReadBuffer {
  bases = new Uint8Array(0);
  qualities: Uint8Array | undefined;
  size = 0;

  private offsets = [0];

  constructor(withQualities: boolean) {
    this.qualities = withQualities ? new Uint8Array(0) : undefined;
  }

  get count(): number {
    return this.offsets.length - 1;
  }

  /** Makes room for `extra` more bases. It may replace `bases` and `qualities`. */
  reserve(extra: number): void {
    if (this.size + extra <= this.bases.length) return;
    const grow = (old: Uint8Array): Uint8Array<ArrayBuffer> => {
      const larger = new Uint8Array(2 * (this.size + extra));
      larger.set(old.subarray(0, this.size));
      return larger;
    };
    this.bases = grow(this.bases);
    this.qualities &&= grow(this.qualities);
  }

  closeRead(end: number): void {
    this.offsets.push((this.size = end));
  }

  endLastReadAt(end: number): void {
    this.offsets[this.count] = this.size = end;
  }

  clear(): void {
    this.size = 0;
    this.offsets = [0];
  }

  /** Empties the buffer into a batch that owns its memory. */
  take(): SequenceBatch {
    const batch = {
      bases: this.bases.slice(0, this.size),
      offsets: new Uint32Array(this.offsets),
      qualities: this.qualities?.slice(0, this.size),
    };
    this.clear();
    return batch;
  }
}
