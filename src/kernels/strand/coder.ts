// Bits to the words of an automaton and back: a word is the path that has those bits as its rank.
import { Automaton, automatonOf, FRESH } from './automaton';
import { readBits } from './bits';
import { Counts, TAG_BITS, TAG_MASK } from './counts';
import { allocateTable } from './tables';

/** Words are unranked up to this many at a time, position by position, which hides the latency of each step. */
export const LANES: i32 = 64;
/** No shift is over 3, so a 32-bit word has new bits for this many positions, and a 64-bit one room for them. */
const STRETCH: i32 = 8;

/** For each lane: its rank above its last tag, its next input bits, and its last four bases. */
const ranks = memory.data(LANES * 12, 16);
const INPUTS: i32 = LANES * 4;
const OUTPUTS: i32 = LANES * 8;

export class Coder {
  readonly bits: i32;
  private readonly headBits: i32;
  private readonly rowBytes: i32;
  private readonly branches: usize;
  /** For each position: its table of successors, and its shift. */
  private readonly positions: usize;
  private readonly limbs: usize;

  /** Words have at least 4 bases. */
  constructor(
    automaton: Automaton,
    readonly length: i32,
  ) {
    const rowBytes = automaton.size * 16;
    const branches = allocateTable(length * rowBytes);
    const positions = allocateTable(length * 8);
    const counts = new Counts(automaton);
    for (let position = length - 1; position >= 0; position--) {
      store<usize>(positions + position * 8, automaton.successors(position));
      store<i32>(positions + position * 8, counts.stepBack(position, branches + position * rowBytes), 4);
    }
    // All first bases have the same count. Rounding it down to a power of two makes them equally likely.
    const first = branches + FRESH * 16;
    const share = 1 << (31 - clz(load<i32>(first, 4) >>> TAG_BITS));
    for (let base = 1; base < 4; base++) {
      store<i32>(first + base * 4, ((base * share) << TAG_BITS) | (load<i32>(first + base * 4) & TAG_MASK));
    }
    this.bits = counts.headBits + counts.dropped;
    this.headBits = counts.headBits;
    this.rowBytes = rowBytes;
    this.branches = branches;
    this.positions = positions;
    this.limbs = allocateTable(length + 64);
  }

  /** Turns up to LANES bit strings, `bitStride` bytes apart, into words, `wordStride` apart. */
  unrank(bits: usize, bitStride: i32, words: usize, wordStride: i32, count: i32): void {
    for (let lane = 0; lane < count + 3 && lane < LANES; lane++) {
      const head = lane < count ? i32(readBits(bits + lane * bitStride, 0, this.headBits)) : 0;
      store<i32>(ranks + lane * 4, (head << TAG_BITS) | (FRESH << 2));
      store<i32>(ranks + lane * 4, 0, OUTPUTS);
    }
    for (let position = 0, at = this.headBits; position < this.length; position++) {
      if (position % STRETCH == 0) {
        for (let lane = 0, from = bits; lane < count; lane++, from += bitStride) {
          store<i32>(ranks + lane * 4, i32(readBits(from, at, 32)), INPUTS);
        }
      }
      const drop = load<i32>(this.positions + position * 8, 4);
      takeStep(this.branches + position * this.rowBytes, drop, count);
      at += drop;
      if ((position & 3) != 3 && position < this.length - 1) continue;
      for (let lane = 0, to = words + position - 3; lane < count; lane++, to += wordStride) {
        store<i32>(to, load<i32>(ranks + lane * 4, OUTPUTS));
      }
    }
  }

