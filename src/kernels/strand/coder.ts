// Bits to the words of an automaton and back, by counting paths. Counts are rounded down to 20 bits with one
// shift for each position, so a rank fits a machine word and takes in that many new bits at each step.
import { allocate } from '../memory';
import { Automaton, FRESH } from './automaton';
import { readBits } from './bits';

const PRECISION: i32 = 20;
/** Words are unranked this many at a time, position by position, which hides the latency of each step. */
export const LANES: i32 = 64;

const ranks = allocate(LANES * 8);

/** The number of ways to finish a word from each state, as the position moves back from the end. */
class Counts {
  private now: usize;
  private before: usize;
  dropped: i32 = 0;

  constructor(private readonly automaton: Automaton) {
    this.now = allocate(automaton.size * 4);
    this.before = allocate(automaton.size * 4);
    for (let state = FRESH; state < automaton.size; state++) store<i32>(this.now + state * 4, 1);
  }

  /** The whole bits in the count of a word that starts here. */
  get headBits(): i32 {
    return 31 - clz(load<i32>(this.now + FRESH * 4));
  }

  /** Steps back to `position`, writes each state's four thresholds to `row`, and returns the shift. */
  stepBack(position: i32, row: usize): i32 {
    const successors = this.automaton.successors(position);
    const after = this.now;
    const now = this.before;
    let drop = 0;
    for (let state = FRESH, size = this.automaton.size; state < size; state++) {
      const next = successors + state * 8;
      const a = load<i32>(after + i32(load<u16>(next)) * 4);
      const c = a + load<i32>(after + i32(load<u16>(next, 2)) * 4);
      const g = c + load<i32>(after + i32(load<u16>(next, 4)) * 4);
      const all = g + load<i32>(after + i32(load<u16>(next, 6)) * 4);
      store<i32>(row + state * 16, a, 4);
      store<i32>(row + state * 16, c, 8);
      store<i32>(row + state * 16, g, 12);
      // No state has more ways than the fresh one, which comes first.
      if (state == FRESH) drop = max(0, 32 - clz(all) - PRECISION);
      store<i32>(now + state * 4, all >> drop);
    }
    this.before = after;
    this.now = now;
    this.dropped += drop;
    return drop;
  }
}

/** Writes, for 0 to `columns` columns, how many bits a word holds. */
export function measureCapacities(rows: i32, window: i32, columns: i32, capacities: usize): void {
  const automaton = new Automaton(rows, window);
  const counts = new Counts(automaton);
  const row = allocate(automaton.size * 16);
  store<i32>(capacities, 0);
  for (let column = 1; column <= columns; column++) {
    for (let phase = rows - 1; phase >= 0; phase--) counts.stepBack(phase, row);
    store<i32>(capacities + column * 4, counts.headBits + counts.dropped);
  }
}

export class Coder {
  readonly bits: i32;
  private readonly headBits: i32;
  private readonly rowBytes: i32;
  private readonly thresholds: usize;
  /** For each position: its successor table, its shift, and the weight of its rank as a bit number. */
  private readonly steps: usize;
  private readonly limbs: usize;

  constructor(
    automaton: Automaton,
    readonly length: i32,
  ) {
    const rowBytes = automaton.size * 16;
    const thresholds = allocate(length * rowBytes);
    const steps = allocate(length * 12);
    const counts = new Counts(automaton);
    for (let position = length - 1; position >= 0; position--) {
      store<usize>(steps + position * 12, automaton.successors(position));
      store<i32>(steps + position * 12, counts.dropped, 8);
      store<i32>(steps + position * 12, counts.stepBack(position, thresholds + position * rowBytes), 4);
    }
    const bits = counts.headBits + counts.dropped;
    // Weights are raised so that the number ends on the top bit of a 32-bit limb.
    for (let at = steps; at < steps + length * 12; at += 12)
      store<i32>(at, load<i32>(at, 8) + (-bits & 31), 8);
    this.bits = bits;
    this.headBits = counts.headBits;
    this.rowBytes = rowBytes;
    this.thresholds = thresholds;
    this.steps = steps;
    this.limbs = allocate((bits >> 2) + 32);
  }

  /** Turns up to LANES bit strings, `bitStride` bytes apart, into words, `wordStride` apart. */
  unrank(bits: usize, bitStride: i32, words: usize, wordStride: i32, count: i32): void {
    const lanesEnd = ranks + count * 8;
    for (let lane = 0; lane < count; lane++) {
      store<i32>(ranks + lane * 8, i32(readBits(bits + lane * bitStride, 0, this.headBits)));
      store<i32>(ranks + lane * 8, FRESH, 4);
    }
    for (let position = 0, at = this.headBits; position < this.length; position++) {
      const successors = load<usize>(this.steps + position * 12);
      const drop = load<i32>(this.steps + position * 12, 4);
      const row = this.thresholds + position * this.rowBytes;
      const shift = 16 - (at & 7) - drop;
      const mask = (1 << drop) - 1;
      let source = bits + (at >> 3);
      let target = words + position;
      for (let lane = ranks; lane < lanesEnd; lane += 8, source += bitStride, target += wordStride) {
        const incoming = (((i32(load<u8>(source)) << 8) | i32(load<u8>(source, 1))) >> shift) & mask;
        const rank = (load<i32>(lane) << drop) | incoming;
        const state = load<i32>(lane, 4);
        const entry = row + state * 16;
        const base = 3 - popcnt(i32x4.bitmask(i32x4.gt_s(v128.load(entry), i32x4.splat(rank))));
        store<i32>(lane, rank - load<i32>(entry + base * 4));
        store<i32>(lane, load<u16>(successors + state * 8 + base * 2), 4);
        store<u8>(target, base);
      }
      at += drop;
    }
  }

  /** Writes a word's bits, padded with zeros to 32. False if the automaton refuses it or no bits give it. */
  rank(word: usize, bits: usize): bool {
    const limbs = this.limbs;
    const limbCount = (this.bits + 31) >> 5;
    for (let i = 0; i <= limbCount; i++) store<u64>(limbs + i * 8, 0);
    const rowBytes = this.rowBytes;
    let row = this.thresholds;
    let step = this.steps;
    for (let state = FRESH, end = word + this.length; word < end; word++, step += 12, row += rowBytes) {
      const edge = state * 4 + i32(load<u8>(word));
      const weight = load<i32>(step, 8);
      const limb = limbs + (weight >> 5) * 8;
      store<u64>(limb, load<u64>(limb) + (u64(load<u32>(row + edge * 4)) << (weight & 31)));
      state = load<u16>(load<usize>(step) + edge * 2);
      if (state == 0) return false;
    }
    let carry: u64 = 0;
    for (let i = 0; i < limbCount; i++) {
      carry += load<u64>(limbs + i * 8);
      store<u32>(bits + (limbCount - 1 - i) * 4, bswap<u32>(u32(carry)));
      carry >>= 32;
    }
    return carry + load<u64>(limbs + limbCount * 8) == 0;
  }
}
