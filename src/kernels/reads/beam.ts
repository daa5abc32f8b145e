// Lists the likeliest originals of a window by beam search, a base at a time.
import { allocate } from '../memory';
import { extend, foresee, scoreAsWhole } from './pair-hmm';
import { columnBytes, MOST_COLUMN_BYTES, openWindow, pieceCount } from './pieces';
import { draft } from './pileup';
import { LONGEST_OPTION, MOST_OPTIONS, Window } from './window';

const WIDEST_BEAM: i32 = 128;
/** An option may be this much longer than the draft's own stretch. */
const GROWTH: i32 = 5;
/**
 * Some errors strike most reads of a strand alike. So a lead of more than a few bits counts as if it came from
 * only this many reads.
 */
const INDEPENDENT_READS: f32 = 2.5;
const TRUSTED_BITS: f32 = 7;

/** Two generations of columns and of guesses. A guess is its bases, its parent's column, and its score. */
const columns = allocate(2 * WIDEST_BEAM * MOST_COLUMN_BYTES);
const guesses = allocate(2 * (WIDEST_BEAM + 1) * 16);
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
  reach: f32,
  mostReads: i32,
  slack: i32,
  maxRun: i32,
): void {
  let context = 0x1b;
  for (let i = max(0, from - 4); i < from; i++) context = (context << 2) | i32(load<u8>(draft + i));
  const longest = min(LONGEST_OPTION, to - from + GROWTH);
  openWindow(from, to, longest, mostReads, slack, columns);
  const damping = max<f32>(1, f32(pieceCount) / INDEPENDENT_READS);
  const margin = TRUSTED_BITS + (reach - TRUSTED_BITS) * damping;
  const mostOptions = min(MOST_OPTIONS, 4 * width);
  const runMask = (u64(1) << (2 * maxRun)) - 1;
  store<u64>(guesses, 0);
  store<f32>(guesses, 0, 12);
  window.count = 0;

  for (let length = 0, count = 1; length <= longest; length++) {
    const generation = guesses + (length & 1) * (WIDEST_BEAM + 1) * 16;
    const children = guesses + (~length & 1) * (WIDEST_BEAM + 1) * 16;
    let column = columns + (length & 1) * width * columnBytes;
    let childCount = 0;
    let improved = false;
    for (let guess = generation; guess < generation + count * 16; guess += 16, column += columnBytes) {
      if (load<f32>(guess, 12) < load<f32>(generation, 12) - margin) break;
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
      v128.store(scores, foresee(column, length, history));
      for (let base = 0; base < 4; base++) {
        const child = (bases << 2) | u64(base);
        if (length >= maxRun && ((child ^ bases) & runMask) == 0) continue;
        childCount = keep(children, childCount, width, child, column, load<f32>(scores + base * 4), margin);
      }
    }
    count = childCount;
    if (!improved && length > to - from) break;
  }
  window.normalise(margin, TRUSTED_BITS, damping);
}

function keep(list: usize, count: i32, most: i32, bases: u64, parent: usize, score: f32, margin: f32): i32 {
  if (count > 0 && score < load<f32>(list, 12) - margin) return count;
  let at = list + count * 16;
  for (; at > list && load<f32>(at - 16, 12) < score; at -= 16) v128.store(at, v128.load(at - 16));
  store<u64>(at, bases);
  store<usize>(at, parent, 8);
  store<f32>(at, score, 12);
  return min(most, count + 1);
}