  /** Writes a word's bits, padded with zeros to 32. False if the automaton refuses it or no bits give it. */
  rank(word: usize, bits: usize): bool {
    const limbs = this.limbs;
    const limbCount = (this.bits + 31) >> 5;
    for (let i = 0; i <= limbCount + 1; i++) store<u64>(limbs + i * 8, 0);
    const rowBytes = this.rowBytes;
    let row = this.branches;
    let position = this.positions;
    let weight = 32 * limbCount - this.headBits;
    let previous = 0;
    const firstBase = load<u8>(word);
    for (let state = FRESH * 16, end = word + this.length; word < end;) {
      let sum: u64 = 0;
      for (const stop = min(end, word + STRETCH); word < stop; word++, position += 8, row += rowBytes) {
        const base = i32(load<u8>(word));
        const step = (base ^ previous) << 2;
        const drop = load<i32>(position, 4);
        sum = (sum << drop) + u64(load<u32>(row + step + state) >> TAG_BITS);
        state = load<i32>(load<usize>(position) + step + state);
        weight -= drop;
        previous = base;
      }
      if (state == 0) return false;
      const limb = limbs + (weight >> 5) * 8;
      store<u64>(limb, load<u64>(limb) + ((sum << (weight & 31)) & 0xffffffff));
      store<u64>(limb, load<u64>(limb, 8) + (sum >> (32 - (weight & 31))), 8);
    }
    let carry: u64 = 0;
    for (let i = 0; i < limbCount; i++) {
      carry += load<u64>(limbs + i * 8);
      store<u32>(bits + (limbCount - 1 - i) * 4, bswap<u32>(u32(carry)));
      carry >>= 32;
    }
    return carry + load<u64>(limbs + limbCount * 8) == 0 && load<u8>(bits) >> 6 == firstBase;
  }
}

const coders = new Map<i32, Coder>();

/** The coder of words of a length, for the automaton of these rows and this window. */
export function coderOf(length: i32, rows: i32, window: i32): Coder {
  const key = (length * 32 + window) * 8 + rows;
  if (!coders.has(key)) coders.set(key, new Coder(automatonOf(rows, window), length));
  return coders.get(key);
}

/**
 * Moves four lanes at a time one base on. The branch to take is the last that is not above the rank, so the rank less
 * that branch is the least difference: the others are larger, or wrap round. Its low bits are then the tag.
 */
function takeStep(row: usize, drop: i32, count: i32): void {
  const tagMask = i32x4.splat(TAG_MASK);
  for (let lanes = ranks; lanes < ranks + count * 4; lanes += 16) {
    const inputs = v128.load(lanes, INPUTS);
    v128.store(lanes, i32x4.shl(inputs, drop), INPUTS);
    const incoming = i32x4.shr_u(inputs, 32 - TAG_BITS - drop);
    const rank = v128.or(v128.or(i32x4.shl(v128.andnot(v128.load(lanes), tagMask), drop), incoming), tagMask);

    const a = i32x4.sub(i32x4.shuffle(rank, rank, 0, 0, 0, 0), branchesOf(row, lanes));
    const b = i32x4.sub(i32x4.shuffle(rank, rank, 1, 1, 1, 1), branchesOf(row, lanes + 4));
    const c = i32x4.sub(i32x4.shuffle(rank, rank, 2, 2, 2, 2), branchesOf(row, lanes + 8));
    const d = i32x4.sub(i32x4.shuffle(rank, rank, 3, 3, 3, 3), branchesOf(row, lanes + 12));
    const ab = i32x4.min_u(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
    const cd = i32x4.min_u(i32x4.shuffle(c, d, 0, 4, 1, 5), i32x4.shuffle(c, d, 2, 6, 3, 7));
    const least = i32x4.min_u(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3));
    v128.store(lanes, least);

    const outputs = v128.load(lanes, OUTPUTS);
    const base = i32x4.shr_u(i32x4.shl(v128.xor(least, i32x4.shr_u(outputs, 24)), 30), 6);
    v128.store(lanes, v128.or(i32x4.shr_u(outputs, 8), base), OUTPUTS);
  }
}

function branchesOf(row: usize, lane: usize): v128 {
  return v128.load(row + ((load<i32>(lane) & (TAG_MASK - 3)) << 2));
}
