// Finds one or two errors by meeting in the middle. The sum of a word's keys splits into a part that depends on
// the first error alone and a part that depends on the second, so a hash join tries every pair.
import { allocate } from '../memory';
import { Code, ROOM } from './code';
import { readSpan, strandSpan, undo } from './edits';

/** Running sums of the read's keys: before any error, between the two, and after both. */
const before = allocate(ROOM * 8);
const between = allocate(ROOM * 8);
const after = allocate(ROOM * 8);
const patchKeys = allocate(256 * 8);
const halfMended = allocate(ROOM);
const word = allocate(ROOM);

/** The first errors, chained by key: 8 bytes of key, 4 of the next entry, 2 of place and 2 of patch. */
let entries: usize = 0;
let heads: usize = 0;
let entryRoom = 0;
/** The code's, fetched once for each search. */
let keys: usize = 0;

function addUp(sums: usize, read: usize, length: i32, shift: i32): void {
  const shifted = keys + shift * 32;
  let sum: u64 = 0;
  for (let i = 0; i < length; i++) {
    store<u64>(sums + i * 8, sum);
    // A base that falls outside the strand is in both of the sums that meet at it, so any key will do.
    sum ^= load<u64>(shifted + i * 32 + i32(load<u8>(read + i)) * 8);
  }
  store<u64>(sums + length * 8, sum);
}

/** Lists `start` plus the keys of every patch at `position`, and returns their number. */
function listPatches(position: i32, shift: i32, start: u64): i32 {
  store<u64>(patchKeys, start);
  let count = 1;
  for (let i = 0; i < strandSpan(shift); i++, count *= 4) {
    for (let base = 3; base >= 0; base--) {
      const key = load<u64>(keys + (position + i) * 32 + base * 8);
      const to = patchKeys + base * count * 8;
      for (let j = 0; j < count * 8; j += 8) store<u64>(to + j, load<u64>(patchKeys + j) ^ key);
    }
  }
  return count;
}

/** Shows the code each word one error from the read that meets its target. Errors start before `reach`. */
export function findOne(code: Code, read: usize, length: i32, reach: i32): void {
  const shift = code.length - length;
  if (shift < -1 || shift > code.burst) return;
  keys = code.keys;
  addUp(before, read, length, 0);
  addUp(after, read, length, shift);
  const wanted = code.target ^ load<u64>(after + length * 8);
  for (let at = 0; at <= min(reach, length - readSpan(shift)); at++) {
    const rest = load<u64>(before + at * 8) ^ load<u64>(after + (at + readSpan(shift)) * 8);
    for (let patch = listPatches(at, shift, rest) - 1; patch >= 0; patch--) {
      if (load<u64>(patchKeys + patch * 8) != wanted) continue;
      undo(word, read, length, at, shift, patch);
      code.consider(word);
    }
  }
}

/** The same for two errors. */
export function findTwo(code: Code, read: usize, length: i32, reach: i32): void {
  const total = code.length - length;
  if (total < -2 || total > 2 * code.burst) return;
  keys = code.keys;
  addUp(before, read, length, 0);
  addUp(after, read, length, total);
  for (let shift = max(-1, total - code.burst); shift <= min(code.burst, total + 1); shift++) {
    addUp(between, read, length, shift);
    const mask = listFirstErrors(read, min(reach, length - readSpan(shift)), shift);
    joinSecondErrors(code, read, length, reach, shift, mask);
  }
}

function listFirstErrors(read: usize, last: i32, shift: i32): i32 {
  const most = (last + 1) << (2 * strandSpan(shift));
  const buckets = 2 << (32 - clz(most));
  if (buckets > entryRoom) {
    entryRoom = buckets;
    entries = allocate(8 * buckets);
    heads = allocate(4 * buckets);
  }
  memory.fill(heads, 0, 4 * buckets);
  let entry = entries;
  for (let at = 0; at <= last; at++) {
    const rest = load<u64>(before + at * 8) ^ load<u64>(between + (at + readSpan(shift)) * 8);
    // No need to list a substitution that changes nothing, or a burst that can slide to the left.
    const needless =
      shift == 0 ? i32(load<u8>(read + at)) : shift > 0 && at > 0 ? i32(load<u8>(read + at - 1)) : -1;
    const lastBaseAt = 2 * max(0, shift - 1);
    for (let patch = listPatches(at, shift, rest) - 1; patch >= 0; patch--) {
      if (patch >> lastBaseAt == needless) continue;
      const key = load<u64>(patchKeys + patch * 8);
      const head = heads + (bucketOf(key) & (buckets - 1)) * 4;
      store<u64>(entry, key);
      store<usize>(entry, load<usize>(head), 8);
      store<u32>(entry, at | (patch << 16), 12);
      store<usize>(head, entry);
      entry += 16;
    }
  }
  return buckets - 1;
}

function bucketOf(key: u64): i32 {
  return i32((key * 0x9e3779b97f4a7c15) >> 40);
}

function joinSecondErrors(
  code: Code,
  read: usize,
  length: i32,
  reach: i32,
  firstShift: i32,
  mask: i32,
): void {
  const shift = code.length - length - firstShift;
  const wanted = code.target ^ load<u64>(after + length * 8);
  for (let at = readSpan(firstShift); at <= min(reach, length - readSpan(shift)); at++) {
    const rest = wanted ^ load<u64>(between + at * 8) ^ load<u64>(after + (at + readSpan(shift)) * 8);
    for (let patch = listPatches(at + firstShift, shift, rest) - 1; patch >= 0; patch--) {
      const key = load<u64>(patchKeys + patch * 8);
      for (
        let entry = load<usize>(heads + (bucketOf(key) & mask) * 4);
        entry;
        entry = load<usize>(entry, 8)
      ) {
        const firstAt = i32(load<u16>(entry, 12));
        if (load<u64>(entry) != key || firstAt + readSpan(firstShift) > at) continue;
        undo(halfMended, read, length, at, shift, patch);
        undo(word, halfMended, length + shift, firstAt, firstShift, load<u16>(entry, 14));
        code.consider(word);
      }
    }
  }
}
