// Lists the windows of the drafts that may hold a strand, and has each code's filler try them, likeliest first.
import { copy, firstLanes } from '../../bases';
import { allocate } from '../../memory';
import { answer, Code, codeAt, packet } from '../code';
import { risk, spend, work } from './allowance';
import { Draft, SURE } from './draft';
import { draftCount, drafts } from './drafts';
import { Freedom } from './filler';

/** Mates are not rejoined if the strand would also reach further than this past their ends. */
const REJOINED_OVERHANG: i32 = 12;
const MOST_WINDOWS: i32 = 1 << 14;
const RANKS: i32 = 1024;

/** 16 bytes each: the next of its rank, the code, the draft and the start. */
const windows = allocate(MOST_WINDOWS * 16);
let windowCount = 0;
/** For each rank, its first window and its last. */
const ranks = allocate(RANKS * 8);
let lastRank = RANKS - 1;

/**
 * Searches the stated drafts or the rejoined ones, with each of some codes, in windows that have `leastUnknown` to
 * `mostUnknown` costly columns. What it finds goes to `result`: the code's index, the start, whether it is reversed and the
 * columns filled, 32 bits each; then the strand and the packet.
 */
export function search(
  codes: usize,
  codeCount: i32,
  isRejoined: bool,
  freedom: Freedom,
  leastUnknown: i32,
  mostUnknown: i32,
  result: usize,
): bool {
  memory.fill(ranks, 0, (lastRank + 1) * 8);
  windowCount = lastRank = 0;
  const keptForFilling = work >> (freedom == Freedom.none ? 3 : 1);
  for (let i = 0; i < codeCount && work > keptForFilling; i++) {
    for (let j = isRejoined ? 2 : 0, end = isRejoined ? draftCount : 2; j < end; j++)
      listWindows(codeAt(codes, i), drafts[j], freedom, leastUnknown, mostUnknown);
  }

  for (let rank = 0, tried = 0; rank <= lastRank; rank++) {
    for (let at = load<usize>(ranks + rank * 8); at && work > 0; at = load<usize>(at), tried++) {
      const code = changetype<Code>(load<usize>(at, 4));
      const draft = changetype<Draft>(load<usize>(at, 8));
      code.answers = 0;
      code.filler.fill(draft, load<i32>(at, 12), freedom, mostUnknown, risk * shareOf(tried));
      if (code.answers == 0) continue;
      let index = 0;
      while (codeAt(codes, index) != code) index++;
      store<i32>(result, index);
      writeResult(result, code, draft, load<i32>(at, 12));
      return true;
    }
  }
  return false;
}

/** A window's share of the risk that is left. It falls about as one over its place in the order. */
function shareOf(tried: i32): f64 {
  const doublingsLeft = clz(tried + 2) - clz(windowCount + 2);
  return 1.0 / f64(min(windowCount - tried, (tried + 2) * max(1, doublingsLeft)));
}

function listWindows(code: Code, draft: Draft, freedom: Freedom, leastUnknown: i32, mostUnknown: i32): void {
  const filler = code.filler;
  const length = code.length;
  const widestGap = filler.widestGap(mostUnknown);
  let first = -widestGap;
  let last = draft.length - length + filler.longestLostEnd(mostUnknown);
  if (draft.isRejoined) {
    if (draft.countUnknown(draft.jointFrom, draft.jointTo) > widestGap) return;
    first = max(max(first, -REJOINED_OVERHANG), draft.jointTo + 1 - length);
    last = min(min(last, draft.length - length + REJOINED_OVERHANG), draft.jointFrom - 1);
  }
  for (let from = first; from <= last && windowCount <= MOST_WINDOWS - 16;) {
    // A run that is too long rules out every window that holds it, unless one of its bases may be changed.
    const runEnd = freedom == Freedom.doubts ? i32.MAX_VALUE : draft.longRunEnd(from);
    const count = min(16, min(last + 1, runEnd - length) - from);
    if (count <= 0) {
      from = runEnd - 3;
      continue;
    }
    let lanes = filler.screen(draft.bases + from, freedom) & firstLanes(count);
    for (; lanes; lanes &= lanes - 1) {
      const start = from + ctz(lanes);
      const costly = filler.countCostly(draft.countUnknown(start, start + length));
      spend(12);
      if (costly < leastUnknown || costly > mostUnknown) continue;
      addWindow(code, draft, start, freedom == Freedom.doubts ? surpriseOf(draft, start, length) : costly);
    }
    from += count;
  }
}

/** In columns: the sure ones that a window leaves out, and those that it lacks. Lacking an end counts twice. */
function surpriseOf(draft: Draft, start: i32, length: i32): i32 {
  const end = start + length;
  return (
    draft.surenessOutside(start, end) / SURE + draft.countUnknown(start, end) + draft.countOutside(start, end)
  );
}

function addWindow(code: Code, draft: Draft, start: i32, surprise: i32): void {
  const at = windows + windowCount++ * 16;
  const rank = min(surprise, RANKS - 1);
  const ends = ranks + rank * 8;
  store<usize>(at, 0);
  store<usize>(at, changetype<usize>(code), 4);
  store<usize>(at, changetype<usize>(draft), 8);
  store<i32>(at, start, 12);
  store<usize>(load<usize>(ends) ? load<usize>(ends, 4) : ends, at);
  store<usize>(ends, at, 4);
  lastRank = max(lastRank, rank);
}

function writeResult(result: usize, code: Code, draft: Draft, start: i32): void {
  let filled = 0;
  for (let i = 0; i < code.length; i++)
    filled += i32(load<u8>(answer + i) != load<u8>(draft.bases + start + i));
  store<i32>(result, draft.isReversed ? draft.length - code.length - start : start, 4);
  store<i32>(result, i32(draft.isReversed), 8);
  store<i32>(result, filled, 12);
  copy(result + 16, answer, code.length);
  copy(result + 16 + code.length, packet, code.packetBytes);
}
