// The edits of one word: each burst that can be taken out of it or put into it.
import { copy } from '../bases';
import { allocate } from '../memory';
import { Check } from './check';

export const NO_EDIT: i32 = -1;

/** Two bursts can move a base this many bursts to either side. */
const MOST_SHIFT: i32 = 2;

/**
 * An edit that can slide along the word to the same effect is listed once, with its first and last place.
 * Edits are known by their index; deletions come before insertions.
 */
export class Edits {
  deletions: i32 = 0;
  count: i32 = 0;
  word: usize = 0;
  readonly firsts: StaticArray<i32>;
  readonly lasts: StaticArray<i32>;
  /** The bases of an insertion at its first place, the first in the low bits. */
  private readonly patches: StaticArray<i32>;
  /** For each shift, the running sum of the word's keys when its bases stand that many bursts to the left. */
  private readonly sums: usize;

  constructor(readonly check: Check) {
    const most = (check.length + 1) * (1 + (1 << (2 * check.burst)));
    this.firsts = new StaticArray<i32>(most);
    this.lasts = new StaticArray<i32>(most);
    this.patches = new StaticArray<i32>(most);
    this.sums = allocate((2 * MOST_SHIFT + 1) * (check.length + 1) * 8);
  }

  list(word: usize): void {
    const n = this.check.length;
    const b = this.check.burst;
    this.word = word;
    this.count = 0;
    for (let first = 0, last = 0; first + b <= n; first = ++last) {
      while (last + b < n && this.baseAt(last) == this.baseAt(last + b)) last++;
      this.add(first, last, 0);
    }
    this.deletions = this.count;
    for (let first = 0; first <= n; first++) {
      for (let patch = 0; patch < 1 << (2 * b); patch++) {
        if (first > 0 && this.patchBase(patch, b - 1) == this.baseAt(first - 1)) continue;
        let last = first;
        while (last < n && this.patchBase(patch, last - first) == this.baseAt(last)) last++;
        this.add(first, last, patch);
      }
    }
    for (let shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
      let sum: u64 = 0;
      for (let i = 0; i < n; i++) {
        sum ^= this.check.key(i - shift * b, this.baseAt(i));
        store<u64>(this.sumAddress(shift, i + 1), sum);
      }
    }
  }

  /** What an edit adds to the check, whatever the others are, if those before it have made this shift. */
  termOf(edit: i32, shift: i32): u64 {
    const b = this.check.burst;
    const at = this.firsts[edit];
    let term = load<u64>(this.sumAddress(shift, at));
    if (edit < this.deletions) return term ^ load<u64>(this.sumAddress(shift + 1, at + b));
    for (let i = 0; i < b; i++) {
      term ^= this.check.key(at - shift * b + i, this.patchBase(this.patches[edit], i));
    }
    return term ^ load<u64>(this.sumAddress(shift - 1, at));
  }

  /** Whether the edits can be made in this order, each at the first of its places that the last has left. */
  fit(order: StaticArray<i32>): bool {
    for (let i = 0, from = 0; i < order.length && order[i] != NO_EDIT; i++) {
      const edit = order[i];
      if (from > this.lasts[edit]) return false;
      from = max(from, this.firsts[edit]) + (edit < this.deletions ? this.check.burst : 0);
    }
    return true;
  }

  /** Writes the word with edits made that `fit`. */
  apply(order: StaticArray<i32>, to: usize): void {
    const b = this.check.burst;
    let from = 0;
    for (let i = 0; i < order.length && order[i] != NO_EDIT; i++) {
      const edit = order[i];
      const at = max(from, this.firsts[edit]);
      copy(to, this.word + from, at - from);
      to += at - from;
      from = edit < this.deletions ? at + b : at;
      for (let j = 0; edit >= this.deletions && j < b; j++) {
        store<u8>(to++, this.patchBase(this.patches[edit], at - this.firsts[edit] + j));
      }
    }
    copy(to, this.word + from, this.check.length - from);
  }

  private add(first: i32, last: i32, patch: i32): void {
    this.firsts[this.count] = first;
    this.lasts[this.count] = last;
    this.patches[this.count++] = patch;
  }

  private baseAt(position: i32): i32 {
    return load<u8>(this.word + position);
  }

  /** A patch repeats, as one that slides on by a base has its first base last. */
  private patchBase(patch: i32, index: i32): i32 {
    return (patch >> (2 * (index % this.check.burst))) & 3;
  }

  private sumAddress(shift: i32, position: i32): usize {
    return this.sums + ((shift + MOST_SHIFT) * (this.check.length + 1) + position) * 8;
  }
}
