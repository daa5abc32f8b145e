// A draft, laid out so that the common questions about a window of it take constant time.
import { copy } from '../../bases';
import { allocate } from '../../memory';
import { MAX_RUN } from '../automaton';

export const UNKNOWN: i32 = 4;
/** The most columns, with a gap at its widest. */
const ROOM: i32 = 4096 + 256;
/** No window reaches further past an end. Columns out there are unknown. */
const MARGIN: i32 = 320;
/** The lead of a column that one good read covers. */
export const SURE: i32 = 8;

/** A run that is too long is believed if each of its columns has this lead. So is one of any three such runs. */
const FIRM: i32 = 2 * SURE;
const NOWHERE: i32 = 0xffff;

const leadRanks = memory.data(257 * 4, 16);

export class Draft {
  length: i32 = 0;
  readonly bases: usize = allocate(ROOM + 2 * MARGIN) + MARGIN;
  readonly leads: usize = allocate(ROOM + 2 * MARGIN) + MARGIN;
  /** Whether its joint has another width than stated, and that width. An overlap's is negative. */
  isRejoined: bool = false;
  gap: i32 = 0;
  /** The columns of the joint: unknown ones, or those that both parts cover. */
  jointFrom: i32 = 0;
  jointTo: i32 = 0;

  /**
   * For each column, 16 bits each: the unknown columns before it; their sureness; where the next run that is too long
   * starts; and the next that is firm, or the third from here.
   */
  private readonly index: usize = allocate((ROOM + 1) * 8);
  /** The known columns, least lead first. */
  private readonly doubts: usize = allocate(ROOM * 2);
  private doubtCount: i32 = -1;

  constructor(readonly isReversed: bool) {
    memory.fill(this.bases - MARGIN, u8(UNKNOWN), MARGIN);
  }

  /** Puts columns at `at`. Call `close` after the last. */
  write(at: i32, bases: usize, leads: usize, count: i32): void {
    copy(this.bases + at, bases, count);
    copy(this.leads + at, leads, count);
  }

  close(length: i32): void {
    this.length = length;
    this.doubtCount = -1;
    memory.fill(this.bases + length, u8(UNKNOWN), MARGIN);
    memory.fill(this.leads + length, 0, MARGIN);
    const bases = this.bases;
    const leads = this.leads;
    const index = this.index;
    for (let i = 0, unknown = 0, sureness = 0; i <= length; i++) {
      store<u32>(index + i * 8, unknown | (sureness << 16));
      const isUnknown = i32(load<u8>(bases + i)) >> 2;
      const lead = i32(load<u8>(leads + i)) & (isUnknown - 1);
      store<u8>(leads + i, lead);
      unknown += isUnknown;
      sureness += min(SURE, lead);
    }
    for (let i = length, next = NOWHERE, second = NOWHERE, firm = NOWHERE; i >= 0; i--) {
      const four = load<u32>(bases + i);
      if (four == (four & 3) * 0x01010101) {
        if (next > i + 1) {
          firm = min(firm, second);
          second = next;
        }
        next = i;
        const areFirm = i8x16.ge_u(v128.load(leads + i), i8x16.splat(i8(FIRM)));
        if ((i8x16.bitmask(areFirm) & 15) == 15) firm = i;
      }
      store<u32>(index + i * 8, next | (firm << 16), 4);
    }
  }

  /** Becomes the other strand of a draft. */
  mirror(other: Draft): void {
    const length = other.length;
    const complements = i8x16(3, 2, 1, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
    for (let i = 0; i < length; i += 16) {
      const bases = i8x16.swizzle(v128.load(other.bases + length - 16 - i), backwards);
      v128.store(this.bases + i, i8x16.swizzle(complements, bases));
      v128.store(this.leads + i, i8x16.swizzle(v128.load(other.leads + length - 16 - i), backwards));
    }
    this.close(length);
  }

  setJoint(from: i32, gap: i32, isRejoined: bool): void {
    const start = this.isReversed ? this.length - from - gap : from;
    this.isRejoined = isRejoined;
    this.gap = gap;
    this.jointFrom = start + min(gap, 0);
    this.jointTo = start + max(gap, 0);
  }

  countUnknown(from: i32, to: i32): i32 {
    const inside = i32(load<u16>(this.entry(to))) - i32(load<u16>(this.entry(from)));
    return inside + this.countOutside(from, to);
  }

  countOutside(from: i32, to: i32): i32 {
    return to - from - (this.clamp(to) - this.clamp(from));
  }

  /** The leads of the columns that a window leaves out, each counted up to SURE. */
  surenessOutside(from: i32, to: i32): i32 {
    const inside = i32(load<u16>(this.entry(to), 2)) - i32(load<u16>(this.entry(from), 2));
    return i32(load<u16>(this.entry(this.length), 2)) - inside;
  }

  /** The end of the first stretch from `from` on that no strand can hold: a run one too long. */
  longRunEnd(from: i32): i32 {
    return i32(load<u16>(this.entry(from), 4)) + MAX_RUN + 1;
  }

  /** The same, if doubtful columns may be changed. */
  firmRunEnd(from: i32): i32 {
    return i32(load<u16>(this.entry(from), 6)) + MAX_RUN + 1;
  }

  /** Lists the unknown columns of a stretch, counted from `origin`, and returns their number. */
  listUnknown(from: i32, to: i32, origin: i32, list: StaticArray<i32>): i32 {
    const total = this.countUnknown(from, to);
    for (let at = from, count = 0; count < total; at += 16) {
      let lanes = i8x16.bitmask(i8x16.eq(v128.load(this.bases + at), i8x16.splat(i8(UNKNOWN))));
      for (; lanes && count < total; lanes &= lanes - 1) list[count++] = at + ctz(lanes) - origin;
    }
    return total;
  }

  /** Adds a stretch's known columns to a list, least lead first, until it has `most`. Returns its new size. */
  listDoubts(from: i32, to: i32, origin: i32, list: StaticArray<i32>, count: i32, most: i32): i32 {
    if (count < most && this.doubtCount < 0) this.sortDoubts();
    for (let i = 0; i < this.doubtCount && count < most; i++) {
      const at = i32(load<u16>(this.doubts + i * 2));
      list[count] = at - origin;
      count += i32(u32(at - from) < u32(to - from));
    }
    return count;
  }

  /** Of columns with one lead, those nearer an end come first. */
  private sortDoubts(): void {
    const length = this.length;
    memory.fill(leadRanks, 0, 257 * 4);
    for (let at = 0; at < length; at++) {
      const next = leadRanks + i32(load<u8>(this.leads + at)) * 4 + 4;
      store<i32>(next, load<i32>(next) + i32(i32(load<u8>(this.bases + at)) != UNKNOWN));
    }
    for (let rank = leadRanks; rank < leadRanks + 256 * 4; rank += 4)
      store<i32>(rank, load<i32>(rank) + load<i32>(rank, 4), 4);
    this.doubtCount = load<i32>(leadRanks, 256 * 4);
    for (let i = 0; i < length; i++) {
      const at = select(i >> 1, length - 1 - (i >> 1), i & 1);
      if (i32(load<u8>(this.bases + at)) == UNKNOWN) continue;
      const rank = leadRanks + i32(load<u8>(this.leads + at)) * 4;
      store<u16>(this.doubts + load<i32>(rank) * 2, at);
      store<i32>(rank, load<i32>(rank) + 1);
    }
  }

  private clamp(column: i32): i32 {
    return max(0, min(column, this.length));
  }

  private entry(column: i32): usize {
    return this.index + this.clamp(column) * 8;
  }
}
