// Rebuilds U, the u bits of row 1, from η and what two deletions left of it, in linear time.
import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { ROOM } from './code';
import { Sketch } from './sketch';

/** Far more than ever share the five sums. */
const MOST_ROWS: i32 = 16;

/** Bits are held as 0 and 2, like the bases A and G. */
export const receivedRow = memory.data(ROOM, 16);
const rows = allocate((MOST_ROWS + 1) * ROOM);

/**
 * Inserting a bit at a gap of the received row raises the two moments. For a 0 and then for a 1, 8 bytes a gap:
 * what it adds to the second moment as the left one of two insertions, and to the first (for a 1, less a constant).
 */
const asLeft = memory.data(2 * ROOM * 8, 16);
/**
 * The same for the right insertion, listed by what it adds to the first moment: what it adds to the second,
 * and the last gap that does so. Entries out of range are stale, and are weeded out on a match.
 */
const asRight = memory.data(2 * ROOM * 32, 16) + ROOM * 16;

export function firstRow(index: i32): usize {
  return rows + index * ROOM;
}

/** Lists the rows that have the stored η and contain the received one. `scratch` is overwritten. */
export function findFirstRows(received: usize, stored: Sketch, scratch: Sketch): i32 {
  const stride = stored.shape.rows;
  const m = stored.shape.columns;
  const kept = m - 2;
  let ones = 0;
  let first = 0;
  let second = 0;
  for (let gap = kept, triangle = (kept * (kept + 1)) >> 1; ;) {
    store<i32>(asLeft + gap * 8, first);
    store<i32>(asLeft + gap * 8, ones, 4);
    store<i32>(asLeft + gap * 8, first + triangle, ROOM * 8);
    store<i32>(asLeft + gap * 8, ones + gap, ROOM * 8 + 4);
    if (gap == 0) break;
    triangle -= gap--;
    const bit = i32(load<u8>(received + gap * stride)) >> 1;
    store<u8>(receivedRow + gap, 2 * bit);
    ones += bit;
    first += (gap + 1) & -bit;
    second += triangle & -bit;
  }
  // Two insertions add less than either modulus, so these differences are exact.
  const firstGain = (stored.firstMoment + 2 * m + 1 - (first % (2 * m + 1))) % (2 * m + 1);
  const secondGain = (stored.secondMoment + m * m - (second % (m * m))) % (m * m);
  const lostOnes = (stored.ones + 3 - (ones % 3)) % 3;

  let count = 0;
  for (let left = max(0, lostOnes - 1); left <= min(1, lostOnes); left++) {
    const right = lostOnes - left;
    const lefts = asLeft + left * ROOM * 8;
    listRightInsertions(right, kept);
    const wanted = firstGain - left - 2 * right;
    for (let gap = 0; gap <= kept; gap++) {
      // The first moment fixes the right insertion for each left one; the second moment tests the pair.
      const gain = wanted - load<i32>(lefts + gap * 8, 4);
      if (load<i32>(lefts + gap * 8) + load<i32>(asRight + gain * 8) != secondGain) continue;
      const other = load<i32>(asRight + gain * 8, 4);
      if (other < gap || other > kept || load<i32>(asLeft + (right * ROOM + other) * 8, 4) != gain) continue;
      if (gap > 0 && i32(load<u8>(receivedRow + gap - 1)) == 2 * left) continue;
      const row = firstRow(count);
      insertBits(row, kept, gap, left, other, right);
      if (count == MOST_ROWS || isListed(count, m)) continue;
      scratch.measureEta(row, 1);
      if (scratch.hasEtaOf(stored)) count++;
    }
  }
  return count;
}

function listRightInsertions(bit: i32, kept: i32): void {
  const lefts = asLeft + bit * ROOM * 8;
  for (let gap = 0; gap <= kept; gap++) {
    // It stands one place further on than a left insertion at that gap, and so does all that follows it.
    const gain = load<i32>(lefts + gap * 8, 4);
    store<i32>(asRight + gain * 8, load<i32>(lefts + gap * 8) + gain + bit);
    store<i32>(asRight + gain * 8, gap, 4);
  }
}

function insertBits(row: usize, kept: i32, gap: i32, left: i32, other: i32, right: i32): void {
  copy(row, receivedRow, gap);
  store<u8>(row + gap, 2 * left);
  copy(row + gap + 1, receivedRow + gap, other - gap);
  store<u8>(row + other + 1, 2 * right);
  copy(row + other + 2, receivedRow + other, kept - other);
}

function isListed(index: i32, length: i32): bool {
  for (let i = 0; i < index; i++) if (areEqual(firstRow(i), firstRow(index), length)) return true;
  return false;
}
