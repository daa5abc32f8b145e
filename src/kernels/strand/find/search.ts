// Lists the windows of the drafts that may hold a strand, and has each code's filler try them, likeliest first.
import { copy, firstLanes } from '../../bases';
import { allocate } from '../../memory';
import { MAX_RUN } from '../automaton';
import { answer, Code, codeAt, packet } from '../code';
import { risk, spend, work } from './allowance';
import { Draft, SURE } from './draft';
import { draftCount, drafts } from './drafts';
import { Freedom } from './filler';

/** Mates are not rejoined if the strand would also reach further than this past their ends. */
const REJOINED_OVERHANG: i32 = 12;
/** Codes come likeliest first. Standing this many places later counts as much as one more unknown column. */
const CODES_TO_A_COLUMN: i32 = 4;
/** About what filling a window takes. There is no use in listing more of them than can be filled. */
const LEAST_FILL_STEPS: i32 = 400;
const MOST_WINDOWS: i32 = 1 << 14;
const RANKS: i32 = 1024;

/** 16 bytes each: the next of its rank, the code, the draft and the start. */
const windows = allocate(MOST_WINDOWS * 16);
let windowCount = 0;
/** For each rank, its first window and its last. */
const ranks = allocate(RANKS * 8);
let lastRank = RANKS - 1;

/** What the search in hand may do, and the windows that it takes: see `chooseWindows`. */
let freedom = Freedom.none;
let leastUnknown = 0;
let mostUnknown = 0;
let slack = 0;

/** Windows must have a number of costly columns in this range, and end within `newSlack` of each end of the draft. */
export function chooseWindows(newFreedom: Freedom, least: i32, most: i32, newSlack: i32): void {
  freedom = newFreedom;
  leastUnknown = least;
  mostUnknown = most;
  slack = newSlack;
}

/**
 * Searches the stated drafts or the rejoined ones with each of some codes. What it finds goes to `result`: the code's
 * index, the start, whether it is reversed and the columns filled, 32 bits each; then the strand and the packet.
 */
export function search(codes: usize, codeCount: i32, isRejoined: bool, result: usize): bool {
  // Exact windows need no order, so each code's are tried at once.
  const batch = freedom == Freedom.none ? 1 : codeCount;
  for (let first = 0; first < codeCount && work > 0; first += batch) {
    memory.fill(ranks, 0, (lastRank + 1) * 8);
    windowCount = lastRank = 0;
    for (let i = 0, keptForFilling = work >> 1; i < batch && work > keptForFilling; i++)
      listWindowsOf(codeAt(codes, first + i), i / CODES_TO_A_COLUMN, isRejoined);
    const window = fillWindows();
    if (!window) continue;
    writeResult(result, codes, window);
    return true;
  }
  return false;
}

function listWindowsOf(code: Code, lateness: i32, isRejoined: bool): void {
  if (code.filler.markersFrom == 0 && windowCount * LEAST_FILL_STEPS > work) return;
  for (let side = 0; side < 2; side++) {
    if (isRejoined) listRejoined(code, side, lateness);
    else listWindows(code, drafts[side], i32.MAX_VALUE, lateness);
  }
}

/** Returns the first window that holds a strand, or 0. */
function fillWindows(): usize {
  for (let rank = 0, tried = 0; rank <= lastRank; rank++) {
    for (let at = load<usize>(ranks + rank * 8); at && work > 0; at = load<usize>(at), tried++) {
      const code = changetype<Code>(load<usize>(at, 4));
      code.answers = 0;
      code.filler.fill(
        changetype<Draft>(load<usize>(at, 8)),
        load<i32>(at, 12),
        freedom,
        mostUnknown,
        risk * shareOf(tried),
      );
      if (code.answers > 0) return at;
    }
  }
  return 0;
}

/** A window's share of the risk that is left. It falls about as one over its place in the order. */
function shareOf(tried: i32): f64 {
  const doublingsLeft = clz(tried + 2) - clz(windowCount + 2);
  return 1.0 / f64(min(windowCount - tried, (tried + 2) * max(1, doublingsLeft)));
}

