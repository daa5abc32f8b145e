// What the reads of a contig say of each column of its draft.
import { allocate } from '../memory';
import { DELETION, INSERTION, MATCH, ROOM } from '../reads/align';
import { LOOSE_END, steps, stretch, UNKNOWN } from './overlap';

/** The weight of a base of a read, in rough bits. Those at its very ends may be the library's, and weigh little. */
export const FULL_WEIGHT: i32 = 8;
const DOUBTED_END: i32 = 8;
/** Where a read stops agreeing, it speaks against the draft for this many columns. */
const LONGEST_DISSENT: i32 = 60;

/** A column's counts, of 16 bits: each base, N, no base, each base put before it, and reads for less reads against. */
const DELETED: i32 = 5;
const INSERTED: i32 = 8;
const SUPPORT: i32 = 12;
const votes = allocate((ROOM + 2) * 32);

export function weightAt(place: i32, length: i32): i32 {
  return min(place, length - 1 - place) < DOUBTED_END ? 1 : FULL_WEIGHT;
}

function count(column: i32, choice: i32): i32 {
  return load<i16>(votes + column * 32 + 2 * choice);
}

function add(column: i32, choice: i32, weight: i32): void {
  store<i16>(votes + column * 32 + 2 * choice, count(column, choice) + weight);
}

export function clearVotes(columns: i32): void {
  memory.fill(votes, 0, (columns + 1) * 32);
}

/** Counts the current stretch of a read, and notes for each column where in the read it stands. */
export function vote(read: usize, length: i32, columns: i32, places: usize): void {
  let place = stretch.readStart;
  let column = stretch.draftStart;
  for (let s = stretch.first, previous = MATCH; s >= stretch.last; s--) {
    const step = i32(load<u8>(steps + s));
    const base = i32(load<u8>(read + min(place, length - 1)));
    const weight = base == UNKNOWN ? 2 : weightAt(place, length);
    if (step == INSERTION) {
      if (previous != INSERTION && base != UNKNOWN) add(column, INSERTED + base, weight);
    } else {
      store<u16>(places + 2 * column, place);
      add(column, step == DELETION ? DELETED : base, weight);
      add(column++, SUPPORT, 1);
    }
    place += i32(step != DELETION);
    previous = step;
  }
  dissent(read, length, columns, stretch.readEnd, stretch.draftEnd, 1);
  dissent(read, length, columns, stretch.readStart - 1, stretch.draftStart - 1, -1);
}

/** The draft's end may be another read's loose end, so what differs from it votes too. */
function dissent(read: usize, length: i32, columns: i32, place: i32, column: i32, way: i32): void {
  for (let i = 0; i < LONGEST_DISSENT && u32(place) < u32(length) && u32(column) < u32(columns); i++) {
    if (i < LOOSE_END) add(column, load<u8>(read + place), weightAt(place, length));
    add(column, SUPPORT, -1);
    place += way;
    column += way;
  }
}

/** Of `choices` from `first`; `incumbent` wins a tie. */
function winnerOf(column: i32, first: i32, choices: i32, incumbent: i32): i32 {
  let winner = incumbent;
  for (let base = 0; base < choices; base++) {
    if (count(column, first + base) > count(column, first + winner)) winner = base;
  }
  return winner;
}

function totalOf(column: i32, first: i32, choices: i32): i32 {
  let total = 0;
  for (let i = first; i < first + choices; i++) total += count(column, i);
  return total;
}

export function supportOf(column: i32): i32 {
  return count(column, SUPPORT);
}

/** By how much a base beats the next best in its column. */
export function leadOf(column: i32, base: i32): i32 {
  if (base == UNKNOWN) return 0;
  let rival = 0;
  for (let other = 0; other < UNKNOWN; other++) if (other != base) rival = max(rival, count(column, other));
  return min(255, max(0, count(column, base) - rival));
}

/** Writes the majority's version of some columns of a draft, and returns its length. */
export function writeMajority(draft: usize, from: i32, to: i32, out: usize): i32 {
  let length = 0;
  for (let column = from; column < to; column++) {
    const covering = totalOf(column, 0, DELETED + 1);
    // Nearby errors scatter the votes for a missing base, so a little under half is enough.
    const inserted = totalOf(column, INSERTED, 4);
    if (20 * inserted > 9 * covering && 2 * inserted != covering)
      store<u8>(out + length++, winnerOf(column, INSERTED, 4, 0));
    if (2 * count(column, DELETED) <= covering) {
      store<u8>(out + length++, winnerOf(column, 0, UNKNOWN + 1, load<u8>(draft + column)));
    }
  }
  return length;
}
