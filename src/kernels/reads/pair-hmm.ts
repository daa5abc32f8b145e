// The forward algorithm between a growing guess at one window of the strand and each read's piece of it.
// Chances are taken against a random read, so each base emitted gains a factor of 4. Lanes are the next base.
import { allocate } from '../memory';
import {
  DELETION_AFTER_ERROR,
  DELETION_GOES_ON,
  INSERT_SHARES,
  INSERTION_AFTER_ERROR,
  INSERTION_GOES_ON,
  modelOf,
  QUALITY_FACTORS,
  ratesAfter,
  SUBSTITUTE_SHARES,
  SUBSTITUTION_AFTER_ERROR,
} from './model';
import { draftLength, MOST_READS, Read, readCount, reads } from './pileup';

const LONGEST_PIECE: i32 = 63;
/** A cell has three states: in step; just after a substitution or insertion; inside a deletion. */
const CELL_BYTES: i32 = 48;
export const MOST_COLUMN_BYTES: i32 = MOST_READS * (LONGEST_PIECE + 1) * CELL_BYTES;
/** For each base of a piece: vectors for a match, a substitution and an insertion, then its three quality factors. */
const EMISSION_BYTES: i32 = 64;

/** The chance that a piece says nothing about its window, which bounds the harm of a stray read. */
const OUTLIER: f32 = 1e-4;
/** The chance of each length of foreign bases at a read's end. */
const OVERHANG: f32 = 2e-4;

const emissions = allocate(MOST_READS * (LONGEST_PIECE + 1) * EMISSION_BYTES);
const pieceLengths = new StaticArray<i32>(MOST_READS);
const pieceModels = new StaticArray<usize>(MOST_READS);
export let pieceCount = 0;
let overhangAtEnd: f32 = 0;

/** A column holds a cell for each place in each piece. */
export let columnBytes = 0;

/** Cuts the reads at a window of the draft, and writes the column of the empty guess into its first lane. */
export function openWindow(from: i32, to: i32, column: usize): void {
  pieceCount = 0;
  columnBytes = 0;
  overhangAtEnd = to == draftLength ? OVERHANG : 0;
  for (let k = 0, emission = emissions; k < readCount; k++) {
    const read = reads[k];
    if (!read.isRelated || read.from > from || read.to < to) continue;
    let start = read.placeOf(from);
    let end = read.placeOf(to);
    if (from == 0) start = max(start, end - LONGEST_PIECE);
    if (to == draftLength) end = min(end, start + LONGEST_PIECE);
    if (end - start > LONGEST_PIECE) continue;

    const model = modelOf(read.turned);
    const goesOn = load<f32>(model + INSERTION_GOES_ON);
    let inserted: f32 = load<f32>(ratesAfter(model, 0x1b), 32) * (1 - goesOn);
    for (let place = start; place <= end; place++, emission += EMISSION_BYTES, columnBytes += CELL_BYTES) {
      writeEmission(emission, read, model, place, place > start);
      store<f32>(column + columnBytes, place == start ? 1 : from == 0 ? OVERHANG : 0);
      store<f32>(column + columnBytes, place == start ? 0 : inserted, 16);
      store<f32>(column + columnBytes, 0, 32);
      if (place > start) inserted *= goesOn;
    }
    pieceLengths[pieceCount] = end - start;
    pieceModels[pieceCount++] = model;
  }
}

function factorsAt(read: Read, model: usize, place: i32): usize {
  const quality = read.qualities ? i32(load<u8>(read.qualities + max(0, min(place, read.length - 1)))) : 0;
  return model + QUALITY_FACTORS + min(quality, 63) * 12;
}

/** For the base before `place`, and for a deletion at `place`, which the worse of its neighbours speaks for. */
function writeEmission(emission: usize, read: Read, model: usize, place: i32, hasBase: bool): void {
  const factors = factorsAt(read, model, place - 1);
  store<f32>(emission, max(load<f32>(factors), load<f32>(factorsAt(read, model, place))), 48);
  if (!hasBase) return;
  const base = i32(load<u8>(read.bases + place - 1));
  const four = f32x4.splat(4);
  const isKnown = base < 4;
  const unknown = f32x4.splat(1);
  v128.store(emission, isKnown ? v128.and(i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(base)), four) : unknown);
  v128.store(
    emission,
    isKnown ? f32x4.mul(v128.load(model + SUBSTITUTE_SHARES + base * 16), four) : unknown,
    16,
  );
  v128.store(emission, isKnown ? f32x4.mul(v128.load(model + INSERT_SHARES + base * 16), four) : unknown, 32);
  store<f32>(emission, load<f32>(factors, 4), 52);
  store<f32>(emission, load<f32>(factors, 8), 56);
}

