/** A small seeded generator (a Weyl sequence through a 32-bit mixer), the same on every machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = mix32(mix32(seed) + Math.floor(seed / 2 ** 32));
  }

  uint32(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return mix32(this.state) >>> 0;
  }

  /** Uniform in [0, 1). */
  next(): number {
    return this.uint32() / 2 ** 32;
  }

  /** Uniform among 0 to limit − 1. */
  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }

  /** `length` numbers below `limit`: bytes by default, bases for 4. */
  symbols(length: number, limit: number = 256): Uint8Array {
    const symbols = new Uint8Array(length);
    for (let i = 0; i < length; i++) symbols[i] = this.below(limit);
    return symbols;
  }

  shuffle<List extends { length: number; [index: number]: unknown }>(items: List): List {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const held = items[i];
      items[i] = items[j];
      items[j] = held;
    }
    return items;
  }
}

/** MurmurHash3's finaliser. */
export function mix32(value: number): number {
  let x = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}
