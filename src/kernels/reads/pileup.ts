// The reads of a cluster, aligned to a draft of their strand.
import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import {
  align,
  alignedEnd,
  alignedStart,
  areRelated,
  DELETION,
  INSERTION,
  MATCH,
  ROOM,
  trace,
} from './align';

export const MOST_READS: i32 = 48;
/** A read that stops this near both ends of the draft has lost those bases, rather than broken off. */
const END_SLACK: i32 = 6;

/** The votes at a position: for each base, for none, for each base put before it, and the reads in step there. */
const DELETED: i32 = 4;
const INSERTED: i32 = 8;
const IN_STEP: i32 = 12;
const votes = allocate((ROOM + 8) * 16);
const steps = allocate(2 * ROOM);
const nextDraft = allocate(2 * ROOM);

export class Read {
  bases: usize = 0;
  qualities: usize = 0;
  length: i32 = 0;
  /** Whether it was turned round since it left the sequencer, which changes the contexts of its errors. */
  turned: bool = false;
  isRelated: bool = true;
  /** The part of the draft that it covers. */
  from: i32 = 0;
  to: i32 = 0;
  private readonly places: usize = allocate(2 * (ROOM + 1));

  /** Where in the read the base at this position of the draft stands, or would. */
  placeOf(position: i32): i32 {
    return load<u16>(this.places + 2 * position);
  }

  setPlace(position: i32, place: i32): void {
    store<u16>(this.places + 2 * position, place);
  }
}

export const reads = new StaticArray<Read>(MOST_READS);
for (let i = 0; i < MOST_READS; i++) reads[i] = new Read();
export let readCount = 0;
export const draft = allocate(ROOM);
export let draftLength = 0;

export function setReadCount(count: i32): void {
  readCount = count;
}

/** Takes unknown bases as A. */
export function setDraft(bases: usize, length: i32): void {
  draftLength = min(length, ROOM);
  for (let i = 0; i < draftLength; i += 16)
    v128.store(draft + i, v128.and(v128.load(bases + i), i8x16.splat(3)));
}

function votesFor(position: i32, choice: i32): i32 {
  return load<u8>(votes + position * 16 + choice);
}

function addVote(position: i32, choice: i32): void {
  store<u8>(votes + position * 16 + choice, votesFor(position, choice) + 1);
}

/** Aligns every read to the draft, and returns how many belong to it. */
export function pileUp(): i32 {
  memory.fill(votes, 0, (draftLength + 1) * 16);
  let related = 0;
  for (let k = 0; k < readCount; k++) {
    const read = reads[k];
    const distance = align(read.bases, read.length, draft, draftLength);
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
  const bases = read.bases;
  let position = read.from;
  let place = 0;
  for (; position < alignedStart; position++) {
    read.setPlace(position, 0);
    addVote(position, DELETED);
  }
  for (let s = stepCount - 1, previous = MATCH; s >= 0; s--) {
    const step = i32(load<u8>(steps + s));
    const base = i32(load<u8>(bases + place));
    if (step == INSERTION) {
      if (previous != INSERTION && base < 4) addVote(position, INSERTED + base);
    } else {
      read.setPlace(position, place);
      if (step == DELETION || base < 4) addVote(position, step == DELETION ? DELETED : base);
      if (step == MATCH && previous != INSERTION) addVote(position, IN_STEP);
      position++;
    }
    place += i32(step != DELETION);
    previous = step;
  }
  for (; position < read.to; position++) {
    read.setPlace(position, place);
    addVote(position, DELETED);
  }
  read.setPlace(read.from, 0);
  read.setPlace(read.to, read.length);
}

function totalOf(position: i32, first: i32, count: i32): i32 {
  let total = 0;
  for (let i = first; i < first + count; i++) total += votesFor(position, i);
  return total;
}

/** Of four choices from `first`; `incumbent` wins a tie. */
function winnerOf(position: i32, first: i32, incumbent: i32): i32 {
  let winner = incumbent;
  for (let base = 0; base < 4; base++) {
    if (votesFor(position, first + base) > votesFor(position, first + winner)) winner = base;
  }
  return winner;
}

/** The reads that cover a position and do not simply agree with the draft there. */
export function dissentAt(position: i32): i32 {
  return totalOf(position, 0, 5) - votesFor(position, IN_STEP);
}

/** Replaces the draft by the majority's, and tells whether that changed it. */
export function followMajority(): bool {
  let length = 0;
  for (let position = 0; position <= draftLength; position++) {
    const base = i32(load<u8>(draft + position));
    const covering = totalOf(min(position, draftLength - 1), 0, 5);
    if (position < draftLength && 2 * votesFor(position, IN_STEP) > covering + 2) {
      store<u8>(nextDraft + length++, base);
      continue;
    }
    // Nearby errors scatter the votes for a missing base, so a little under half is enough.
    if (20 * totalOf(position, INSERTED, 4) > 9 * covering) {
      store<u8>(nextDraft + length++, winnerOf(position, INSERTED, 0));
    }
    if (position < draftLength && 2 * votesFor(position, DELETED) <= covering) {
      store<u8>(nextDraft + length++, winnerOf(position, 0, base));
    }
  }
  if (length == 0 || (length == draftLength && areEqual(nextDraft, draft, length))) return false;
  draftLength = min(length, ROOM);
  copy(draft, nextDraft, draftLength);
  return true;
}

/** By how many reads the draft beats all dissent together, at its weakest point in a stretch. */
export function leadIn(from: i32, to: i32): i32 {
  let lead = MOST_READS;
  for (let position = from; position < to; position++) {
    lead = min(lead, votesFor(position, IN_STEP) - dissentAt(position));
  }
  return to == draftLength ? min(lead, votesFor(to - 1, IN_STEP) - 2 * totalOf(to, INSERTED, 4)) : lead;
}

export function isCovered(from: i32, to: i32): bool {
  for (let k = 0; k < readCount; k++)
    if (reads[k].isRelated && reads[k].from <= from && reads[k].to >= to) return true;
  return false;
}
