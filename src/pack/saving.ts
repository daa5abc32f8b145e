import { fullSegment } from '../archive/geometry.js';
import { fullSegmentParity } from '../archive/parity.js';
import type { ArchivePlan } from '../archive/writer.js';
import { probe } from './brotli.js';

const WINDOW_BYTES = 2 ** 14;
const MOST_WINDOWS = 32;
/** About what a pack adds to a file with a short name. */
const PACK_BYTES = 48;

/** Guesses what packing would make of a stream, from windows that are spread evenly over it. */
export class PackEstimate {
  private windows: Buffer[][] = [];
  private stride = WINDOW_BYTES;
  private size = 0;

  async *watch(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.sample(chunk);
      yield chunk;
    }
  }

  /** It errs on the large side, as packing compresses harder and sees further. */
  async packedBytes(plan: ArchivePlan): Promise<number> {
    // Blocks stand alone, so a repeat that is more than a segment away may save nothing.
    const reach = fullSegment({ ...plan, fullParity: fullSegmentParity(plan.parity) }, 0, 0).bytes;
    const together = Math.max(1, Math.floor(reach / this.stride));
    let [raw, probed] = [0, 0];
    for (let first = 0; first < this.windows.length; first += together) {
      const sample = Buffer.concat(this.windows.slice(first, first + together).flat());
      raw += sample.length;
      probed += Math.min(sample.length, (await probe(sample)).length);
    }
    return PACK_BYTES + Math.ceil((probed / Math.max(1, raw)) * this.size);
  }

  private sample(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length;) {
      if (this.size + at >= MOST_WINDOWS * this.stride) {
        this.windows = this.windows.filter((_, i) => i % 2 === 0);
        this.stride *= 2;
      }
      const inStride = (this.size + at) % this.stride;
      if (inStride === 0) this.windows.push([]);
      const wanted = WINDOW_BYTES - inStride;
      if (wanted > 0) this.windows.at(-1)!.push(Buffer.from(chunk.subarray(at, at + wanted)));
      at += this.stride - inStride;
    }
    this.size += chunk.length;
  }
}
