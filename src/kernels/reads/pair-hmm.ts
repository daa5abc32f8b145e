// The forward algorithm between a growing guess at one window of the strand and each read's piece of it. A column
// holds, for each piece, a band of cells that moves one place with each base, in three states: inside a deletion;
// in step; and just after a substitution or insertion. Lanes are neighbouring cells.
import {
  DELETION_AFTER_ERROR,
  DELETION_GOES_ON,
  INSERTION_AFTER_ERROR,
  INSERTION_GOES_ON,
  ratesAfter,
  SUBSTITUTION_AFTER_ERROR,
} from './model';
import {
  DELETION_FACTORS,
  INSERTION_FACTORS,
  INSERTS,
  MATCHES,
  pieceCount,
  pieces,
  PRESENT,
  ROW,
  SPARE_BYTES,
  SUBSTITUTES,
  SUBSTITUTION_FACTORS,
} from './pieces';

/** The chance that a piece says nothing about its window, which bounds the harm of a stray read. */
const OUTLIER: f32 = 1e-4;
const HIGHEST_RATE: f32 = 0.7;
/** For `foresee`: the rate of a deletion or a substitution, and of either just after an error. */
const ROUGH_RATE: f32 = 0.02;
const ROUGH_LATE_RATE: f32 = 0.25;

/** Writes the column of a guess from that of its first `length` bases. `history` ends with the new base. */
export function extend(parent: usize, length: i32, history: i32, column: usize): void {
  const base = history & 3;
  const context = ratesAfter(0, history >> 2) + 4 * base;
  const zero = f32x4.splat(0);
  const highest = f32x4.splat(HIGHEST_RATE);
  for (let k = 0; k < pieceCount; k++) {
    const piece = pieces[k];
    const model = piece.model;
    const rates = model + context;
    const band = piece.bandBytes;
    let entry = piece.table + 4 * length;
    parent += SPARE_BYTES;
    column += SPARE_BYTES;
    let openedBefore = zero;
    let insertedBefore = zero;
    for (const end = column + band; column < end; column += 16, parent += 16, entry += 16) {
      const emission = entry + base * ROW;
      const wasDeleting = v128.load(parent);
      const wasInStep = v128.load(parent + band);
      const wasAfterError = v128.load(parent + 2 * band);
      const deletion = f32x4.mul(v128.load32_splat(rates), v128.load(entry, DELETION_FACTORS));
      const dropped = f32x4.mul(wasInStep, f32x4.pmin(deletion, highest));
      const droppedLate = f32x4.add(
        f32x4.mul(wasAfterError, v128.load32_splat(model, DELETION_AFTER_ERROR)),
        f32x4.mul(wasDeleting, v128.load32_splat(model, DELETION_GOES_ON)),
      );
      // A deletion stays at its place, which is now a cell lower.
      v128.store(column - 4, f32x4.add(dropped, droppedLate));

      const calm = f32x4.sub(wasInStep, dropped);
      const shaken = f32x4.sub(f32x4.add(wasAfterError, wasDeleting), droppedLate);
      const substitution = f32x4.mul(v128.load32_splat(rates, 16), v128.load(entry, SUBSTITUTION_FACTORS));
      const changed = f32x4.add(
        f32x4.mul(calm, f32x4.pmin(substitution, highest)),
        f32x4.mul(shaken, v128.load32_splat(model, SUBSTITUTION_AFTER_ERROR)),
      );
      const matched = f32x4.mul(f32x4.sub(f32x4.add(calm, shaken), changed), v128.load(emission, MATCHES));
      const substituted = f32x4.mul(changed, v128.load(emission, SUBSTITUTES));

      const opening = f32x4.mul(matched, v128.load32_splat(rates, 32));
      const openingLate = f32x4.mul(substituted, v128.load32_splat(model, INSERTION_AFTER_ERROR));
      v128.store(column + band, f32x4.sub(matched, opening));
      const opened = f32x4.mul(
        f32x4.add(f32x4.mul(opening, v128.load(entry, INSERTION_FACTORS + 4)), openingLate),
        v128.load(emission, INSERTS + 4),
      );
      // Insertions go on from lane to lane: a prefix sum in two steps.
      const goesOn = v128.load32_splat(model, INSERTION_GOES_ON);
      let inserted = v128.shuffle<f32>(f32x4.add(openedBefore, insertedBefore), opened, 3, 4, 5, 6);
      inserted = f32x4.add(inserted, f32x4.mul(v128.shuffle<f32>(zero, inserted, 3, 4, 5, 6), goesOn));
      inserted = f32x4.add(
        inserted,
        f32x4.mul(v128.shuffle<f32>(zero, inserted, 2, 3, 4, 5), f32x4.mul(goesOn, goesOn)),
      );
      inserted = v128.and(inserted, v128.load(entry, PRESENT));
      openedBefore = opened;
      insertedBefore = f32x4.mul(inserted, goesOn);
      v128.store(
        column + 2 * band,
        f32x4.add(f32x4.sub(substituted, openingLate), f32x4.sub(inserted, insertedBefore)),
      );
    }
    store<f32>(column - 4, 0);
    parent += 2 * band;
    column += 2 * band;
  }
}

