// The tuned sketch of src/codes for q = 4: η, f and the fold, and their packing into bits.
import { copy } from '../bases';
import { allocate } from '../memory';
import { appendBits, bitsBelow, readBits } from './bits';
import { ROOM } from './code';
import { allocateTable } from './tables';

export const FOLD_ROOM: i32 = 192;
/** No row of a run has a larger DVT before its modulus. */
const LARGEST_DVT: i32 = 1023;

const padded = memory.data(ROOM + 2 * FOLD_ROOM, 16);
const runSums = memory.data(ROOM * 8, 16);

/** The sizes that follow from b rows, m columns and the window W. */
export class SketchShape {
  readonly longestRun: i32;
  /** Bases in one period of the fold. */
  readonly period: i32;
  /** N: a run's φ is below this. */
  readonly phiLimit: u64;
  readonly weightedModulus: u64;
  /** A row's share of φ, for each value of its DVT. */
  readonly phiShares: usize;

  constructor(
    readonly rows: i32,
    readonly columns: i32,
    readonly window: i32,
  ) {
    let place = 1;
    for (let row = 0; row < rows; row++) place *= dvtModulus(row, window);
    this.longestRun = window - 2;
    this.period = (2 * window - 1) * rows;
    this.phiLimit = place;
    this.phiShares = phiSharesOf(rows, window);
    this.weightedModulus =
      rows > 1 ? u64(columns + 2) * u64(place) * u64(place) : leastPrime(max(columns, place));
  }

  get etaBits(): i32 {
    const m = u64(this.columns);
    return bitsBelow(9 * (2 * m + 1) * m * m * (4 * m + 1));
  }

  get sumBits(): i32 {
    return bitsBelow(2 * this.phiLimit * (this.rows > 1 ? 2 * this.phiLimit : 1));
  }

  /** The fold leaves out row 1's u bits unless η needs them as its local part. */
  get firstRowMask(): i32 {
    return this.window >= 12 ? 3 : 1;
  }
}

function dvtModulus(row: i32, window: i32): i32 {
  return (row == 0 ? 2 : 4) * (window - 2);
}

const phiShareTables = new Map<i32, usize>();

function phiSharesOf(rows: i32, window: i32): usize {
  const key = window * 8 + rows;
  if (phiShareTables.has(key)) return phiShareTables.get(key);
  const shares = allocateTable(4 * (LARGEST_DVT + 1) * 4);
  for (let row = rows - 1, place = 1; row >= 0; place *= dvtModulus(row--, window)) {
    for (let sum = 0; sum <= LARGEST_DVT; sum++)
      store<i32>(shares + row * 4096 + sum * 4, (sum % dvtModulus(row, window)) * place);
  }
  phiShareTables.set(key, shares);
  return shares;
}

function leastPrime(from: i32): i32 {
  for (let divisor = 2; divisor * divisor <= from; divisor++)
    if (from % divisor == 0) return leastPrime(from + 1);
  return from;
}

export class Sketch {
  ones: i32 = 0;
  halfRuns: i32 = 0;
  firstMoment: i32 = 0;
  secondMoment: i32 = 0;
  rankSum: i32 = 0;
  /** f: the sums of φ over even and odd runs, and the weighted sum. With one row, `even` sums all runs. */
  even: u64 = 0;
  odd: u64 = 0;
  weighted: u64 = 0;
  readonly fold: usize = allocate(FOLD_ROOM);

  constructor(readonly shape: SketchShape) {}

  measure(body: usize): void {
    this.measureEta(body, this.shape.rows);
    this.measureRuns(body);
    this.measureFold(body);
  }

