// The options of a window that its votes suggest: the draft, and the draft with edits that some reads show.
import { firstEditAt, NO_EDIT } from './edits';
import { coverageAt, dissentAt, draft } from './pileup';
import { MOST_READS } from './read';
import { LONGEST_OPTION, Window } from './window';

/**
 * Some errors strike most reads of a strand alike. So each error's rate is taken as drawn from a beta distribution,
 * whose second parameter is this: the lower, the likelier it is that the majority is wrong.
 */
const SHARED_DELETIONS: f32 = 5;
const SHARED_OTHERS: f32 = 10;

/** The bits by which an error in n reads is less likely than in one: for deletions, and then for the others. */
const surprises = new StaticArray<f32>(2 * (MOST_READS + 1));
for (let n = 1; n < MOST_READS; n++) {
  surprises[2 * n + 2] = surprises[2 * n] + Mathf.log2(1 + SHARED_DELETIONS / f32(n));
  surprises[2 * n + 3] = surprises[2 * n + 1] + Mathf.log2(1 + SHARED_OTHERS / f32(n));
}

/** The edits of the window that are within the margin, by position. */
const MOST_VARIANTS: i32 = 64;
const starts = new StaticArray<i32>(MOST_VARIANTS);
const ends = new StaticArray<i32>(MOST_VARIANTS);
const addedBases = new StaticArray<i32>(MOST_VARIANTS);
const addedLengths = new StaticArray<i32>(MOST_VARIANTS);
const costs = new StaticArray<f32>(MOST_VARIANTS);
let variantCount = 0;

/** Adds them to the window, each `handicap` bits lower than the votes put it. */
export function addVariants(window: Window, from: i32, to: i32, handicap: f32, most: i32, margin: f32): void {
  variantCount = 0;
  let bases: u64 = 0;
  for (let position = from; position <= to; position++) {
    if (position < to) bases = (bases << 2) | u64(load<u8>(draft + position));
    for (
      let edit = firstEditAt(position);
      edit != NO_EDIT && variantCount < MOST_VARIANTS;
      edit = edit.next
    ) {
      const end = position + i32(edit.removed);
      // As for the pair HMM, an insertion at a cut belongs to the window before it.
      if (end > to || (end == from && from > 0)) continue;
      const kind = i32(edit.added <= edit.removed);
      const agreeing = max(0, coverageAt(position) - dissentAt(position));
      const cost = surprises[2 * agreeing + kind] - surprises[2 * edit.reads + kind];
      if (handicap + cost > margin) continue;
      starts[variantCount] = to - position;
      ends[variantCount] = to - end;
      addedBases[variantCount] = edit.bases;
      addedLengths[variantCount] = edit.added;
      costs[variantCount++] = max<f32>(0, cost);
    }
  }
  addOptions(window, bases, to - from, handicap, 0, LONGEST_OPTION, most, margin);
}

/** Adds a word, and those made from it by variants from `first` on that lie within its last `untouched` bases. */
function addOptions(
  window: Window,
  bases: u64,
  length: i32,
  cost: f32,
  first: i32,
  untouched: i32,
  most: i32,
  margin: f32,
): void {
  window.offer(bases, length, -cost, most);
  for (let v = first; v < variantCount; v++) {
    const total = cost + costs[v];
    const newLength = length + addedLengths[v] + ends[v] - starts[v];
    if (total > margin || starts[v] > untouched || u32(newLength - 1) >= u32(LONGEST_OPTION)) continue;
    if (window.count == most && -total <= window.weightOf(most - 1)) continue;
    const head = ((bases >> (2 * starts[v])) << (2 * addedLengths[v])) | u64(addedBases[v]);
    const edited = (head << (2 * ends[v])) | (bases & ((u64(1) << (2 * ends[v])) - 1));
    addOptions(window, edited, newLength, total, v + 1, ends[v] - 1, most, margin);
  }
}