function listRejoined(code: Code, side: i32, lateness: i32): void {
  // Markers that lie after the joint look the same however wide it is, so one look rules most codes out.
  const markersFrom = code.filler.markersFrom;
  const mayLieAfter = markersFrom == 0 || hasMarkersAfterJoint(code, drafts[side]);
  const widestGap = code.filler.widestGap(mostUnknown);
  for (let i = 2 + side; i < draftCount && drafts[i].gap <= widestGap; i += 2) {
    const draft = drafts[i];
    const latest = mayLieAfter ? draft.jointFrom - 1 : min(draft.jointFrom, draft.jointTo - markersFrom) - 1;
    spend(2);
    if (latest >= -REJOINED_OVERHANG && draft.length - code.length >= -2 * REJOINED_OVERHANG)
      listWindows(code, draft, latest, lateness);
  }
}

function hasMarkersAfterJoint(code: Code, stated: Draft): bool {
  const last = stated.length - code.length + min(slack, REJOINED_OVERHANG);
  const first = max(stated.jointTo - code.filler.markersFrom, stated.length - code.length - slack);
  for (let from = first; from <= last; from += 16)
    if (code.filler.screen(stated.bases + from, freedom) & firstLanes(last + 1 - from)) return true;
  return false;
}

function listWindows(code: Code, draft: Draft, latest: i32, lateness: i32): void {
  const filler = code.filler;
  const length = code.length;
  const flanks = draft.length - length;
  const overhang = draft.isRejoined ? min(slack, REJOINED_OVERHANG) : slack;
  let first = max(-min(overhang, filler.widestGap(mostUnknown)), flanks - slack);
  const last = min(flanks + min(overhang, filler.longestLostEnd(mostUnknown)), min(slack, latest));
  if (draft.isRejoined) first = max(first, draft.jointTo + 1 - length);
  spend(10);
  for (let from = first; from <= last && windowCount <= MOST_WINDOWS - 16;) {
    // A run that is too long rules out every window that holds it, unless one of its bases may be changed.
    const runEnd = freedom == Freedom.doubts ? draft.firmRunEnd(from) : draft.longRunEnd(from);
    const count = min(16, min(last + 1, runEnd - length) - from);
    if (count <= 0) {
      from = draft.longRunEnd(from) - MAX_RUN;
      continue;
    }
    let lanes = filler.screen(draft.bases + from, freedom) & firstLanes(count);
    for (; lanes; lanes &= lanes - 1) {
      const start = from + ctz(lanes);
      const costly = filler.countCostly(draft.countUnknown(start, start + length));
      spend(12);
      if (costly < leastUnknown || costly > mostUnknown) continue;
      addWindow(code, draft, start, surpriseOf(code, draft, start, lateness));
    }
    from += count;
  }
}

/**
 * In columns: those that a window lacks, at an end twice, and the sure ones that it leaves out. Where only gaps are
 * filled, the code's lateness stands for the last, so that a code's windows are tried together.
 */
function surpriseOf(code: Code, draft: Draft, start: i32, lateness: i32): i32 {
  const end = start + code.length;
  const lacking = draft.countUnknown(start, end) + draft.countOutside(start, end);
  const leftOut = draft.surenessOutside(start, end) / SURE;
  const markers = start + code.filler.markersFrom;
  if (markers == start || !(code.filler.screen(draft.bases + start, Freedom.gaps) & 1))
    return lacking + (freedom == Freedom.doubts ? leftOut : lateness);
  // Few windows have flawless markers, so they come early; but a gap among the markers hides any flaw.
  const hidden = draft.countUnknown(markers, end) - draft.countOutside(markers, end);
  return 2 * hidden + (freedom == Freedom.doubts ? lacking + (leftOut >> 3) : lacking >> 3);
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

function writeResult(result: usize, codes: usize, window: usize): void {
  const code = changetype<Code>(load<usize>(window, 4));
  const draft = changetype<Draft>(load<usize>(window, 8));
  const start = load<i32>(window, 12);
  let index = 0;
  while (codeAt(codes, index) != code) index++;
  store<i32>(result, index);
  let filled = 0;
  for (let i = 0; i < code.length; i++)
    filled += i32(load<u8>(answer + i) != load<u8>(draft.bases + start + i));
  store<i32>(result, draft.isReversed ? draft.length - code.length - start : start, 4);
  store<i32>(result, i32(draft.isReversed), 8);
  store<i32>(result, filled, 12);
  copy(result + 16, answer, code.length);
  copy(result + 16 + code.length, packet, code.packetBytes);
}