/** The sums of the lanes of four vectors. */
function sums(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  return f32x4.add(v128.shuffle<f32>(ab, cd, 0, 1, 4, 5), v128.shuffle<f32>(ab, cd, 2, 3, 6, 7));
}

/**
 * Roughly the log₂ likelihood, less a constant, that the window starts with a guess and then each base. It costs a
 * fraction of four columns, and only chooses which columns are worked out.
 */
export function foresee(column: usize, length: i32): v128 {
  const zero = f32x4.splat(0);
  let logs = i32x4.splat(0);
  for (let k = 0; k < pieceCount; k++) {
    const piece = pieces[k];
    const band = piece.bandBytes;
    let entry = piece.table + 4 * length;
    column += SPARE_BYTES;
    let a = zero;
    let c = zero;
    let g = zero;
    let t = zero;
    let erring = zero;
    for (const end = column + band; column < end; column += 16, entry += 16) {
      const deleting = v128.load(column);
      const inStep = v128.load(column + band);
      const afterError = v128.load(column + 2 * band);
      const shaken = f32x4.add(deleting, afterError);
      const rate = f32x4.add(
        f32x4.mul(v128.load(entry, DELETION_FACTORS), f32x4.splat(ROUGH_RATE)),
        f32x4.mul(v128.load(entry, SUBSTITUTION_FACTORS), f32x4.splat(ROUGH_RATE)),
      );
      const ready = f32x4.add(inStep, f32x4.mul(shaken, f32x4.splat(1 - ROUGH_LATE_RATE)));
      erring = f32x4.add(
        erring,
        f32x4.add(f32x4.mul(inStep, rate), f32x4.mul(shaken, f32x4.splat(ROUGH_LATE_RATE))),
      );
      a = f32x4.add(a, f32x4.mul(ready, v128.load(entry, MATCHES)));
      c = f32x4.add(c, f32x4.mul(ready, v128.load(entry, MATCHES + ROW)));
      g = f32x4.add(g, f32x4.mul(ready, v128.load(entry, MATCHES + 2 * ROW)));
      t = f32x4.add(t, f32x4.mul(ready, v128.load(entry, MATCHES + 3 * ROW)));
    }
    column += 2 * band;
    const total = sums(
      f32x4.add(a, erring),
      f32x4.add(c, erring),
      f32x4.add(g, erring),
      f32x4.add(t, erring),
    );
    // A float's bits are its logarithm to within 0.09.
    logs = i32x4.add(logs, i32x4.shr_u(f32x4.add(total, f32x4.splat(OUTLIER)), 8));
  }
  return f32x4.mul(f32x4.convert_i32x4_s(logs), f32x4.splat(1.0 / 32768.0));
}

/** The log₂ likelihood that a guess is the whole window. */
export function scoreAsWhole(column: usize, length: i32): f32 {
  let exponent = 0;
  let product: f32 = 1;
  for (let k = 0; k < pieceCount; k++) {
    const piece = pieces[k];
    const band = piece.bandBytes;
    column += SPARE_BYTES;
    let chance = OUTLIER;
    const last = 4 * (piece.length - length - piece.lowest);
    if (piece.overhang < 1 && u32(last) < u32(band)) chance += totalOf(column + last, band);
    if (piece.overhang > 0)
      for (let at = 0; at < band; at += 4) chance += piece.overhang * totalOf(column + at, band);
    column += 3 * band;
    const bits = reinterpret<i32>(chance);
    exponent += (bits >> 23) - 127;
    product *= reinterpret<f32>((bits & 0x7fffff) | 0x3f800000);
  }
  return f32(exponent) + log2(product);
}

function totalOf(cell: usize, band: i32): f32 {
  return load<f32>(cell) + load<f32>(cell + band) + load<f32>(cell + 2 * band);
}

/** Within 0.01, for positive numbers. */
function log2(x: f32): f32 {
  const bits = reinterpret<i32>(x);
  const m = reinterpret<f32>((bits & 0x7fffff) | 0x3f800000);
  return f32(bits >> 23) + (m * -0.34485 + 2.02466) * m - 128.67488;
}
