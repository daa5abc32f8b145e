// Pairs of a deletion and an insertion, listed a bucket at a time so that a join of them stays in the cache.
// The low bits of a pair's term name its bucket, and the high 32 are its hash.
import { allocate } from '../memory';
import { Edits } from './edits';

export function hashOf(term: u64): i32 {
  return i32(term >> 32);
}

/** A pair's name holds which edit is first, its deletion, and its insertion's rank among its `Pairs`. */
const DELETION_FIRST: i32 = 1 << 30;
const RANK_BITS: i32 = 18;

export function isDeletionFirst(name: i32): bool {
  return (name & DELETION_FIRST) != 0;
}

/** Pairs as two columns. */
export class PairList {
  hashes: usize = 0;
  names: usize = 0;
  count: i32 = 0;
  room: i32 = 0;

  /** Empties the list, and makes room for so many. */
  reset(room: i32): void {
    this.count = 0;
    if (room <= this.room) return;
    this.room = 2 * room;
    this.hashes = allocate(4 * this.room);
    this.names = allocate(4 * this.room);
  }

  hashAt(index: i32): i32 {
    return load<i32>(this.hashes + 4 * index);
  }

  nameAt(index: i32): i32 {
    return load<i32>(this.names + 4 * index);
  }

  remove(index: i32): void {
    this.count--;
    store<i32>(this.hashes + 4 * index, this.hashAt(this.count));
    store<i32>(this.names + 4 * index, this.nameAt(this.count));
  }
}

/** The pairs that start from one shift and return to it, with their two edits in one order. */
export class Pairs {
  /** No bucket has more. */
  most: i32 = 0;
  private readonly deletionTerms: StaticArray<u64>;
  private readonly insertionTerms: StaticArray<u64>;
  /** The insertions and their hashes, ranked by bucket and then by place. */
  private readonly insertions: StaticArray<i32>;
  private readonly hashes: usize;
  /** The rank at which each place of each bucket starts. */
  private readonly starts: StaticArray<i32>;
  private readonly places: i32;

  constructor(
    private readonly edits: Edits,
    private readonly buckets: i32,
    private readonly shift: i32,
    private readonly deletionFirst: bool,
  ) {
    const room = edits.firsts.length;
    const places = edits.check.length + 1;
    this.places = places;
    this.deletionTerms = new StaticArray<u64>(places);
    this.insertionTerms = new StaticArray<u64>(room);
    this.insertions = new StaticArray<i32>(room);
    this.hashes = allocate(4 * room);
    this.starts = new StaticArray<i32>(buckets * places + 1);
  }

  /** Works out the terms of the edits as they are now listed, and ranks the insertions by a counting sort. */
  prepare(): void {
    const edits = this.edits;
    const starts = this.starts;
    for (let edit = 0; edit < edits.deletions; edit++) {
      this.deletionTerms[edit] = edits.termOf(edit, this.deletionFirst ? this.shift : this.shift - 1);
    }
    starts.fill(0);
    for (let edit = edits.deletions; edit < edits.count; edit++) {
      this.insertionTerms[edit] = edits.termOf(edit, this.deletionFirst ? this.shift + 1 : this.shift);
      starts[this.cellOf(edit)]++;
    }
    for (let cell = 0, sum = 0, cells = starts.length; cell < cells; cell++)
      starts[cell] = sum += starts[cell];
    for (let edit = edits.deletions; edit < edits.count; edit++) {
      const cell = this.cellOf(edit);
      const rank = starts[cell] - 1;
      starts[cell] = rank;
      this.insertions[rank] = edit;
      store<i32>(this.hashes + 4 * rank, hashOf(this.insertionTerms[edit]));
    }
    this.most = 0;
    for (let row = 0; row < this.buckets * this.places; row += this.places) {
      this.most = max(this.most, edits.deletions * (starts[row + this.places] - starts[row]));
    }
  }

  /** Adds the pairs whose term, with `offset` added to it, falls in the bucket. */
  addTo(list: PairList, bucket: i32, offset: u64): void {
    const edits = this.edits;
    const starts = this.starts;
    const places = this.places;
    const hashes = this.hashes;
    const deletionFirst = this.deletionFirst;
    const firstNames = i32x4.add(i32x4(0, 1, 2, 3), i32x4.splat(deletionFirst ? DELETION_FIRST : 0));
    const toHashes = list.hashes;
    const toNames = list.names;
    let count = list.count;
    for (let deletion = 0; deletion < edits.deletions; deletion++) {
      const term = this.deletionTerms[deletion] ^ offset;
      const row = ((i32(term) ^ bucket) & (this.buckets - 1)) * places;
      const from = starts[row + (deletionFirst ? edits.firsts[deletion] + edits.check.burst : 0)];
      const to = starts[row + (deletionFirst ? places : edits.lasts[deletion] + 1)];
      const hash = i32x4.splat(hashOf(term));
      let names = i32x4.add(firstNames, i32x4.splat((deletion << RANK_BITS) + from));
      for (let rank = from, at = 4 * count; rank < to; rank += 4, at += 16) {
        v128.store(toHashes + at, v128.xor(hash, v128.load(hashes + 4 * rank)));
        v128.store(toNames + at, names);
        names = i32x4.add(names, i32x4.splat(4));
      }
      count += to - from;
    }
    list.count = count;
  }

  /** Writes the two edits of a pair into an order of edits. */
  place(name: i32, order: StaticArray<i32>, first: i32, second: i32): void {
    order[this.deletionFirst ? first : second] = (name & ~DELETION_FIRST) >> RANK_BITS;
    order[this.deletionFirst ? second : first] = this.insertions[name & ((1 << RANK_BITS) - 1)];
  }

  /** An insertion is filed under the place that leaves its deletion the most room. */
  private cellOf(edit: i32): i32 {
    const place = this.deletionFirst ? this.edits.lasts[edit] : this.edits.firsts[edit];
    return (i32(this.insertionTerms[edit]) & (this.buckets - 1)) * this.places + place;
  }
}
