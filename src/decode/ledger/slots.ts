import { ADDRESS_FORMS, SLOTS_PER_SEGMENT } from '../../archive/address.js';
import type { SegmentShape } from '../../archive/geometry.js';

const TRUSTED_SHARE = 0.75;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const countIn = (bits?: Int32Array): number => bits?.reduce((sum, word) => sum + bitCount(word), 0) ?? 0;

/** A set of addresses: a bit for each slot of each segment. */
export class SlotSet {
  size = 0;
  private readonly segments = new Map<number, Int32Array>();

  /** How many of a segment's slots are in any of the sets. */
  static countFor(sets: readonly SlotSet[], { index, data, parity }: SegmentShape): number {
    const all = sets.flatMap((set) => set.segments.get(index) ?? []);
    const slots = data + parity;
    let count = 0;
    for (let i = 0; i * 32 < slots; i++) {
      let word = 0;
      for (const bits of all) word |= bits[i];
      count += bitCount(slots - i * 32 >= 32 ? word : word & ~(-1 << slots));
    }
    return count;
  }

  add(segment: number, slot: number): void {
    let bits = this.segments.get(segment);
    if (!bits) this.segments.set(segment, (bits = new Int32Array(SLOTS_PER_SEGMENT / 32)));
    this.size += (~bits[slot >> 5] >>> slot) & 1;
    bits[slot >> 5] |= 1 << slot;
  }

  clear(segment: number): void {
    this.size -= countIn(this.segments.get(segment));
    this.segments.delete(segment);
  }

  /**
   * Whether they are more than luck. A wrong strand has a random address: one in 32 is among the first 2,048, and one
   * in five is alone in a far segment. A small archive crowds the first, and a large one has none alone.
   */
  get isBeyondLuck(): boolean {
    const early = countIn(this.segments.get(0)?.subarray(0, 2048 / 32));
    const far = [...this.segments].filter(
      ([segment, bits]) => segment >= ADDRESS_FORMS[0].segments && countIn(bits) === 1,
    );
    return early >= 6 + this.size / 8 || far.length <= (this.size - 30) / 20;
  }

  /** With no manifest: about how many strands were written. The highest addresses are left out, as wrong ones are. */
  estimateStrands(): number {
    const rank = Math.ceil(TRUSTED_SHARE * this.size);
    let left = rank;
    for (const [segment, bits] of [...this.segments].sort(([a], [b]) => a - b)) {
      for (let i = 0; i < bits.length; i++) {
        if ((left -= bitCount(bits[i])) > 0) continue;
        const place = segment * SLOTS_PER_SEGMENT + 32 * i + 32 - Math.clz32(bits[i]);
        return Math.max(this.size, Math.round((place * (this.size + 1)) / rank));
      }
    }
    return 0;
  }
}
