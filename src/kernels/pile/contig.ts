// Assembles the reads of a pile, which all face one way. The best read is the first draft. Each round lays the
// reads on it, follows their vote, and goes on at either end with the reads that say most of what comes next.
import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { ROOM } from '../reads/align';
import { isConvincing, LOOSE_END, narrow, overlap, stretch, useDraft } from './overlap';
import { clearVotes, leadOf, supportOf, vote, weightAt, writeMajority } from './votes';

const MOST_READS: i32 = 128;
const MOST_ROUNDS: i32 = 10;
/** Rounds that change the draft without making it explain more of the reads. */
const MOST_IDLE_ROUNDS: i32 = 2;
const READS_FOR_NOISE: i32 = 6;
/** Two ways to go on are weighed by this many bases of each. */
const OUTLOOK: i32 = 30;
const START: i32 = 0;
const END: i32 = 1;

class Read {
  bases: usize = 0;
  length: i32 = 0;
  isFree: bool = true;
  isLaid: bool = false;
  /** The part that agrees with the draft, in the read and on the draft: each a start and an end. */
  readonly extent: usize = allocate(16);
  readonly places: usize = allocate(2 * ROOM);

  placeAt(side: i32): i32 {
    return load<i32>(this.extent + 4 * side);
  }

  columnAt(side: i32): i32 {
    return load<i32>(this.extent + 4 * side, 8);
  }

  /** The bases beyond that part. */
  restAt(side: i32): i32 {
    return side == END ? this.length - this.placeAt(END) : this.placeAt(START);
  }
}

const reads = new Array<Read>();
let readCount = 0;
const draft = allocate(ROOM);
const nextDraft = allocate(4 * ROOM);
const leads = allocate(ROOM);
const support = allocate(2 * ROOM);
const outlooks = new StaticArray<i32>(MOST_READS);
let draftLength = 0;
/** The share of steps in which the reads differ from the draft. */
let noise: f32 = 0;

export function takePile(bases: usize, offsets: usize, first: i32, count: i32): void {
  readCount = min(count, MOST_READS);
  for (let k = 0; k < readCount; k++) {
    if (k == reads.length) reads.push(new Read());
    const offset = load<i32>(offsets + (first + k) * 4);
    reads[k].bases = bases + offset;
    reads[k].length = min(ROOM, load<i32>(offsets + (first + k) * 4, 4) - offset);
    reads[k].isFree = true;
    reads[k].isLaid = false;
  }
}

/** Assembles a contig of at most `longest` bases from the reads that are in none yet. Returns its length, or 0. */
export function nextContig(longest: i32): i32 {
  let founder = -1;
  for (let k = readCount - 1; k >= 0; k--) {
    if (reads[k].isLaid) reads[k].isFree = false;
    reads[k].isLaid = false;
    if (reads[k].isFree) founder = k;
  }
  if (founder < 0) return 0;
  draftLength = reads[founder].length;
  copy(draft, reads[founder].bases, draftLength);
  useDraft(draft, draftLength);
  noise = leastNoise(founder);

  for (let round = 1, most = 0, idle = 0; ; round++) {
    const explained = layReads();
    if (explained <= most + LOOSE_END) idle++;
    most = max(most, explained);
    if (
      round == MOST_ROUNDS ||
      idle > MOST_IDLE_ROUNDS ||
      !redraft(idle < MOST_IDLE_ROUNDS ? min(longest, ROOM) : 0)
    )
      break;
    useDraft(draft, draftLength);
  }
  // A founder that its own contig has outvoted must not found it again.
  reads[founder].isFree = false;
  for (let column = 0; column < draftLength; column++) {
    store<u8>(leads + column, leadOf(column, load<u8>(draft + column)));
    store<i16>(support + 2 * column, supportOf(column));
  }
  return draftLength;
}

function leastNoise(founder: i32): f32 {
  let least: f32 = 0.4;
  let hasAny = false;
  for (let k = founder + 1, tried = 0; k < readCount && tried < READS_FOR_NOISE; k++) {
    if (!reads[k].isFree || !overlap(reads[k].bases, reads[k].length)) continue;
    tried++;
    if (!isConvincing(reads[k].length)) continue;
    hasAny = true;
    least = min(least, f32(stretch.errors) / f32(stretch.length));
  }
  return hasAny ? least : 0.1;
}

