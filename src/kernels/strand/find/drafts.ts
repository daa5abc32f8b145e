// The ways to read one draft: on either strand, and with a run of N in it taken to have another width.
import { codeAt } from '../code';
import { Draft, UNKNOWN } from './draft';

/** Mates that overlap by more than this are merged before they come here. */
const LONGEST_OVERLAP: i32 = 12;

/** Each is followed by its other strand. The first two are the draft as stated; the rest are rejoined. */
export const drafts = new Array<Draft>();
export let draftCount = 0;

function draftAt(index: i32): Draft {
  while (drafts.length < index + 2) drafts.push(new Draft(bool(drafts.length & 1)));
  return drafts[index];
}

function closePair(length: i32): void {
  drafts[draftCount].close(length);
  drafts[draftCount + 1].mirror(drafts[draftCount]);
  draftCount += 2;
}

export function setDraft(bases: usize, leads: usize, length: i32): void {
  draftCount = 0;
  draftAt(0).write(0, bases, leads, length);
  closePair(length);
}

/** Rejoins the parts on both sides of a run of N: with each overlap that they nearly agree on, and each gap. */
export function rejoin(from: i32, to: i32, codes: usize, codeCount: i32, mostUnknown: i32): void {
  let widestGap = 0;
  for (let i = 0; i < codeCount; i++)
    widestGap = max(widestGap, codeAt(codes, i).filler.widestGap(mostUnknown));
  const stated = drafts[0];
  const rest = stated.length - to;
  draftCount = 2;
  for (let i = 0; i < 2; i++) drafts[i].setJoint(from, to - from, false);
  for (let gap = -min(LONGEST_OVERLAP, min(from, rest) - 1); gap <= widestGap; gap++) {
    if (gap == to - from) continue;
    const draft = draftAt(draftCount);
    draft.write(0, stated.bases, stated.leads, from);
    draft.write(from + gap, stated.bases + to, stated.leads + to, rest);
    if (gap > 0) memory.fill(draft.bases + from, u8(UNKNOWN), gap);
    if (mergeOverlap(draft, stated, from + gap, from) > 1 + -min(gap, 0) / 8) continue;
    closePair(from + gap + rest);
    for (let i = draftCount - 2; i < draftCount; i++) drafts[i].setJoint(from, gap, true);
  }
}

/** Lets the left part vote on columns where the right part was written over it. Returns how many they dispute. */
function mergeOverlap(draft: Draft, left: Draft, from: i32, to: i32): i32 {
  let disputed = 0;
  for (let at = from; at < to; at++) {
    const base = i32(load<u8>(draft.bases + at));
    const lead = i32(load<u8>(draft.leads + at));
    const leftBase = i32(load<u8>(left.bases + at));
    const leftLead = i32(load<u8>(left.leads + at));
    if (leftBase == UNKNOWN) continue;
    disputed += i32(base != leftBase && base != UNKNOWN);
    if (base == UNKNOWN || leftLead > lead) store<u8>(draft.bases + at, leftBase);
    store<u8>(draft.leads + at, base == leftBase ? min(255, lead + leftLead) : abs(lead - leftLead));
  }
  return disputed;
}
