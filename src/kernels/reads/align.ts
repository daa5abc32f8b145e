// Myers's bit-parallel edit distance, in a band. All of the read is aligned; the draft's ends are free.
import { firstLanes } from '../bases';
import { allocate } from '../memory';

/** No read or draft is longer. */
export const ROOM: i32 = 3072;

/** The steps of a path: what became of a base of the draft, or a base that only the read has. */
export const MATCH: i32 = 0;
export const SUBSTITUTION: i32 = 1;
export const DELETION: i32 = 2;
export const INSERTION: i32 = 3;

/** For each 64 bases of the read and each column: the diagonal, vertical and horizontal steps that are best. */
const cells = allocate((ROOM / 64) * ROOM * 24);
/** The change along the row between two words: bit 0 for a rise, bit 1 for a fall. */
const carries = allocate(ROOM);
/** For each base, a bit for each place where the read has it. The places around the read match every base. */
const PLANE_BYTES: i32 = 512;
const planes = allocate(5 * PLANE_BYTES) + 16;
/** The rows that one unaligned load is sure to hold. */
const SLANTED_ROWS: i32 = 57;

/** How far the band reaches to the left and right of the diagonal. */
let leftReach = 0;
let rightReach = 0;
let columns = 0;
/** After `alignWhole`, a column is one word, whose bit 0 is this many rows below the diagonal. */
let isSlanted = false;
let slant = 0;
/** The part of the draft that the last alignment covers. The start is known after `trace`. */
export let alignedStart = 0;
export let alignedEnd = 0;

/** Two unrelated strings are about half their length apart, and hardly ever this near. */
export function areRelated(distance: i32, length: i32): bool {
  return f32(distance) <= 0.5 * f32(length) - 1.4 * Mathf.sqrt(f32(length));
}

function firstColumn(word: i32): i32 {
  return min(columns, max(0, 64 * word - leftReach));
}

function lastColumn(word: i32): i32 {
  return min(columns, 64 * word + 64 + rightReach);
}

function writePlanes(read: usize, m: i32): void {
  for (let base = 0; base < 4; base++) store<u64>(planes + base * PLANE_BYTES - 8, -1);
  for (let i = 0; i < m + 80; i += 16) {
    const bases = v128.load(read + min(i, m));
    const beyond = ~firstLanes(max(0, m - i));
    const at = planes + (i >> 3);
    store<u16>(at, i8x16.bitmask(i8x16.eq(bases, i8x16.splat(0))) | beyond);
    store<u16>(at, i8x16.bitmask(i8x16.eq(bases, i8x16.splat(1))) | beyond, PLANE_BYTES);
    store<u16>(at, i8x16.bitmask(i8x16.eq(bases, i8x16.splat(2))) | beyond, 2 * PLANE_BYTES);
    store<u16>(at, i8x16.bitmask(i8x16.eq(bases, i8x16.splat(3))) | beyond, 3 * PLANE_BYTES);
  }
}

export function align(read: usize, m: i32, draft: usize, n: i32): i32 {
  const drift = 20 + (m >> 5);
  leftReach = drift + max(0, m - n);
  rightReach = drift + max(0, n - m);
  columns = n;
  isSlanted = false;
  writePlanes(read, m);
  memory.fill(carries, 0, n);
  let score = 0;
  let best = 0;
  alignedEnd = 0;
  for (let word = 0, filled = n; 64 * word < m; word++) {
    const rows = min(64, m - 64 * word);
    const from = firstColumn(word);
    const to = lastColumn(word);
    for (let j = filled; j < to; j++) store<u8>(carries + j, 1);
    filled = to;
    sweep(cells + (word * n + from) * 24, planes + 8 * word, draft, from, to, rows - 1);

    score += rows;
    const isLast = 64 * word + rows == m;
    best = score;
    alignedEnd = from;
    for (let j = from, end = isLast ? to : firstColumn(word + 1); j < end; j++) {
      const carry = i32(load<u8>(carries + j));
      score += (carry & 1) - (carry >> 1);
      if (score > best) continue;
      best = score;
      alignedEnd = j + 1;
    }
  }
  return best;
}

function sweep(cell: usize, matches: usize, draft: usize, from: i32, to: i32, lastRow: u64): void {
  let rising: u64 = u64.MAX_VALUE;
  let falling: u64 = 0;
  for (let j = from; j < to; j++, cell += 24) {
    const carry: u64 = load<u8>(carries + j);
    const equal = load<u64>(matches + i32(load<u8>(draft + j)) * PLANE_BYTES) | (carry >> 1);
    const level = (((equal & rising) + rising) ^ rising) | equal | falling;
    const up = falling | ~(level | rising);
    const down = rising & level;
    store<u8>(carries + j, i32((up >> lastRow) & 1) | (i32((down >> lastRow) & 1) << 1));
    const upBelow = (up << 1) | (carry & 1);
    rising = (down << 1) | (carry >> 1) | ~(level | upBelow);
    falling = upBelow & level;
    store<u64>(cell, level);
    store<u64>(cell, rising, 8);
    store<u64>(cell, up, 16);
  }
}

