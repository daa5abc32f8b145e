// Another base in a column changes the dense check by a known term, so elimination over GF(2) finds which are needed.
import { orient } from '../../bases';
import { allocate } from '../../memory';
import { Code, ROOM } from '../code';
import { hasLongRun } from '../rules';
import { allocateTable } from '../tables';
import { chanceOf, spend, takeRisk } from './allowance';
import { Draft } from './draft';
import { Filler, Freedom } from './filler';

/** More leave too many solutions to walk through. */
const MOST_COLUMNS: i32 = 18;

const word = allocate(ROOM);
const columns = new StaticArray<i32>(MOST_COLUMNS + 1);
/**
 * 16 bytes each: what a change adds to the sum of keys, and the change. That is three bits for each column, which XOR
 * its base with 1, 2 and 3.
 */
const rows = memory.data((3 * MOST_COLUMNS + 1) * 16, 16);
/** The changes that add nothing. */
const idleChanges = new StaticArray<u64>(3 * MOST_COLUMNS);

export class DenseFiller extends Filler {
  private lowKeys: usize = 0;

  constructor(private readonly code: Code) {
    super();
  }

  widestGap(mostUnknown: i32): i32 {
    return min(mostUnknown, MOST_COLUMNS);
  }

  longestLostEnd(mostUnknown: i32): i32 {
    return this.widestGap(mostUnknown);
  }

  countCostly(unknown: i32): i32 {
    return unknown;
  }

  /** Adds up the lowest byte of the keys. */
  screen(window: usize, freedom: Freedom): i32 {
    if (freedom != Freedom.none) return 0xffff;
    if (!this.lowKeys) this.listLowKeys();
    const length = this.code.length;
    let sums = i8x16.splat(0);
    for (let keys = this.lowKeys, end = window + length; window < end; window++, keys += 4)
      sums = v128.xor(sums, i8x16.swizzle(v128.load32_zero(keys), v128.load(window)));
    spend(length);
    // The windows that this turns away were tried too.
    const isAllowed = takeRisk(this.checkBits - 4);
    return isAllowed ? i8x16.bitmask(i8x16.eq(sums, i8x16.splat(0))) : 0;
  }

  fill(draft: Draft, start: i32, freedom: Freedom, mostUnknown: i32, risk: f64): void {
    const end = start + this.code.length;
    if (draft.countUnknown(start, end) > MOST_COLUMNS) return;
    let count = draft.listUnknown(start, end, start, columns);
    if (freedom == Freedom.doubts) {
      let most = this.widestGap(mostUnknown);
      while (most > count && chanceOf(this.checkBits - 2 * most) > risk) most--;
      if (most <= count) return;
      count = draft.listDoubts(start, end, start, columns, count, most);
      spend(40 + (draft.length >> 3));
      if (!breaksLongRuns(draft, start, end, count)) return;
    }
    if (freedom != Freedom.none && !takeRisk(this.checkBits - 2 * count)) return;
    orient(word, draft.bases + start, this.code.length, false);
    this.solve(count);
  }

  private get checkBits(): i32 {
    return 2 * (this.code.length - this.code.bodyLength);
  }

  private listLowKeys(): void {
    const keys = this.code.keys;
    const lowKeys = allocateTable(4 * this.code.length);
    for (let i = 0; i < 4 * this.code.length; i++) store<u8>(lowKeys + i, load<u8>(keys + i * 8));
    this.lowKeys = lowKeys;
  }

  private solve(count: i32): void {
    const code = this.code;
    let last = rows;
    let inBody: u64 = 0;
    for (let i = 0; i < count; i++) {
      const keys = code.keys + columns[i] * 32;
      const base = i32(load<u8>(word + columns[i]));
      // The tail's keys are linear, so two steps there make the third.
      const steps = columns[i] < code.bodyLength ? 3 : 2;
      inBody |= u64(steps == 3) << (3 * i);
      for (let step = 1; step <= steps; step++, last += 16) {
        store<u64>(last, load<u64>(keys + base * 8) ^ load<u64>(keys + (base ^ step) * 8));
        store<u64>(last, u64(1) << (3 * i + step - 1), 8);
      }
    }
    store<u64>(last, code.sumOf(word, code.length));
    store<u64>(last, 0, 8);
    const idleCount = eliminate(last);
    spend(code.length + 7 * count * count);
    if (load<u64>(last) != 0) return;

    spend(2 << idleCount);
    let change = load<u64>(last, 8);
    for (let turn = 1; code.answers == 0; turn++) {
      // A column of the body takes one step at most.
      if ((((change & (change >> 1)) | ((change | (change >> 1)) & (change >> 2))) & inBody) == 0) {
        applyChange(change);
        if (!hasLongRun(word, code.length)) code.offer(word);
        applyChange(change);
      }
      if (turn >> idleCount) return;
      change ^= idleChanges[ctz(turn)];
    }
  }
}

/** Whether each run that is too long has one of the columns in it. */
function breaksLongRuns(draft: Draft, start: i32, end: i32, count: i32): bool {
  for (let runEnd = draft.longRunEnd(start); runEnd <= end; runEnd = draft.longRunEnd(runEnd - 3)) {
    let isBroken = 0;
    for (let i = 0; i < count; i++) isBroken |= i32(u32(runEnd - 1 - start - columns[i]) < 4);
    if (!isBroken) return false;
  }
  return true;
}

/** Reduces each row, and the last, by those before it. Lists the changes that come to add nothing. */
function eliminate(last: usize): i32 {
  let idleCount = 0;
  for (let pivot = rows; pivot < last; pivot += 16) {
    const term = load<u64>(pivot);
    if (term == 0) {
      idleChanges[idleCount++] = load<u64>(pivot, 8);
      continue;
    }
    const row = v128.load(pivot);
    const lowest = i64x2.splat(i64(term & (0 - term)));
    for (let other = pivot + 16; other <= last; other += 16) {
      const hasBit = i64x2.eq(v128.and(v128.load64_splat(other), lowest), lowest);
      v128.store(other, v128.xor(v128.load(other), v128.and(row, hasBit)));
    }
  }
  return idleCount;
}

function applyChange(change: u64): void {
  for (; change; change &= change - 1) {
    const bit = i32(ctz(change));
    const at = word + columns[bit / 3];
    store<u8>(at, i32(load<u8>(at)) ^ ((bit % 3) + 1));
  }
}