/** Within 0.01, for positive numbers. */
function log2(x: v128): v128 {
  const exponent = f32x4.convert_i32x4_s(i32x4.shr_u(x, 23));
  const m = v128.or(v128.and(x, i32x4.splat(0x7fffff)), f32x4.splat(1));
  const curve = f32x4.mul(f32x4.add(f32x4.mul(m, f32x4.splat(-0.34485)), f32x4.splat(2.02466)), m);
  return f32x4.add(f32x4.add(exponent, curve), f32x4.splat(-128.67488));
}

/**
 * Extends the guess whose lane of a column starts at `parent` by each base, into `column`. Writes two vectors of
 * log₂ likelihoods to `scores`: of the guesses as starts of the window, and as the whole window.
 */
export function extend(parent: usize, history: i32, column: usize, scores: usize): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  let asStart = zero;
  let asWhole = zero;
  for (let k = 0, emission = emissions; k < pieceCount; k++) {
    const model = pieceModels[k];
    const rates = ratesAfter(model, history);
    const deletion = v128.load(rates);
    const substitution = v128.load(rates, 16);
    const insertion = v128.load(rates, 32);
    const deletionGoesOn = v128.load32_splat(model + DELETION_GOES_ON);
    const insertionGoesOn = v128.load32_splat(model + INSERTION_GOES_ON);
    const lateDeletion = v128.load32_splat(model + DELETION_AFTER_ERROR);
    const lateSubstitution = v128.load32_splat(model + SUBSTITUTION_AFTER_ERROR);
    const lateInsertion = v128.load32_splat(model + INSERTION_AFTER_ERROR);

    // What the cell before passes on: ready to emit, calmly or after an error; and emitted, by kind.
    let calm = zero;
    let shaken = zero;
    let matched = zero;
    let substituted = zero;
    let inserted = zero;
    let total = zero;
    let here = zero;
    for (const end = column + (pieceLengths[k] + 1) * CELL_BYTES; column < end;) {
      const opened = f32x4.mul(f32x4.mul(matched, insertion), v128.load32_splat(emission, 56));
      inserted = f32x4.add(
        f32x4.mul(f32x4.add(opened, f32x4.mul(substituted, lateInsertion)), v128.load(emission, 32)),
        f32x4.mul(inserted, insertionGoesOn),
      );
      const risk = f32x4.pmin(f32x4.mul(substitution, v128.load32_splat(emission, 52)), f32x4.splat(0.7));
      const changed = f32x4.add(f32x4.mul(calm, risk), f32x4.mul(shaken, lateSubstitution));
      matched = f32x4.mul(f32x4.sub(f32x4.add(calm, shaken), changed), v128.load(emission));
      substituted = f32x4.mul(changed, v128.load(emission, 16));

      const wasInStep = v128.load32_splat(parent);
      const wasAfterError = v128.load32_splat(parent, 16);
      const wasDeleting = v128.load32_splat(parent, 32);
      const dropped = f32x4.mul(
        wasInStep,
        f32x4.pmin(f32x4.mul(deletion, v128.load32_splat(emission, 48)), f32x4.splat(0.7)),
      );
      const droppedLate = f32x4.add(
        f32x4.mul(wasAfterError, lateDeletion),
        f32x4.mul(wasDeleting, deletionGoesOn),
      );
      calm = f32x4.sub(wasInStep, dropped);
      shaken = f32x4.sub(f32x4.add(wasAfterError, wasDeleting), droppedLate);

      const inStep = f32x4.mul(matched, f32x4.sub(one, insertion));
      const afterError = f32x4.add(
        f32x4.mul(substituted, f32x4.sub(one, lateInsertion)),
        f32x4.mul(inserted, f32x4.sub(one, insertionGoesOn)),
      );
      const deleting = f32x4.add(dropped, droppedLate);
      v128.store(column, inStep);
      v128.store(column, afterError, 16);
      v128.store(column, deleting, 32);
      here = f32x4.add(f32x4.add(inStep, afterError), deleting);
      total = f32x4.add(total, here);
      column += CELL_BYTES;
      parent += CELL_BYTES;
      emission += EMISSION_BYTES;
    }
    const floor = f32x4.splat(OUTLIER);
    asStart = f32x4.add(asStart, log2(f32x4.add(total, floor)));
    here = f32x4.add(here, f32x4.mul(total, f32x4.splat(overhangAtEnd)));
    asWhole = f32x4.add(asWhole, log2(f32x4.add(here, floor)));
  }
  v128.store(scores, asStart);
  v128.store(scores, asWhole, 16);
}
