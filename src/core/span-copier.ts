import type { SequenceBatch } from './sequences.js';

const COMPLEMENT = 0x03030303;

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Builds a batch from stretches of another, as they are or as the other strand. */
export class SpanCopier {
  readonly batch: SequenceBatch;
  private readonly views: DataView[];
  private count = 0;

  /** There will be `count` stretches, of `size` bases in all. */
  constructor(
    private readonly from: SequenceBatch,
    count: number,
    size: number,
  ) {
    const [bases, qualities] = [new Uint8Array(size), from.qualities && new Uint8Array(size)];
    this.batch = { bases, offsets: new Uint32Array(count + 1), qualities };
    this.views = [from.bases, bases, from.qualities ?? bases, qualities ?? bases].map(viewOf);
  }

  /** A stretch that is turned has at least 4 bases. */
  add(start: number, end: number, isTurned: boolean): void {
    const { from, views } = this;
    const { bases, offsets, qualities } = this.batch;
    const at = offsets[this.count];
    offsets[++this.count] = at + end - start;
    if (isTurned) {
      copyReversed(views[0], start, end, views[1], at, COMPLEMENT);
      if (qualities) copyReversed(views[2], start, end, views[3], at, 0);
    } else {
      bases.set(from.bases.subarray(start, end), at);
      qualities?.set(from.qualities!.subarray(start, end), at);
    }
  }
}

/** Four bytes at a time; the last word overlaps the one before. `flip` is XORed into all but N. */
function copyReversed(
  from: DataView,
  start: number,
  end: number,
  to: DataView,
  at: number,
  flip: number,
): void {
  const last = end - start - 4;
  for (let i = 0; i < last + 4; i += 4) {
    const done = i < last ? i : last;
    const word = from.getInt32(end - 4 - done, false);
    const unknown = word & 0x04040404;
    to.setInt32(at + done, word ^ (flip & ~((unknown >> 1) | (unknown >> 2))), true);
  }
}
