// Where a read lies on a draft, and how much of it belongs there.
import { orient } from '../bases';
import { allocate } from '../memory';
import { align, alignedStart, DELETION, INSERTION, MATCH, ROOM, trace } from '../reads/align';

export const UNKNOWN: i32 = 4;
/** No overlap is shorter. */
const LEAST_OVERLAP: i32 = 8;
const WORD: i32 = 6;
/** Indels move a read this far from its diagonal at most, as seen from its middle. */
const DRIFT: i32 = 14;

/** For each word of the draft its last end, from 1; for each end, the one before. */
const lastEnds = allocate(2 << (2 * WORD));
const earlierEnds = allocate(2 * (ROOM + 1));
const diagonalHits = allocate(2 * ROOM + 64);
/** With A for N, so that the Ns of two reads are aligned to each other. */
const plainRead = allocate(ROOM);
const plainDraft = allocate(ROOM);
let draft: usize = 0;
let draftLength = 0;

/** The steps of the last overlap, from its end back. */
export const steps = allocate(2 * ROOM + 64);

/** A stretch of the last alignment: steps `first` down to `last`, which start and end at these places. */
export class Stretch {
  first: i32 = 0;
  last: i32 = 0;
  readStart: i32 = 0;
  readEnd: i32 = 0;
  draftStart: i32 = 0;
  draftEnd: i32 = 0;
  errors: i32 = 0;

  get length(): i32 {
    return max(this.readEnd - this.readStart, this.draftEnd - this.draftStart);
  }
}

export const stretch = new Stretch();
let current: usize = 0;

export function useDraft(bases: usize, length: i32): void {
  draft = bases;
  draftLength = length;
  orient(plainDraft, bases, length, false);
  memory.fill(lastEnds, 0, 2 << (2 * WORD));
  for (let i = 0, word = 0; i < length; i++) {
    word = ((word << 2) | (load<u8>(bases + i) & 3)) & ((1 << (2 * WORD)) - 1);
    if (i < WORD - 1) continue;
    store<u16>(earlierEnds + 2 * (i + 1), load<u16>(lastEnds + 2 * word));
    store<u16>(lastEnds + 2 * word, i + 1);
  }
}

function hitsInEight(at: i32): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(v128.load8x8_u(diagonalHits + at));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

/** Where on the draft the read would start, going by the words that they share. */
function findDiagonal(read: usize, m: i32): i32 {
  const count = m + draftLength;
  memory.fill(diagonalHits, 0, count + 32);
  for (let i = 0, word = 0; i < m; i++) {
    word = ((word << 2) | (load<u8>(read + i) & 3)) & ((1 << (2 * WORD)) - 1);
    if (i < WORD - 1) continue;
    // A word that is all over the draft says nothing.
    let end = i32(load<u16>(lastEnds + 2 * word));
    for (let met = 0; end != 0 && met < 4; met++, end = load<u16>(earlierEnds + 2 * end)) {
      const at = diagonalHits + end - (i + 1) + m;
      store<u8>(at, min(255, i32(load<u8>(at)) + 1));
    }
  }
  let band = 0;
  for (let at = 0, most = 0, here = hitsInEight(0); at < count; at += 8) {
    const next = hitsInEight(at + 8);
    if (here + next > most) {
      most = here + next;
      band = at;
    }
    here = next;
  }
  let best = band;
  for (let at = band; at < band + 16; at++)
    if (load<u8>(diagonalHits + at) > load<u8>(diagonalHits + best)) best = at;
  return best - m;
}

/** Aligns all of the read that lies over the draft, and makes that the stretch. False if they hardly overlap. */
export function overlap(read: usize, m: i32): bool {
  const diagonal = findDiagonal(read, m);
  const from = max(0, -diagonal);
  const to = min(m, draftLength - diagonal);
  if (to - from < LEAST_OVERLAP) return false;
  const start = max(0, from + diagonal - DRIFT);
  const end = min(draftLength, to + diagonal + DRIFT);
  orient(plainRead, read + from, to - from, false);
  stretch.errors = align(plainRead, to - from, plainDraft + start, end - start);
  stretch.first = trace(plainRead, to - from, plainDraft + start, steps) - 1;
  stretch.last = 0;
  stretch.readStart = from;
  stretch.readEnd = to;
  stretch.draftStart = start + alignedStart;
  let span = 0;
  for (let s = stretch.first; s >= 0; s--) span += i32(load<u8>(steps + s) != INSERTION);
  stretch.draftEnd = stretch.draftStart + span;
  current = read;
  return true;
}

const part = new Stretch();

/**
 * Narrows the stretch to its part with an error rate most clearly under `rate`. An end is cut off only if it has
 * `excess` errors more than that rate allows. An N is neither right nor wrong.
 */
export function narrow(rate: f32, excess: f32): void {
  let place = stretch.readStart;
  let column = stretch.draftStart;
  let errors = 0;
  let score: f32 = 0;
  let lowest: f32 = 0;
  let bestGain: f32 = -1;
  let lowestStep = stretch.first;
  let lowestPlace = place;
  let lowestColumn = column;
  let lowestErrors = 0;
  let scoreBefore: f32 = 0;
  let errorsBefore = 0;
  for (let s = stretch.first; s >= 0; s--) {
    const step = i32(load<u8>(steps + s));
    if (step == MATCH) score += rate;
    else if (i32(load<u8>(current + place)) != UNKNOWN && i32(load<u8>(draft + column)) != UNKNOWN) {
      score -= 1 - rate;
      errors++;
    }
    place += i32(step != DELETION);
    column += i32(step != INSERTION);
    if (score < lowest) {
      lowest = score;
      lowestStep = s - 1;
      lowestPlace = place;
      lowestColumn = column;
      lowestErrors = errors;
    }
    if (score - lowest < bestGain) continue;
    bestGain = score - lowest;
    scoreBefore = lowest;
    errorsBefore = lowestErrors;
    part.first = lowestStep;
    part.readStart = lowestPlace;
    part.draftStart = lowestColumn;
    part.last = s;
    part.readEnd = place;
    part.draftEnd = column;
    part.errors = errors;
  }
  stretch.errors = errors;
  if (scoreBefore + bestGain - score >= excess) {
    stretch.last = part.last;
    stretch.readEnd = part.readEnd;
    stretch.draftEnd = part.draftEnd;
    stretch.errors = part.errors;
  }
  if (-scoreBefore >= excess) {
    stretch.first = part.first;
    stretch.readStart = part.readStart;
    stretch.draftStart = part.draftStart;
    stretch.errors -= errorsBefore;
  }
}

/** A library may put this many bases of its own on either end of a piece. */
export const LOOSE_END: i32 = 10;
/** A match of this length is no chance, even if both sides go on to differ. */
const SURE_MATCH: i32 = 40;

/** Whether the stretch shows that the read and the draft are, at least in part, of one molecule. */
export function isConvincing(m: i32): bool {
  const length = stretch.length;
  if (f32(stretch.errors) > 0.5 * f32(length) - 1.4 * Mathf.sqrt(f32(length))) return false;
  const before = min(stretch.readStart, stretch.draftStart);
  const after = min(m - stretch.readEnd, draftLength - stretch.draftEnd);
  return length >= SURE_MATCH || (length > LEAST_OVERLAP && max(before, after) <= LOOSE_END);
}
