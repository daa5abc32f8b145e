// Finds unknown u bits of row 1 from η. Its count and moments are sums over the bits, so two halves meet in the middle.
import { allocate } from '../../memory';
import { Sketch } from '../sketch';
import { spend } from './allowance';

export const MOST_ROW_BITS: i32 = 24;
const HALF_ROOM: i32 = 1 << (MOST_ROW_BITS >> 1);
/** Far more than share the five sums in a regular row. */
const MOST_SOLUTIONS: i32 = 64;

/** For each choice of a half's bits, 16 bytes: their count, their two moments, and the next in a chain. */
const lefts = allocate(HALF_ROOM * 16);
const rights = allocate(HALF_ROOM * 16);
const chains = allocate(HALF_ROOM * 4);

export const rowSolutions = new StaticArray<i32>(MOST_SOLUTIONS);

export function setRowBits(body: usize, positions: StaticArray<i32>, count: i32, bits: i32): void {
  for (let i = 0; i < count; i++) {
    const at = body + positions[i];
    store<u8>(at, (i32(load<u8>(at)) & 1) | (((bits >> i) & 1) << 1));
  }
}

/** Lists the values of the u bits at these positions that give the stored η, and returns their number. */
export function solveRowBits(
  body: usize,
  positions: StaticArray<i32>,
  count: i32,
  stored: Sketch,
  scratch: Sketch,
): i32 {
  const rows = stored.shape.rows;
  const m = stored.shape.columns;
  const moduli = i32x4(3, 2 * m + 1, m * m, 1);
  setRowBits(body, positions, count, 0);
  scratch.measureEta(body, rows);
  const half = count >> 1;
  // The left half starts from what is known, and the right half counts down from what is stored.
  v128.store(lefts, i32x4(scratch.ones, scratch.firstMoment, scratch.secondMoment, 0));
  v128.store(rights, i32x4(stored.ones, stored.firstMoment, stored.secondMoment, 0));
  for (let i = 0; i < count; i++) {
    const column = positions[i] / rows + 1;
    const term = i32x4(1, column, (column * (column - 1)) >> 1, 0);
    if (i < half) double(lefts, 1 << i, term, moduli);
    else double(rights, 1 << (i - half), i32x4.sub(moduli, term), moduli);
  }
  memory.fill(chains, 0, 4 << half);
  for (let left = lefts; left < lefts + (16 << half); left += 16) {
    store<usize>(left, load<usize>(chainOf(left, half)), 12);
    store<usize>(chainOf(left, half), left);
  }
  spend(2 * m + (20 << (count - half)));

  let found = 0;
  for (let right = rights; right < rights + (16 << (count - half)); right += 16) {
    for (let left = load<usize>(chainOf(right, half)); left; left = load<usize>(left, 12)) {
      if (load<u64>(left) != load<u64>(right) || load<i32>(left, 8) != load<i32>(right, 8)) continue;
      const bits = i32(((left - lefts) >> 4) | (((right - rights) >> 4) << half));
      setRowBits(body, positions, count, bits);
      scratch.measureEta(body, rows);
      spend(2 * m);
      if (scratch.hasEtaOf(stored) && found < MOST_SOLUTIONS) rowSolutions[found++] = bits;
    }
  }
  return found;
}

/** Follows a list of sums with the same, plus a term. */
function double(sums: usize, count: i32, term: v128, moduli: v128): void {
  for (let at = sums; at < sums + count * 16; at += 16) {
    const sum = i32x4.add(v128.load(at), term);
    v128.store(at + count * 16, i32x4.min_u(sum, i32x4.sub(sum, moduli)));
  }
}

function chainOf(sums: usize, bits: i32): usize {
  const hash = (load<u32>(sums, 8) * 0x9e3779b1 + load<u32>(sums, 4) * 0x85ebca6b) >> 20;
  return chains + (hash & ((1 << bits) - 1)) * 4;
}