/** Returns how many bases of the reads agree with the draft. */
function layReads(): i32 {
  // Halfway to the errors of unrelated reads; and the noisier the reads, the more it takes to tell.
  const rate = max<f32>(0.3, 0.25 + noise / 2);
  const excess: f32 = 0.8 / (0.5 - noise);
  let errors = 0;
  let length = 0;
  clearVotes(draftLength);
  for (let k = 0; k < readCount; k++) {
    const read = reads[k];
    read.isLaid = read.isFree && overlap(read.bases, read.length);
    if (read.isLaid) narrow(rate, excess);
    read.isLaid = read.isLaid && isConvincing(read.length);
    if (!read.isLaid) continue;
    store<i32>(read.extent, stretch.readStart);
    store<i32>(read.extent, stretch.readEnd, 4);
    store<i32>(read.extent, stretch.draftStart, 8);
    store<i32>(read.extent, stretch.draftEnd, 12);
    vote(read.bases, read.length, draftLength, read.places);
    errors += stretch.errors;
    length += stretch.length;
  }
  noise = min<f32>(0.4, f32(errors) / f32(max(1, length)));
  return length - 2 * errors;
}

/** What a read says for the draft just past a column. Only one that spans it knows what follows: the draft may be a chimera. */
function weightBeyond(read: Read, column: i32, side: i32): i32 {
  const way = side == END ? 1 : -1;
  if (way * (column - read.columnAt(1 - side)) <= LOOSE_END) return 0;
  const beyond = way * (read.columnAt(side) - column);
  let weight = 0;
  for (let i = min(OUTLOOK, beyond); i > 0; i--)
    weight += weightAt(read.placeAt(side) - side - way * (beyond - i), read.length);
  return weight;
}

let branchGain = 0;

/** The read to follow from where it leaves the draft, if those that leave there outweigh what the draft has next. */
function branchAt(side: i32): i32 {
  const way = side == END ? 1 : -1;
  for (let k = 0; k < readCount; k++) {
    const read = reads[k];
    outlooks[k] = 0;
    for (let i = read.isLaid ? min(OUTLOOK, read.restAt(side)) : 0; i > 0; i--) {
      outlooks[k] += weightAt(read.placeAt(side) - side + way * i, read.length);
    }
  }
  let best = -1;
  let bestScore = 0;
  for (let k = 0; k < readCount; k++) {
    if (outlooks[k] == 0) continue;
    const exit = reads[k].columnAt(side);
    let gain = 0;
    for (let j = 0; j < readCount; j++) {
      if (outlooks[j] > 0 && abs(reads[j].columnAt(side) - exit) <= LOOSE_END) gain += outlooks[j];
      if (reads[j].isLaid) gain -= weightBeyond(reads[j], exit, side);
    }
    const score = gain + 4 * reads[k].restAt(side);
    if (gain <= 0 || score <= bestScore) continue;
    best = k;
    bestScore = score;
    branchGain = gain;
  }
  return best;
}

/** Makes the next draft, which may grow up to `longest`, and tells whether it differs. */
function redraft(longest: i32): bool {
  let left = longest > 0 ? branchAt(START) : -1;
  const leftGain = branchGain;
  let right = longest > 0 ? branchAt(END) : -1;
  // The draft is a chimera, and each half has reads that go on: keep one.
  if (left >= 0 && right >= 0 && reads[right].columnAt(END) - reads[left].columnAt(START) < OUTLOOK) {
    if (leftGain > branchGain) right = -1;
    else left = -1;
  }
  const from = left < 0 ? 0 : reads[left].columnAt(START);
  const to = right < 0 ? draftLength : reads[right].columnAt(END);
  const room = max(0, longest - (to - from));
  let length = left < 0 ? 0 : min(room / 2, reads[left].restAt(START));
  if (length > 0) copy(nextDraft, reads[left].bases + reads[left].placeAt(START) - length, length);
  const after = right < 0 ? 0 : min(room - length, reads[right].restAt(END));
  length += writeMajority(draft, from, to, nextDraft + length);
  if (after > 0) copy(nextDraft + length, reads[right].bases + reads[right].placeAt(END), after);
  length = min(ROOM, length + after);
  if (length == 0 || (length == draftLength && areEqual(nextDraft, draft, length))) return false;
  draftLength = length;
  copy(draft, nextDraft, length);
  return true;
}

export function draftAddress(): usize {
  return draft;
}

export function leadsAddress(): usize {
  return leads;
}

export function supportAddress(): usize {
  return support;
}

export function noiseOfContig(): f32 {
  return noise;
}

/** Of a read's extent, or 0 if it is not in the contig. */
export function memberAddress(k: i32): usize {
  return reads[k].isLaid ? reads[k].extent : 0;
}

/** Where in a read a column of the draft stands. Beyond the part that agrees, it is as if there were no indels. */
export function placeOf(k: i32, column: i32): i32 {
  const read = reads[k];
  if (column < read.columnAt(START)) return max(0, read.placeAt(START) + column - read.columnAt(START));
  if (column >= read.columnAt(END)) return min(read.length, read.placeAt(END) + column - read.columnAt(END));
  return load<u16>(read.places + 2 * column);
}
