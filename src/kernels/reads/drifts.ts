// A path takes one option of each window. Its drift is how far it is ahead of the path of best options, and its odds
// are against that path. Drifts are kept as indices, with DRIFT_ZERO for none.
import { allocate } from '../memory';
import { MOST_WINDOWS, windows } from './lattice';
import { LONGEST_OPTION } from './window';

export const DRIFTS: i32 = 48;
export const DRIFT_ZERO: i32 = 24;
/** Zeros on both sides of a row, for the drifts that an option would bring from out of range. */
const ROW_BYTES: i32 = 8 * (DRIFTS + LONGEST_OPTION + 1);

/** The drifts that the search at hand allows: an even number of them. */
export let leastDrift = 0;
export let driftCount = 0;

/** A number for each cut and drift. */
export function newTable(): usize {
  return allocate((MOST_WINDOWS + 2) * ROW_BYTES) + ROW_BYTES;
}

export function cellOf(table: usize, cut: i32, drift: i32): usize {
  return table + cut * ROW_BYTES + drift * 8;
}

export function clearRows(table: usize, from: i32, to: i32): void {
  memory.fill(cellOf(table, min(from, to), 0), 0, (abs(to - from) + 1) * ROW_BYTES);
}

/** Allows the drifts from none to that of the strand's end, and `reach` beyond. */
export function allowDrifts(last: i32, reach: i32): bool {
  leastDrift = max(0, min(last, DRIFT_ZERO) - reach) & ~1;
  driftCount = min(DRIFTS, (max(last, DRIFT_ZERO) + reach + 2) & ~1) - leastDrift;
  return u32(last) < u32(DRIFTS);
}

const byLength = new StaticArray<f64>(LONGEST_OPTION + 1);

/** Fills a table with the total odds of the ways from a drift at one cut to each cut up to another. */
export function sumWays(table: usize, from: i32, to: i32, drift: i32): void {
  const direction = to < from ? -1 : 1;
  clearRows(table, from, to);
  store<f64>(cellOf(table, from, drift), 1);
  for (let cut = from; cut != to; cut += direction) {
    const window = windows[min(cut, cut + direction)];
    let lengths: u32 = 0;
    for (let option = 0; option < window.count; option++) {
      byLength[window.lengthOf(option)] += window.weightOf(option);
      lengths |= 1 << window.lengthOf(option);
    }
    const row = cellOf(table, cut + direction, leastDrift);
    for (; lengths; lengths &= lengths - 1) {
      const length = ctz(lengths);
      const odds = f64x2.splat(byLength[length]);
      byLength[length] = 0;
      const source = cellOf(table, cut, leastDrift - direction * (length - window.lengthOf(0)));
      for (let at = 0; at < 8 * driftCount; at += 16) {
        v128.store(row + at, f64x2.add(v128.load(row + at), f64x2.mul(odds, v128.load(source + at))));
      }
    }
  }
}

/**
 * Goes back from cut `last`, whose row of `best` is given, to `first`. Writes the greatest product of a way's odds
 * and that row: to `best`, of all ways, and to `bestDetour`, of those that leave the best options somewhere.
 */
export function boundWays(best: usize, bestDetour: usize, first: i32, last: i32): void {
  const direction = last < first ? -1 : 1;
  for (let cut = last; cut != first; cut -= direction) {
    const window = windows[min(cut, cut - direction)];
    const row = cellOf(bestDetour, cut - direction, leastDrift);
    const later = cellOf(bestDetour, cut, leastDrift);
    for (let at = 0; at < 8 * driftCount; at += 16) v128.store(row + at, v128.load(later + at));
    for (let option = 1, lengths = 0; option < window.count; option++) {
      const length = window.lengthOf(option);
      if (lengths & (1 << length)) continue;
      lengths |= 1 << length;
      const odds = f64x2.splat(window.weightOf(option));
      const source = cellOf(best, cut, leastDrift + direction * (length - window.lengthOf(0)));
      for (let at = 0; at < 8 * driftCount; at += 16) {
        v128.store(row + at, f64x2.pmax(v128.load(row + at), f64x2.mul(odds, v128.load(source + at))));
      }
    }
    const straight = cellOf(best, last, leastDrift);
    const target = cellOf(best, cut - direction, leastDrift);
    for (let at = 0; at < 8 * driftCount; at += 16) {
      v128.store(target + at, f64x2.pmax(v128.load(row + at), v128.load(straight + at)));
    }
  }
}
