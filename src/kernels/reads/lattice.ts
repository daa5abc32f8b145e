// The draft, cut into windows where the reads agree, each with its list of likely originals.
import { ROOM } from './align';
import { searchWindow } from './beam';
import { dissentAt, draft, draftLength, leadIn } from './pileup';
import { addVariants } from './variants';
import { MOST_OPTIONS, Window } from './window';

const SHORTEST_WINDOW: i32 = 8;
const LONGEST_WINDOW: i32 = 22;
/** The pair HMM knows more than the votes, in bits, except about an error that most reads share. */
const VOTES_HANDICAP: f32 = 3;
export const MOST_WINDOWS: i32 = ROOM / SHORTEST_WINDOW + 1;

export const windows = new Array<Window>();
export let windowCount = 0;
/** Where each window starts if all take their best option; the last entry is the length of that word. */
export const starts = new StaticArray<i32>(MOST_WINDOWS + 1);

/** How unsafe it is to cut before this position: an error there may belong to either side. */
function riskOfCut(position: i32): i32 {
  const splitsRun = load<u8>(draft + position) == load<u8>(draft + position - 1);
  const near = dissentAt(position - 1) + dissentAt(position);
  const middle = dissentAt(position - 2) + dissentAt(position + 1);
  const far = dissentAt(position - 3) + dissentAt(position + 2);
  return 5 * i32(splitsRun) + 3 * near + 2 * middle + far;
}

function nextCut(from: i32): i32 {
  if (draftLength - from < 2 * SHORTEST_WINDOW) return draftLength;
  let best = 0;
  let leastRisk = i32.MAX_VALUE;
  for (
    let cut = from + SHORTEST_WINDOW;
    cut <= min(from + LONGEST_WINDOW, draftLength - 6) && leastRisk > 0;
    cut++
  ) {
    const risk = riskOfCut(cut);
    if (risk >= leastRisk) continue;
    leastRisk = risk;
    best = cut;
  }
  return best;
}

/** The votes give each window options. The pair HMM adds its own unless the draft leads by `trustedLead` reads. */
export function buildLattice(
  width: i32,
  margin: f32,
  trustedLead: i32,
  weighedReads: i32,
  slack: i32,
  maxRun: i32,
): i32 {
  const mostOptions = min(MOST_OPTIONS, 4 * width);
  windowCount = 0;
  for (let from = 0; from < draftLength;) {
    const to = nextCut(from);
    if (windowCount == windows.length) windows.push(new Window());
    const window = windows[windowCount++];
    const isClear = leadIn(from, to) >= trustedLead;
    window.count = 0;
    if (!isClear) searchWindow(window, from, to, width, mostOptions, margin, weighedReads, slack, maxRun);
    addVariants(window, from, to, isClear ? 0 : VOTES_HANDICAP, mostOptions, margin);
    window.normalise(margin);
    from = to;
  }
  return placeWindows();
}

function placeWindows(): i32 {
  for (let w = 0; w < windowCount; w++) starts[w + 1] = starts[w] + windows[w].lengthOf(0);
  return starts[windowCount];
}

/** Writes the word of every window's best option, and returns its length. */
export function writeBest(to: usize): i32 {
  for (let w = 0; w < windowCount; w++) windows[w].write(0, to + starts[w]);
  return starts[windowCount];
}

/** Makes it the lattice of the other strand. */
export function turnLattice(): void {
  for (let w = 0; w < windowCount; w++) windows[w].reverseComplement();
  for (let left = 0, right = windowCount - 1; left < right; left++, right--) {
    const held = windows[left];
    windows[left] = windows[right];
    windows[right] = held;
  }
  placeWindows();
}
