// Rebuilds U, the u bits of row 1, from η and what two deletions left of it, in linear time.
import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { ROOM } from './code';
import { Sketch } from './sketch';

/** Far more than ever share the five sums. */
const MOST_ROWS: i32 = 16;

/** Bits are held as 0 and 2, like the bases A and G. */
export const receivedRow = allocate(ROOM);
const rows = allocate((MOST_ROWS + 1) * ROOM);

/** For each gap of the received row: the ones after it, and the sum of their positions. */
const onesAfter = new StaticArray<i32>(ROOM);
const positionsAfter = new StaticArray<i32>(ROOM);
/** For a 0 and for a 1: the last gap at which inserting it adds a given amount to the first moment. */
const gapAdding = new StaticArray<i32>(2 * ROOM);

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
  onesAfter[kept] = 0;
  positionsAfter[kept] = 0;
  for (let gap = kept - 1; gap >= 0; gap--) {
    const bit = i32(load<u8>(received + gap * stride)) >> 1;
    store<u8>(receivedRow + gap, 2 * bit);
    onesAfter[gap] = ones += bit;
    positionsAfter[gap] = first += (gap + 1) & -bit;
    second += ((gap * (gap + 1)) >> 1) & -bit;
  }
  for (let gap = 0; gap <= kept; gap++) {
    gapAdding[onesAfter[gap]] = gap;
    gapAdding[ROOM + onesAfter[gap] + gap - ones] = gap;
  }
  // Two insertions add less than either modulus, so these differences are exact.
  const firstGain = (stored.firstMoment + 2 * m + 1 - (first % (2 * m + 1))) % (2 * m + 1);
  const secondGain = (stored.secondMoment + m * m - (second % (m * m))) % (m * m);
  const lostOnes = (stored.ones + 3 - (ones % 3)) % 3;

  let count = 0;
  for (let left = max(0, lostOnes - 1); left <= min(1, lostOnes); left++) {
    const right = lostOnes - left;
    const mostGain = u32(right ? kept - ones : ones);
    const wanted = firstGain - left - right * (ones + 2);
    for (let gap = 0; gap <= kept; gap++) {
      // The first moment fixes the right insertion for each left one; the second moment tests the pair.
      const gain = wanted - onesAfter[gap] - (gap & -left);
      if (u32(gain) > mostGain) continue;
      const other = gapAdding[right * ROOM + gain];
      const inserted = ((gap * (gap + 1)) & -left) + (((other + 1) * (other + 2)) & -right);
      const added = positionsAfter[gap] + positionsAfter[other] + onesAfter[other] + (inserted >> 1);
      if (added != secondGain || other < gap) continue;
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
