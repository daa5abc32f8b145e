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
const matches = allocate(5 * 8);

/** How far the band reaches to the left and right of the diagonal. */
let leftReach = 0;
let rightReach = 0;
let columns = 0;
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

function findMatches(read: usize, length: i32): void {
  for (let i = 0; i < 64; i += 16) {
    const bases = v128.load(read + i);
    const present = firstLanes(max(0, length - i));
    for (let base = 0; base < 4; base++) {
      store<u16>(
        matches + base * 8 + (i >> 3),
        i8x16.bitmask(i8x16.eq(bases, i8x16.splat(i8(base)))) & present,
      );
    }
  }
}

export function align(read: usize, m: i32, draft: usize, n: i32): i32 {
  const drift = 20 + (m >> 5);
  leftReach = drift + max(0, m - n);
  rightReach = drift + max(0, n - m);
  columns = n;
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
    findMatches(read + 64 * word, rows);
    sweep(cells + (word * n + from) * 24, draft, from, to, rows - 1);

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

function sweep(cell: usize, draft: usize, from: i32, to: i32, lastRow: u64): void {
  let rising: u64 = u64.MAX_VALUE;
  let falling: u64 = 0;
  for (let j = from; j < to; j++, cell += 24) {
    const carry: u64 = load<u8>(carries + j);
    const equal = load<u64>(matches + i32(load<u8>(draft + j)) * 8) | (carry >> 1);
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

/** Writes the last alignment's steps, from its end to its start, and returns their number. Gaps go far left. */
export function trace(read: usize, m: i32, draft: usize, steps: usize): i32 {
  let count = 0;
  let j = alignedEnd;
  for (let i = m, step = MATCH; i > 0; count++) {
    const word = (i - 1) >> 6;
    const bit = u64(1) << (i - 1);
    const cell = cells + (word * columns + j - 1) * 24;
    if (j <= firstColumn(word)) step = INSERTION;
    else if (j > lastColumn(word)) step = DELETION;
    // An open gap goes on where it can, so that a burst stays in one piece.
    else if (step == DELETION && load<u64>(cell, 16) & bit) step = DELETION;
    else if (step == INSERTION && load<u64>(cell, 8) & bit) step = INSERTION;
    else if (load<u8>(read + i - 1) == load<u8>(draft + j - 1)) step = MATCH;
    else if (!(load<u64>(cell) & bit)) step = SUBSTITUTION;
    else step = load<u64>(cell, 8) & bit ? INSERTION : DELETION;
    store<u8>(steps + count, step);
    i -= i32(step != DELETION);
    j -= i32(step != INSERTION);
  }
  alignedStart = j;
  return count;
}
