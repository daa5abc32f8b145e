// A strand's check: a key for each position and base, which add up by XOR to 0 over a word that passes.
import { allocate } from '../memory';

/** A linear bijection, so the same sums are 0. Any few bits of a key then do as a hash, however short the check. */
function spread(key: u64): u64 {
  for (let round = 0; round < 4; round++) {
    key ^= key << 13;
    key ^= key >> 7;
    key ^= key << 17;
  }
  return key;
}

export class Check {
  private readonly keys: usize;

  constructor(
    keys: usize,
    readonly length: i32,
    readonly burst: i32,
  ) {
    // A base that is shifted out of the word is in both of the sums that meet at it, so any key will do.
    const margin = 3 * burst * 32;
    this.keys = allocate(length * 32 + 2 * margin) + margin;
    for (let i = 0; i < length * 32; i += 8) store<u64>(this.keys + i, spread(load<u64>(keys + i)));
  }

  key(position: i32, base: i32): u64 {
    return load<u64>(this.keys + position * 32 + base * 8);
  }

  sumOf(word: usize): u64 {
    let sum: u64 = 0;
    for (let i = 0; i < this.length; i++) sum ^= this.key(i, load<u8>(word + i));
    return sum;
  }
}