  /** Of the u bits of every `stride`th base. */
  measureEta(row: usize, stride: i32): void {
    const m = this.shape.columns;
    // From the right, so that repeated running sums give the moments, and changes are weighed by what follows.
    let ones = 0;
    let first = 0;
    let second = 0;
    let changes = 0;
    let rankSum = 0;
    const last = i32(load<u8>(row + (m - 1) * stride)) >> 1;
    let bit = last;
    for (let i = 1, at = row + (m - 2) * stride; i < m; i++, at -= stride) {
      const previous = i32(load<u8>(at)) >> 1;
      second += first;
      first += ones += bit;
      changes += bit ^ previous;
      rankSum += i & -(bit ^ previous);
      bit = previous;
    }
    second += first;
    first += ones += bit;
    this.ones = ones % 3;
    this.halfRuns = ((changes + bit - last) >> 1) % 3;
    this.firstMoment = first % (2 * m + 1);
    this.secondMoment = second % (m * m);
    this.rankSum = (rankSum + bit * m) % (4 * m + 1);
  }

  measureRuns(body: usize): void {
    const shape = this.shape;
    const runs = sumRuns(body, shape.rows, shape.columns);
    const shares = shape.phiShares;
    // Entry 0 is a dummy, so the first run is odd.
    let even: u64 = 0;
    let odd: u64 = 0;
    let evenWeighted: u64 = 0;
    let oddWeighted: u64 = 0;
    store<u64>(runSums + runs * 8, 0);
    for (let i = 0; 2 * i < runs; i++) {
      const oddPhi = phiOf(load<u64>(runSums + i * 16), shares);
      const evenPhi = phiOf(load<u64>(runSums + i * 16, 8), shares);
      odd += oddPhi;
      even += evenPhi;
      oddWeighted += u64(i + 1) * oddPhi;
      evenWeighted += u64(i + 2) * evenPhi;
    }
    const modulus = 2 * shape.phiLimit;
    if (shape.rows > 1) {
      this.even = even % modulus;
      this.odd = odd % modulus;
      this.weighted = (evenWeighted + (modulus - 1) * oddWeighted) % shape.weightedModulus;
    } else {
      this.even = (even + odd) % modulus;
      this.weighted = (2 * (oddWeighted + evenWeighted - even) - odd) % shape.weightedModulus;
    }
  }

  measureFold(body: usize): void {
    const shape = this.shape;
    const length = shape.rows * shape.columns;
    const period = shape.period;
    copy(padded, body, length);
    for (let i = 0; i < period + 16; i += 16) v128.store(padded + length + i, i8x16.splat(0));
    for (let i = 0; i < period; i += 16) {
      let sum = i8x16.splat(0);
      for (let at = i; at < length; at += period) sum = v128.xor(sum, v128.load(padded + at));
      v128.store(this.fold + i, sum);
    }
    if (shape.firstRowMask == 3) return;
    for (let i = 0; i < period; i += shape.rows) store<u8>(this.fold + i, load<u8>(this.fold + i) & 1);
  }

  hasEtaOf(other: Sketch): bool {
    return (
      this.ones == other.ones &&
      this.halfRuns == other.halfRuns &&
      this.firstMoment == other.firstMoment &&
      this.secondMoment == other.secondMoment &&
      this.rankSum == other.rankSum
    );
  }

  /** Returns the bit after the last. */
  write(bits: usize, at: i32): i32 {
    const shape = this.shape;
    const m = u64(shape.columns);
    const counts = u64(this.ones * 3 + this.halfRuns);
    const moments = (counts * (2 * m + 1) + u64(this.firstMoment)) * m * m + u64(this.secondMoment);
    appendBits(bits, at, shape.etaBits, moments * (4 * m + 1) + u64(this.rankSum));
    at += shape.etaBits;
    appendBits(bits, at, shape.sumBits, this.odd * 2 * shape.phiLimit + this.even);
    at += shape.sumBits;
    appendBits(bits, at, bitsBelow(shape.weightedModulus), this.weighted);
    at += bitsBelow(shape.weightedModulus);

    const rows = shape.rows;
    const columnBits = 2 * rows - (shape.firstRowMask == 3 ? 0 : 1);
    let held: u64 = 0;
    let heldBits = 0;
    for (let column = this.fold, end = column + shape.period; column < end; column += rows) {
      // The product gathers four 2-bit symbols in its top byte, the first highest.
      const gathered: u32 = (load<u32>(column) & 0x03030303) * 0x40100401;
      held = (held << columnBits) | u64(gathered >> (32 - 2 * rows));
      heldBits += columnBits;
      if (heldBits <= 48 && column + rows < end) continue;
      appendBits(bits, at, heldBits, held);
      at += heldBits;
      held = 0;
      heldBits = 0;
    }
    return at;
  }

