import { allocate } from '../memory';

export const MOST_OPTIONS: i32 = 256;
/** An option's bases fit one 64-bit word. */
export const LONGEST_OPTION: i32 = 31;

/** Within 0.3%, from 0 to 126. */
function powerOfHalf(exponent: f32): f32 {
  const whole = i32(exponent);
  const part = exponent - f32(whole);
  return reinterpret<f32>((127 - whole) << 23) * (1 + part * (0.172 * part - 0.672));
}

/** The likeliest originals of one stretch of the draft, best first. */
export class Window {
  count: i32 = 0;
  /** Rényi's entropy of order ½, which tells how much guessing the window takes. */
  doubt: f32 = 0;
  /** For each option: its bases (the last in the low bits), its length, and its score or odds. */
  private readonly options: usize = allocate((MOST_OPTIONS + 1) * 16);

  basesOf(option: i32): u64 {
    return load<u64>(this.options + option * 16);
  }

  lengthOf(option: i32): i32 {
    return load<i32>(this.options + option * 16, 8);
  }

  /** A log₂ score until `normalise`, and then its odds against the best. */
  weightOf(option: i32): f32 {
    return load<f32>(this.options + option * 16, 12);
  }

  /** Keeps the best `most` options. */
  add(bases: u64, length: i32, score: f32, most: i32): void {
    let at = this.options + this.count * 16;
    for (; at > this.options && load<f32>(at - 16, 12) < score; at -= 16) v128.store(at, v128.load(at - 16));
    store<u64>(at, bases);
    store<i32>(at, length, 8);
    store<f32>(at, score, 12);
    this.count = min(most, this.count + 1);
  }

  /** Like `add`, for an option that may be there already. It keeps the better of its scores. */
  offer(bases: u64, length: i32, score: f32, most: i32): void {
    for (let i = 0; i < this.count; i++) {
      if (this.basesOf(i) != bases || this.lengthOf(i) != length) continue;
      if (this.weightOf(i) >= score) return;
      memory.copy(this.options + i * 16, this.options + (i + 1) * 16, (--this.count - i) * 16);
      break;
    }
    this.add(bases, length, score, most);
  }

  /** Gives the best option a score of 0, and damps each gap beyond `trusted` bits. */
  damp(trusted: f32, damping: f32): void {
    const best = this.weightOf(0);
    for (let i = 0; i < this.count; i++) {
      const gap = best - this.weightOf(i);
      store<f32>(this.options + i * 16, -min(gap, trusted + (gap - trusted) / damping), 12);
    }
  }

  /** Drops the options more than `margin` bits behind the best, and turns the scores into odds. */
  normalise(margin: f32): void {
    const best = this.weightOf(0);
    while (this.weightOf(this.count - 1) < best - margin) this.count--;
    let total: f32 = 0;
    let roots: f32 = 0;
    for (let i = 0; i < this.count; i++) {
      const odds = powerOfHalf(best - this.weightOf(i));
      store<f32>(this.options + i * 16, odds, 12);
      total += odds;
      roots += Mathf.sqrt(odds);
    }
    this.doubt = Mathf.log2((roots * roots) / total);
  }

  write(option: i32, to: usize): void {
    for (let i = this.lengthOf(option) - 1, bases = this.basesOf(option); i >= 0; i--, bases >>= 2) {
      store<u8>(to + i, i32(bases) & 3);
    }
  }

  reverseComplement(): void {
    for (let option = 0; option < this.count; option++) {
      let other: u64 = 0;
      for (let i = this.lengthOf(option), bases = ~this.basesOf(option); i > 0; i--, bases >>= 2) {
        other = (other << 2) | (bases & 3);
      }
      store<u64>(this.options + option * 16, other);
    }
  }
}
