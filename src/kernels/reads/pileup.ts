// The reads of a cluster, aligned to a draft of their strand. Only dissent is counted, so that the work goes with
// the errors and not with the bases.
import { copy } from '../bases';
import { allocate } from '../memory';
import {
  alignedEnd,
  alignedStart,
  alignWhole,
  areRelated,
  DELETION,
  INSERTION,
  MATCH,
  ROOM,
  trace,
} from './align';
import { clearEdits, countEdit } from './edits';
import { MOST_READS, Read, reads } from './read';

/** A read that stops this near both ends of the draft has lost those bases, rather than broken off. */
const END_SLACK: i32 = 6;

/** The votes at a position: for each other base, for an unknown one, for none, and the same for one put before it. */
const UNKNOWN: i32 = 4;
const DELETED: i32 = 5;
const INSERTED: i32 = 8;
const votes = allocate((ROOM + 8) * 16);
/** For each position, the reads that cover it, and those of them that do not simply agree with the draft there. */
const coverage = allocate(ROOM + 1);
const dissent = allocate(ROOM + 1);
const steps = allocate(2 * ROOM);
const nextDraft = allocate(2 * ROOM);

export const draft = allocate(ROOM);
export let draftLength = 0;

/** Takes unknown bases as A. */
export function setDraft(bases: usize, length: i32): void {
  draftLength = min(length, ROOM);
  for (let i = 0; i < draftLength; i += 16)
    v128.store(draft + i, v128.and(v128.load(bases + i), i8x16.splat(3)));
}

export function coverageAt(position: i32): i32 {
  return load<u8>(coverage + position);
}

export function dissentAt(position: i32): i32 {
  return load<u8>(dissent + position);
}

function votesFor(position: i32, choice: i32): i32 {
  return load<u8>(votes + position * 16 + choice);
}

function increment(counter: usize): void {
  store<u8>(counter, load<u8>(counter) + 1);
}

/** Aligns the first `count` reads to the draft, and returns how many belong to it. */
export function pileUp(count: i32): i32 {
  memory.fill(votes, 0, (draftLength + 1) * 16);
  memory.fill(coverage, 0, draftLength + 1);
  memory.fill(dissent, 0, draftLength + 1);
  clearEdits(draftLength);
  let related = 0;
  for (let k = 0; k < count; k++) {
    const read = reads[k];
    const distance = alignWhole(read.bases, read.length, draft, draftLength);
    read.isRelated = areRelated(distance - max(0, read.length - draftLength), min(read.length, draftLength));
    if (!read.isRelated) continue;
    related++;
    countVotes(read, trace(read.bases, read.length, draft, steps));
  }
  return related;
}

function countVotes(read: Read, stepCount: i32): void {
  const isWhole = alignedStart <= END_SLACK && alignedEnd >= draftLength - END_SLACK;
  read.from = isWhole ? 0 : alignedStart;
  read.to = isWhole ? draftLength : alignedEnd;
  cover(read.from, read.to + i32(read.to == draftLength));
  countLost(read, read.from, alignedStart, 0);
  const bases = read.bases;
  let position = alignedStart;
  let place = 0;
  for (let left = stepCount; left > 0;) {
    const run = matchesBefore(left);
    read.setPlaces(position, place, run);
    position += run;
    place += run;
    left -= run;
    if (left == 0) break;

    const editPosition = position;
    const editPlace = place;
    for (let previous = MATCH; left > 0 && load<u8>(steps + left - 1) != MATCH; left--) {
      const step = i32(load<u8>(steps + left - 1));
      const base = min(UNKNOWN, i32(load<u8>(bases + place)));
      if (previous != INSERTION) increment(dissent + position);
      if (step == INSERTION) {
        if (previous != INSERTION) increment(votes + position * 16 + INSERTED + base);
      } else {
        read.setPlace(position, place);
        increment(votes + position++ * 16 + (step == DELETION ? DELETED : base));
      }
      place += i32(step != DELETION);
      previous = step;
    }
    countEdit(editPosition, position - editPosition, bases + editPlace, place - editPlace);
  }
  countLost(read, position, read.to, place);
  read.setPlace(read.from, 0);
  read.setPlace(read.to, read.length);
}

/** Steps stand last first, so this is the run of matches that comes next. */
function matchesBefore(left: i32): i32 {
  for (let run = 0; run < left; run += 16) {
    const errors = i8x16.bitmask(i8x16.ne(v128.load(steps + left - run - 16), i8x16.splat(i8(MATCH))));
    if (errors) return min(left, run + clz(errors) - 16);
  }
  return left;
}

function cover(from: i32, to: i32): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at = from; at < to; at += 16) {
    const isCovered = i8x16.lt_s(lanes, i8x16.splat(i8(min(16, to - at))));
    v128.store(coverage + at, i8x16.sub(v128.load(coverage + at), isCovered));
  }
}

function countLost(read: Read, from: i32, to: i32, place: i32): void {
  if (from == to) return;
  for (let position = from; position < to; position++) {
    read.setPlace(position, place);
    increment(votes + position * 16 + DELETED);
    increment(dissent + position);
  }
  countEdit(from, to - from, 0, 0);
}

function totalOf(position: i32, first: i32, count: i32): i32 {
  let total = 0;
  for (let i = first; i < first + count; i++) total += votesFor(position, i);
  return total;
}

/** Of four choices from `first`; `incumbent`, which has `held` votes, wins a tie. */
function winnerOf(position: i32, first: i32, incumbent: i32, held: i32): i32 {
  let winner = incumbent;
  for (let base = 0; base < 4; base++) {
    if (votesFor(position, first + base) <= held) continue;
    winner = base;
    held = votesFor(position, first + base);
  }
  return winner;
}

/** Replaces the draft by the majority's, and tells whether that changed it. */
export function followMajority(): bool {
  let length = 0;
  let isChanged = false;
  for (let position = 0; position <= draftLength; position++) {
    const base = i32(load<u8>(draft + position));
    const covering = coverageAt(position);
    if (position < draftLength && 5 * dissentAt(position) <= 2 * covering) {
      store<u8>(nextDraft + length++, base);
      continue;
    }
    // Nearby errors scatter the votes for a missing base, so a little under half is enough.
    if (20 * totalOf(position, INSERTED, 5) > 9 * covering) {
      store<u8>(nextDraft + length++, winnerOf(position, INSERTED, 0, 0));
      isChanged = true;
    }
    if (position == draftLength) break;
    const isKept = 2 * votesFor(position, DELETED) <= covering;
    const winner = winnerOf(position, 0, base, covering - totalOf(position, 0, 6));
    if (isKept) store<u8>(nextDraft + length++, winner);
    isChanged = isChanged || !isKept || winner != base;
  }
  if (length == 0 || !isChanged) return false;
  draftLength = min(length, ROOM);
  copy(draft, nextDraft, draftLength);
  return true;
}

/** By how many reads the draft beats all dissent together, at its weakest point in a stretch or just after it. */
export function leadIn(from: i32, to: i32): i32 {
  let lead = MOST_READS;
  for (let position = from; position <= to; position++) {
    lead = min(lead, coverageAt(position) - 2 * dissentAt(position));
  }
  return lead;
}
