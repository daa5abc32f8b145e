// The search for a rival: a word that passes the check, and is this one with two bursts out and two in.
// docs/certified.md says why it misses none.
import { areEqual } from '../bases';
import { allocate } from '../memory';
import { Check } from './check';
import { Edits, NO_EDIT } from './edits';
import { Join, Matcher } from './join';
import { hashOf, isDeletionFirst, PairList, Pairs } from './pairs';

/** Fewer insertions make short loops, and more make a table that leaves the cache. */
const INSERTIONS_PER_BUCKET: i32 = 64;
const SLOTS_PER_PAIR: i32 = 4;

function powerOfTwoFrom(least: i32): i32 {
  return 1 << (32 - clz(max(1, least) - 1));
}

/** The pairs of both orders, from a shift on the side that the first edit of each leads to. */
class BothOrders {
  private readonly deletionFirst: Pairs;
  private readonly insertionFirst: Pairs;

  constructor(edits: Edits, buckets: i32, shift: i32) {
    this.deletionFirst = new Pairs(edits, buckets, shift, true);
    this.insertionFirst = new Pairs(edits, buckets, -shift, false);
  }

  /** Returns the most pairs that a bucket can have. */
  prepare(): i32 {
    this.deletionFirst.prepare();
    this.insertionFirst.prepare();
    return this.deletionFirst.most + this.insertionFirst.most;
  }

  fill(list: PairList, bucket: i32, offset: u64): PairList {
    list.count = 0;
    this.deletionFirst.addTo(list, bucket, offset);
    this.insertionFirst.addTo(list, bucket, offset);
    return list;
  }

  place(name: i32, order: StaticArray<i32>, first: i32, second: i32): void {
    (isDeletionFirst(name) ? this.deletionFirst : this.insertionFirst).place(name, order, first, second);
  }
}

/** Four edits are two outer pairs in a row, or an inner pair within an outer one. Their terms must cancel the word's sum. */
export class Search extends Matcher {
  private readonly edits: Edits;
  private readonly buckets: i32;
  private readonly outer: BothOrders;
  private readonly inner: BothOrders;
  private readonly table: PairList = new PairList();
  private readonly probes: PairList = new PairList();
  private join: Join | null = null;
  private readonly order: StaticArray<i32> = new StaticArray<i32>(4);
  private readonly edited: usize;
  private isOwn: bool = false;
  private isNested: bool = false;

  constructor(private readonly check: Check) {
    super();
    const insertions = check.length << (2 * check.burst);
    const buckets = powerOfTwoFrom(insertions / INSERTIONS_PER_BUCKET);
    const edits = new Edits(check);
    this.edits = edits;
    this.buckets = buckets;
    this.outer = new BothOrders(edits, buckets, 0);
    this.inner = new BothOrders(edits, buckets, 1);
    this.edited = allocate(check.length);
    this.join = new Join(
      this.table,
      powerOfTwoFrom((SLOTS_PER_PAIR * check.length * insertions) / buckets),
      this,
    );
  }

  /** With `isOwn`, the word is the strand itself, and so no rival. */
  hasRival(word: usize, isOwn: bool): bool {
    const join = this.join!;
    this.isOwn = isOwn;
    this.edits.list(word);
    const room = max(this.outer.prepare(), this.inner.prepare());
    this.table.reset(room);
    this.probes.reset(room);
    join.reset(room);

    const sum = this.check.sumOf(word);
    const sumBucket = i32(sum) & (this.buckets - 1);
    for (let bucket = 0; bucket < this.buckets; bucket++) {
      this.outer.fill(this.table, bucket, 0);
      if (bucket == sumBucket && this.hasRivalByOnePair(hashOf(sum))) return true;
      join.index();
      this.isNested = false;
      // Two outer pairs meet in the bucket of either, so one of the two buckets will do.
      if (
        sum == 0
          ? join.withItself()
          : bucket <= (bucket ^ sumBucket) && join.withList(this.outer.fill(this.probes, bucket, sum))
      ) {
        return true;
      }
      this.isNested = true;
      if (join.withList(this.inner.fill(this.probes, bucket, sum))) return true;
    }
    return false;
  }

  meet(name: i32, otherName: i32): bool {
    if (!this.isNested) return this.isRivalInRow(name, otherName) || this.isRivalInRow(otherName, name);
    if (isDeletionFirst(name) != isDeletionFirst(otherName)) return false;
    this.outer.place(name, this.order, 0, 3);
    this.inner.place(otherName, this.order, 1, 2);
    return this.makeEdits() && this.isRival();
  }

  /** It also drops the pairs that change nothing: they all match each other, and add nothing to another pair. */
  private hasRivalByOnePair(hash: i32): bool {
    const table = this.table;
    this.order[2] = NO_EDIT;
    for (let i = table.count - 1; i >= 0; i--) {
      if (table.hashAt(i) != hash) continue;
      this.outer.place(table.nameAt(i), this.order, 0, 1);
      this.edits.apply(this.order, this.edited);
      if (this.isRival()) return true;
      if (this.isUnchanged()) table.remove(i);
    }
    return false;
  }

  private isRivalInRow(name: i32, laterName: i32): bool {
    this.outer.place(name, this.order, 0, 1);
    this.outer.place(laterName, this.order, 2, 3);
    return this.makeEdits() && this.isRival();
  }

  private makeEdits(): bool {
    if (!this.edits.fit(this.order)) return false;
    this.edits.apply(this.order, this.edited);
    return true;
  }

  private isUnchanged(): bool {
    return areEqual(this.edited, this.edits.word, this.check.length);
  }

  /** Hashes only suggest a rival. The whole check decides. */
  private isRival(): bool {
    return !(this.isOwn && this.isUnchanged()) && this.check.sumOf(this.edited) == 0;
  }
}
