// With U known, locates the two bursts and mends them: by the fold if they lie in one interval, else by f.
import { commonPrefix, copy } from '../bases';
import { restoreRow } from './dvt';
import { receivedRow } from './first-row';
import { Sketch, SketchShape } from './sketch';

/** The up to four runs that the bursts may have touched: their columns, and then their φ. */
const starts = new StaticArray<i32>(4);
const ends = new StaticArray<i32>(4);
const phis = new StaticArray<i64>(4);

/** Writes the body that lost two bursts to become `received`. The caller checks it against the whole sketch. */
export function recoverBody(body: usize, received: usize, row: usize, stored: Sketch, scratch: Sketch): bool {
  const b = stored.shape.rows;
  const m = stored.shape.columns;
  // Matching greedily from the left puts both deletions as far right as they go, and the other way round.
  const lastFirst = commonPrefix(row, receivedRow, m - 2);
  const lastSecond =
    lastFirst + 1 + commonPrefix(row + lastFirst + 1, receivedRow + lastFirst, m - 2 - lastFirst);
  let firstSecond = lastSecond;
  while (firstSecond > 1 && load<u8>(row + firstSecond) == load<u8>(receivedRow + firstSecond - 2))
    firstSecond--;
  let firstFirst = min(lastFirst, firstSecond - 1);
  while (firstFirst > 0 && load<u8>(row + firstFirst) == load<u8>(receivedRow + firstFirst - 1)) firstFirst--;

  const from = b > 1 ? max(0, firstFirst - 1) : firstFirst;
  const to = lastSecond + 1;
  copy(body, received, from * b);
  copy(body + to * b, received + (to - 2) * b, (m - to) * b);
  if ((to - from) * b <= stored.shape.period) {
    fillInterval(body, row, from, to, stored, scratch);
    return true;
  }
  starts[1] = runStart(row, lastFirst);
  ends[1] = lastFirst + 1;
  starts[3] = runStart(row, lastSecond);
  ends[3] = to;
  if (ends[1] >= starts[3] || load<u8>(row + lastFirst) == load<u8>(row + lastFirst + 1)) return false;
  return mendRuns(body, received, row, stored, scratch);
}

function runStart(row: usize, column: i32): i32 {
  while (column > 0 && load<u8>(row + column - 1) == load<u8>(row + column)) column--;
  return column;
}

/** Leaves only U in these columns. */
function blank(body: usize, row: usize, from: i32, to: i32, b: i32): void {
  for (let column = from; column < to; column++) {
    store<u8>(body + column * b, load<u8>(row + column));
    for (let i = 1; i < b; i++) store<u8>(body + column * b + i, 0);
  }
}

function fillInterval(body: usize, row: usize, from: i32, to: i32, stored: Sketch, scratch: Sketch): void {
  const b = stored.shape.rows;
  blank(body, row, from, to, b);
  scratch.measureFold(body);
  for (let i = from * b; i < to * b; i++) {
    const place = i % stored.shape.period;
    store<u8>(body + i, load<u8>(body + i) ^ load<u8>(stored.fold + place) ^ load<u8>(scratch.fold + place));
  }
}

function mendRuns(body: usize, received: usize, row: usize, stored: Sketch, scratch: Sketch): bool {
  const shape = stored.shape;
  const b = shape.rows;
  for (let i = 0; i < 4; i += 2) {
    // A burst may start in the last column of the run before.
    ends[i] = starts[i + 1];
    starts[i] = b > 1 && ends[i] > 0 ? runStart(row, ends[i] - 1) : ends[i];
  }
  if (starts[2] < ends[1]) return false;
  copy(body + ends[1] * b, received + (ends[1] - 1) * b, (starts[2] - ends[1]) * b);
  for (let i = 0; i < 4; i++) blank(body, row, starts[i], ends[i], b);

  // A blank run has φ = 0, so what f now lacks is the share of the lost runs.
  scratch.measureRuns(body);
  const first = 1 + countChanges(row, 0, starts[1]);
  const second = first + countChanges(row, starts[1], starts[3]);
  if (b > 1) solveTwoPairs(stored, scratch, first, second);
  else solveTwoRuns(stored, scratch, first, second);

  for (let i = 0; i < 4; i++) {
    const length = ends[i] - starts[i];
    if (length == 0) continue;
    const run = body + starts[i] * b;
    if (!restoreRun(run, received + (starts[i] - (i >> 1)) * b, length, phis[i], shape)) return false;
    for (let column = starts[i]; column < ends[i]; column++) {
      store<u8>(body + column * b, load<u8>(body + column * b) | load<u8>(row + column));
    }
  }
  return true;
}

function countChanges(row: usize, from: i32, to: i32): i32 {
  let twice = 0;
  for (let i = from; i < to; i++) twice += load<u8>(row + i) ^ load<u8>(row + i, 1);
  return twice >> 1;
}

function lack(stored: u64, known: u64, modulus: u64): i64 {
  return i64((stored + modulus - known) % modulus);
}

/** The two-burst erasure code, for entries first − 1, first, second − 1 and second. */
function solveTwoPairs(stored: Sketch, known: Sketch, first: i32, second: i32): void {
  const shape = stored.shape;
  const evenSum = lack(stored.even, known.even, 2 * shape.phiLimit);
  const oddSum = lack(stored.odd, known.odd, 2 * shape.phiLimit);
  const modulus = i64(shape.weightedModulus);
  const oddFactor = 2 * i64(shape.phiLimit) - 1;
  const evenGap = i64((second >> 1) - (first >> 1));
  const oddGap = i64(((second - 1) >> 1) - ((first - 1) >> 1));
  const ifAllSecond = i64((second >> 1) + 1) * evenSum + oddFactor * i64((second + 1) >> 1) * oddSum;
  const excess = (ifAllSecond + modulus - lack(stored.weighted, known.weighted, modulus)) % modulus;
  const firstEven = (excess % (oddFactor * oddGap)) / evenGap;
  const firstOdd = excess / (oddFactor * oddGap);
  phis[first & 1] = firstOdd;
  phis[~first & 1] = firstEven;
  phis[2 + (second & 1)] = oddSum - firstOdd;
  phis[2 + (~second & 1)] = evenSum - firstEven;
}

/** For b = 1: f₀ gives the sum of the two φ, and f₁ the one split of it that fits. */
function solveTwoRuns(stored: Sketch, known: Sketch, first: i32, second: i32): void {
  const sum = i32(lack(stored.even, known.even, 2 * stored.shape.phiLimit));
  const prime = i32(stored.shape.weightedModulus);
  const weighted = i32(lack(stored.weighted, known.weighted, prime));
  let phi = min(sum, i32(stored.shape.phiLimit) - 1);
  while (phi >= 0 && (first * phi + second * (sum - phi)) % prime != weighted) phi--;
  phis[1] = phi;
  phis[3] = sum - phi;
}

function restoreRun(run: usize, short: usize, length: i32, phi: i64, shape: SketchShape): bool {
  if (phi < 0 || phi >= i64(shape.phiLimit) || length > shape.longestRun) return false;
  for (let row = shape.rows - 1, rest = i32(phi); row >= 0; row--) {
    const top = row == 0 ? 1 : 3;
    const modulus = (top + 1) * shape.longestRun;
    if (!restoreRow(run + row, short + row, shape.rows, length, top, rest % modulus, modulus)) return false;
    rest /= modulus;
  }
  return true;
}
