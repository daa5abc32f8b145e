// Finds the words of the lattice that pass a strand's check. Each half of the lattice lists its likely paths,
// and a hash join on the sums of their keys tests every pair of halves.
import { copy } from '../bases';
import { GOLDEN } from '../hash';
import { allocate } from '../memory';
import { ROOM } from './align';
import { allowDrifts, cellOf, DRIFT_ZERO, DRIFTS, newTable, sumWays } from './drifts';
import { MOST_WINDOWS, starts, windowCount, windows } from './lattice';
import { detourCount, forgetDetours, MOST_PATHS, PathList } from './paths';

const MOST_MATCHES: i32 = 1024;
/** No list reaches into a lattice with this much doubt, and sums over it may overflow. */
const HOPELESS_ODDS: f64 = 1e30;
/** The windows that are listed for a tail hold this much more than it, in case some of that is inserted. */
const TAIL_SLACK: i32 = 3;

/** For each cut and drift: the total odds of getting there from the start, and of going on to the end. */
const fromStart = newTable();
const toEnd = newTable();
const left = new PathList();
const right = new PathList();
const heads = allocate(2 * MOST_PATHS * 4);
const links = allocate(MOST_PATHS * 4);
/** For each: its chance, and its paths in the two lists. */
const matches = allocate((MOST_MATCHES + 1) * 16);
const choices = allocate(MOST_WINDOWS);
const word = allocate(2 * ROOM);

const keyTable = allocate(32 * (ROOM + 4 * DRIFTS)) + 32 * DRIFTS;

/** Where the keys of the check go. */
export function keysAddress(): usize {
  return keyTable;
}

/** Begins a search for paths through the first `count` windows that end with this drift. Returns their total odds, or 0. */
function aimAt(count: i32, drift: i32, depth: i32): f64 {
  forgetDetours();
  if (!allowDrifts(drift, depth >> 1)) return 0;
  sumWays(fromStart, 0, count, DRIFT_ZERO);
  const total = load<f64>(cellOf(fromStart, count, drift));
  return total < HOPELESS_ODDS ? total : 0;
}

/** A measure of the time that the last search took. */
export function pathsWalked(): i32 {
  return detourCount;
}

/** Writes the chosen options of some windows to `word`, and returns their length. */
function spell(from: i32, to: i32): i32 {
  let length = 0;
  for (let w = from; w < to; w++) {
    const option = i32(load<u8>(choices + w));
    windows[w].write(option, word + length);
    length += windows[w].lengthOf(option);
  }
  return length;
}

/** The number of windows that hold anything from before a strand's tail. */
export function windowsBeforeTail(tailLength: i32): i32 {
  if (tailLength == 0) return windowCount;
  let count = windowCount;
  while (count > 1 && starts[windowCount] - starts[count - 1] < tailLength + TAIL_SLACK) count--;
  return count;
}

/** Writes the likely last `tailLength` bases of a strand, and for each the bases of the windows before it. */
export function listTails(
  length: i32,
  tailLength: i32,
  depth: i32,
  most: i32,
  tails: usize,
  headLengths: usize,
): i32 {
  const drift = length - starts[windowCount] + DRIFT_ZERO;
  const floor = aimAt(windowCount, drift, depth) / f64(u64(1) << depth);
  if (floor == 0) return 0;
  const first = windowsBeforeTail(tailLength) - 1;
  right.grow(windowCount, first, drift, fromStart, 0, floor, most);
  let count = 0;
  for (let i = 0; i < right.count; i++) {
    memory.fill(choices + first, 0, windowCount - first);
    right.noteChoices(i, choices);
    const spelt = spell(first, windowCount);
    if (spelt < tailLength) continue;
    copy(tails + count * tailLength, word + spelt - tailLength, tailLength);
    store<i32>(
      headLengths + 4 * count++,
      length - spelt + windows[first].lengthOf(load<u8>(choices + first)),
    );
  }
  return count;
}

/** The cut that leaves `share` of the doubt on its left. */
function splitAt(count: i32, share: f32): i32 {
  let total: f32 = 0;
  for (let w = 0; w < count; w++) total += windows[w].doubt;
  let cut = 0;
  for (let passed: f32 = 0; cut < count && passed + windows[cut].doubt / 2 < share * total; cut++) {
    passed += windows[cut].doubt;
  }
  return cut;
}

let searched = 0;

/**
 * Finds the words of `length` bases in the first `count` windows whose keys add up to `target`, likeliest first.
 * A match less likely than `leastChance` is more probably luck than the strand.
 */
export function findMatches(
  count: i32,
  length: i32,
  target: u64,
  share: f32,
  depth: i32,
  most: i32,
  leastChance: f64,
): i32 {
  const drift = length - starts[count] + DRIFT_ZERO;
  const total = aimAt(count, drift, depth);
  const floor = total / f64(u64(1) << depth);
  if (floor == 0) return 0;
  searched = count;
  const cut = splitAt(count, share);
  sumWays(toEnd, count, cut, drift);
  left.grow(0, cut, DRIFT_ZERO, toEnd, keyTable, floor, most);
  if (left.count == 0) return 0;
  right.grow(count, cut, drift, fromStart, keyTable, floor, most);

  const bits = min(19, 33 - clz(left.count));
  memory.fill(heads, 0, 4 << bits);
  for (let i = 0; i < left.count; i++) {
    const head = headOf(left.keyOf(i), left.driftOf(i), bits);
    store<i32>(links + i * 4, load<i32>(head));
    store<i32>(head, i + 1);
  }
  let found = 0;
  for (let j = 0; j < right.count; j++) {
    const wanted = right.keyOf(j) ^ target;
    for (
      let i = load<i32>(headOf(wanted, right.driftOf(j), bits)) - 1;
      i >= 0;
      i = load<i32>(links + i * 4) - 1
    ) {
      if (left.keyOf(i) != wanted || left.driftOf(i) != right.driftOf(j)) continue;
      const chance = (left.oddsOf(i) * right.oddsOf(j)) / total;
      if (chance >= leastChance) found = keepMatch(found, chance, i, j);
    }
  }
  return found;
}

function headOf(key: u64, drift: i32, bits: i32): usize {
  return heads + i32(((key + u64(drift)) * GOLDEN) >> (64 - bits)) * 4;
}

function keepMatch(count: i32, chance: f64, i: i32, j: i32): i32 {
  let at = matches + count * 16;
  for (; at > matches && load<f64>(at - 16) < chance; at -= 16) v128.store(at, v128.load(at - 16));
  store<f64>(at, chance);
  store<i32>(at, i, 8);
  store<i32>(at, j, 12);
  return min(MOST_MATCHES, count + 1);
}

/** Writes the first `count` matches, `stride` bytes apart. */
export function writeMatches(count: i32, words: usize, stride: i32): void {
  for (let match = 0; match < count; match++) {
    memory.fill(choices, 0, searched);
    left.noteChoices(load<i32>(matches + match * 16, 8), choices);
    right.noteChoices(load<i32>(matches + match * 16, 12), choices);
    copy(words + match * stride, word, spell(0, searched));
  }
}
