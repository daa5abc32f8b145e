// Lists the likeliest originals of a window by beam search, a base at a time.
import { allocate } from '../memory';
import { extend, foresee, scoreAsWhole } from './pair-hmm';
import { columnBytes, MOST_COLUMN_BYTES, openWindow, pieceCount } from './pieces';
import { draft, draftLength } from './pileup';
import { LONGEST_OPTION, Window } from './window';

const WIDEST_BEAM: i32 = 128;
/** An option may be this much longer than the draft's own stretch. */
const GROWTH: i32 = 5;
/**
 * Some errors strike most reads of a strand alike. So a lead of more than a few bits counts as if it came from
 * only this many reads.
 */
const INDEPENDENT_READS: f32 = 2.5;
const TRUSTED_BITS: f32 = 7;

/** The bytes of columns that one lattice may work out, which keeps it under about a tenth of a second. */
const MOST_WORK: i32 = 150_000_000;
/** Guesses are ranked by so many grades of their scores, which is cheaper than sorting. */
const GRADES: i32 = 32;

/** Two generations. */
const columns = allocate(2 * WIDEST_BEAM * MOST_COLUMN_BYTES);
/** A guess is its bases, its parent's column, and its score. */
const guesses = allocate(WIDEST_BEAM * 16);
const children = allocate(4 * WIDEST_BEAM * 16);
const gradeCounts = allocate(2 * GRADES);
const scores = allocate(16);

/**
 * Keeps at most `width` guesses, none more than `reach` bits behind the best, and none with a run over `maxRun`.
 * It weighs at most `mostReads` reads, each in a band with `slack` cells to spare on both sides.
 */
export function searchWindow(
  window: Window,
  from: i32,
  to: i32,
  width: i32,
  mostOptions: i32,
  reach: f32,
  mostReads: i32,
  slack: i32,
  maxRun: i32,
): void {
  let context = 0x1b;
  for (let i = max(0, from - 4); i < from; i++) context = (context << 2) | i32(load<u8>(draft + i));
  const longest = min(LONGEST_OPTION, to - from + GROWTH);
  openWindow(from, to, longest, mostReads, slack, columns);
  width = max(1, min(width, MOST_WORK / (draftLength * columnBytes)));
  const damping = max<f32>(1, f32(pieceCount) / INDEPENDENT_READS);
  const margin = TRUSTED_BITS + (reach - TRUSTED_BITS) * damping;
  const runMask = (u64(1) << (2 * maxRun)) - 1;
  store<u64>(guesses, 0);

  for (let length = 0, count = 1; length <= longest; length++) {
    let column = columns + (length & 1) * width * columnBytes;
    let childCount = 0;
    let top: f32 = 0;
    let improved = false;
    for (let guess = guesses; guess < guesses + count * 16; guess += 16, column += columnBytes) {
      const bases = load<u64>(guess);
      const history = length > 4 ? i32(bases) : (context << (2 * length)) | i32(bases);
      if (length > 0) extend(load<usize>(guess, 8), length - 1, history, column);
      if (length > 0 && length + 2 * GROWTH >= to - from) {
        const whole = scoreAsWhole(column, length) - 2 * f32(length);
        if (window.count == 0 || whole >= window.weightOf(0) - margin) {
          window.add(bases, length, whole, mostOptions);
          improved = true;
        }
      }
      if (length == longest) continue;
      v128.store(scores, foresee(column, length));
      for (let base = 0; base < 4; base++) {
        const child = (bases << 2) | u64(base);
        if (length >= maxRun && ((child ^ bases) & runMask) == 0) continue;
        const score = load<f32>(scores + base * 4);
        const entry = children + 16 * childCount;
        store<u64>(entry, child);
        store<usize>(entry, column, 8);
        store<f32>(entry, score, 12);
        top = select<f32>(score, top, score > top);
        childCount += i32(score >= top - margin);
      }
    }
    count = choose(childCount, width, top - margin, margin);
    if (!improved && length > to - from) break;
  }
  window.damp(TRUSTED_BITS, damping);
}

/** Moves the best of the children to `guesses`, at most `width` and none under `least`, and returns their number. */
function choose(childCount: i32, width: i32, least: f32, margin: f32): i32 {
  const end = children + childCount * 16;
  const scale = (f32(GRADES) - 0.5) / margin;
  let lowestGrade = 0;
  let roomInLowest = width;
  if (childCount > width) {
    for (let at = 0; at < 2 * GRADES; at += 16) v128.store(gradeCounts + at, i16x8.splat(0));
    for (let child = children; child < end; child += 16) {
      const height = load<f32>(child, 12) - least;
      if (height < 0) continue;
      const counter = gradeCounts + 2 * i32(height * scale);
      store<u16>(counter, load<u16>(counter) + 1);
    }
    for (lowestGrade = GRADES - 1; lowestGrade > 0; lowestGrade--) {
      const count = i32(load<u16>(gradeCounts + 2 * lowestGrade));
      if (count >= roomInLowest) break;
      roomInLowest -= count;
    }
  }
  let count = 0;
  for (let child = children; child < end; child += 16) {
    const height = load<f32>(child, 12) - least;
    const grade = i32(height * scale);
    if (height < 0 || grade < lowestGrade || (grade == lowestGrade && roomInLowest-- <= 0)) continue;
    v128.store(guesses + 16 * count++, v128.load(child));
  }
  return count;
}