/**
 * Like `align`, but several times as fast for a read of about the draft's length, by Hyyrö's band of one word that
 * slides down the diagonal.
 */
export function alignWhole(read: usize, m: i32, draft: usize, n: i32): i32 {
  if (abs(m - n) + 16 + (m >> 4) > SLANTED_ROWS) return align(read, m, draft, n);
  const origin = (SLANTED_ROWS - (m - n)) >> 1;
  isSlanted = true;
  slant = -origin;
  writePlanes(read, m);
  let rising: u64 = u64.MAX_VALUE << origin;
  let falling: u64 = 0;
  const originBit = u64(1) << origin;
  let kept = 0;
  const rows = planes - 8;
  for (let row = 64 - origin, cell = cells, end = draft + n; draft < end; row++, draft++, cell += 24) {
    const equal = load<u64>(rows + i32(load<u8>(draft)) * PLANE_BYTES + (row >> 3)) >> (row & 7);
    const level = (((equal & rising) + rising) ^ rising) | equal | falling;
    const up = falling | ~(level | rising);
    rising = (rising & level) | ~((level >> 1) | up);
    falling = (level >> 1) & up;
    kept += i32((level & originBit) != 0);
    store<u64>(cell, level);
    store<u64>(cell, rising << 1, 8);
    store<u64>(cell, up, 16);
  }
  // The rows past the read's end are free, so the last column holds the cost of ending at each of the last bases.
  const top = n - kept - riseOver(rising, falling, origin);
  const last = origin + m - n;
  let best = top + riseOver(rising, falling, last);
  alignedEnd = n;
  for (let falls = (falling >> last) << last; falls; falls &= falls - 1) {
    const row = i32(ctz(falls)) + 1;
    const score = top + riseOver(rising, falling, row);
    if (score >= best || row - last > n || row >= SLANTED_ROWS) continue;
    best = score;
    alignedEnd = n - (row - last);
  }
  return best;
}

function riseOver(rising: u64, falling: u64, rows: i32): i32 {
  const mask = (u64(1) << rows) - 1;
  return i32(popcnt(rising & mask) - popcnt(falling & mask));
}

/** Writes the last alignment's steps, from its end to its start, and up to 15 bytes of waste. Returns their number. Gaps go far left. */
export function trace(read: usize, m: i32, draft: usize, steps: usize): i32 {
  let count = 0;
  let j = alignedEnd;
  for (let i = m, step = MATCH; i > 0;) {
    const word = isSlanted ? 0 : (i - 1) >> 6;
    const row = isSlanted ? i - j - slant : i - 1;
    const bit = u64(1) << row;
    const cell = cells + (word * columns + j - 1) * 24;
    if (isSlanted ? j == 0 || row > 63 : j <= firstColumn(word)) step = INSERTION;
    else if (isSlanted ? row < 0 : j > lastColumn(word)) step = DELETION;
    // An open gap goes on where it can, so that a burst stays in one piece.
    else if (step == DELETION && load<u64>(cell, 16) & bit) step = DELETION;
    else if (step == INSERTION && load<u64>(cell, 8) & bit) step = INSERTION;
    else if (load<u8>(read + i - 1) == load<u8>(draft + j - 1)) step = MATCH;
    else if (!(load<u64>(cell) & bit)) step = SUBSTITUTION;
    else step = load<u64>(cell, 8) & bit ? INSERTION : DELETION;

    if (step == MATCH) {
      const run = commonSuffix(read + i, draft + j, min(i, j));
      for (let k = 0; k < run; k += 16) v128.store(steps + count + k, i8x16.splat(i8(MATCH)));
      count += run;
      i -= run;
      j -= run;
    } else {
      store<u8>(steps + count++, step);
      i -= i32(step != DELETION);
      j -= i32(step != INSERTION);
    }
  }
  alignedStart = j;
  return count;
}

/** How many bases agree just before two addresses, up to `limit`. */
function commonSuffix(a: usize, b: usize, limit: i32): i32 {
  for (let i = 0; i < limit; i += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a - i - 16), v128.load(b - i - 16)));
    if (differing) return min(limit, i + clz(differing) - 16);
  }
  return limit;
}