  /** False if a field is out of its range. */
  read(bits: usize, at: i32): bool {
    const shape = this.shape;
    const m = u64(shape.columns);
    let eta = readBits(bits, at, shape.etaBits);
    at += shape.etaBits;
    this.rankSum = i32(eta % (4 * m + 1));
    eta /= 4 * m + 1;
    this.secondMoment = i32(eta % (m * m));
    eta /= m * m;
    this.firstMoment = i32(eta % (2 * m + 1));
    eta /= 2 * m + 1;
    this.halfRuns = i32(eta) % 3;
    this.ones = i32(eta) / 3;
    const sums = readBits(bits, at, shape.sumBits);
    at += shape.sumBits;
    this.even = sums % (2 * shape.phiLimit);
    this.odd = sums / (2 * shape.phiLimit);
    this.weighted = readBits(bits, at, bitsBelow(shape.weightedModulus));
    at += bitsBelow(shape.weightedModulus);

    const rows = shape.rows;
    const columnBits = 2 * rows - (shape.firstRowMask == 3 ? 0 : 1);
    for (
      let column = this.fold, end = column + shape.period;
      column < end;
      column += rows, at += columnBits
    ) {
      const packed = u32(readBits(bits, at, columnBits)) << (8 - 2 * rows);
      store<u32>(column, ((packed >> 6) | (packed << 4) | (packed << 14) | (packed << 24)) & 0x03030303);
    }
    const oddLimit = rows > 1 ? 2 * shape.phiLimit : 1;
    return this.ones < 3 && this.odd < oddLimit && this.weighted < shape.weightedModulus;
  }
}

/** Writes each run's DVTs, a row to 16 bits, with no branch on where runs end. Returns the number of runs. */
function sumRuns(body: usize, rows: i32, columns: i32): i32 {
  const tops = i16x8(1, 3, 3, 3, 0, 0, 0, 0);
  const one = i16x8.splat(1);
  let sums = i16x8.splat(0);
  let weight = one;
  let to = runSums;
  let column = v128.load8x8_u(body);
  for (const end = body + (columns - 1) * rows; body < end; body += rows) {
    const next = v128.load8x8_u(body + rows);
    const change = (i32(load<u8>(body)) ^ i32(load<u8>(body + rows))) >> 1;
    const goesOn = i16x8.splat(i16(change - 1));
    sums = i16x8.add(sums, i16x8.mul(weight, v128.and(i16x8.sub(column, v128.and(next, goesOn)), tops)));
    v128.store64_lane(to, sums, 0);
    to += change * 8;
    sums = v128.and(sums, goesOn);
    weight = i16x8.add(v128.and(weight, goesOn), one);
    column = next;
  }
  v128.store64_lane(to, i16x8.add(sums, i16x8.mul(weight, v128.and(column, tops))), 0);
  return i32((to - runSums) >> 3) + 1;
}

/** The shares of rows that do not exist are all 0. The masks keep an irregular word inside the table. */
function phiOf(sums: u64, shares: usize): u64 {
  return (
    load<u32>(shares + (i32(sums) & LARGEST_DVT) * 4) +
    load<u32>(shares + (i32(sums >> 16) & LARGEST_DVT) * 4, 4096) +
    load<u32>(shares + (i32(sums >> 32) & LARGEST_DVT) * 4, 8192) +
    load<u32>(shares + (i32(sums >> 48) & LARGEST_DVT) * 4, 12288)
  );
}
