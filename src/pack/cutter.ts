// Cuts the files' bytes into blocks that end where segments do, or just after. So a lost segment takes little
// more than its own bytes with it, and each block is as large, and so as well compressed, as that allows.
import { expand, probe, shrink, type Stored } from './brotli.js';
import { ByteQueue } from './byte-queue.js';

/** The space for a block: up to the end of the segment that it starts in. */
export interface Room {
  bytes: number;
  segmentBytes: number;
}

/** A block aims past the edge by this share of a segment: one that fell short would leave a scrap for the next. */
export const OVERHANG = 1 / 32;

export class Cutter {
  private readonly waiting = new ByteQueue();
  /** The size that the hardest setting gave last, as a share of the probe's. At first, what is usual for text. */
  private gain = 0.8;

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async hasMoreThan(count: number): Promise<boolean> {
    return (await this.peek(count + 1)).length > count;
  }

  /** Moves on past the data of a block. */
  drop(count: number): void {
    this.waiting.drop(count);
  }

  /** Data for the next block, made of at most `most` bytes. */
  async next(most: number, room: Room): Promise<Stored> {
    const overhang = Math.ceil(OVERHANG * room.segmentBytes);
    const aim = Math.ceil((room.bytes + overhang) / this.gain);
    const ahead = await this.probeUpTo(aim, most);
    let { raw, probed } = ahead;
    if (probed.length >= raw.length) {
      // What does not shrink can be cut at the very edge.
      raw = raw.subarray(0, Math.max(room.bytes, overhang));
      return shrink(raw, probed);
    }
    if (probed.length > aim) {
      const fitting = expand({ bytes: probed.subarray(0, aim), size: raw.length }, true).length;
      raw = raw.subarray(0, Math.max(fitting, overhang));
      probed = await probe(raw);
    }
    const data = await shrink(raw, probed);
    if (probed.length >= overhang) this.gain = data.bytes.length / probed.length;
    return data;
  }

  /** Looks ever further ahead, until the probe gives `aim` bytes or there is no more to take. */
  private async probeUpTo(aim: number, most: number): Promise<{ raw: Buffer; probed: Buffer }> {
    for (let wanted = aim; ;) {
      const raw = await this.peek(Math.min(wanted, most));
      const probed = await probe(raw);
      if (probed.length >= aim || raw.length < wanted) return { raw, probed };
      wanted = Math.ceil((1.25 * wanted * aim) / probed.length);
    }
  }

  private async peek(count: number): Promise<Buffer> {
    while (this.waiting.length < count) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      this.waiting.push(value);
    }
    return this.waiting.peek(count);
  }
}
