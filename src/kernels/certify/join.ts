// Finds the pairs with equal hashes, by a chained table.
import { allocate } from '../memory';
import { PairList } from './pairs';

export abstract class Matcher {
  /** Hears of a match between a pair of the table and another. True stops the join. */
  abstract meet(name: i32, otherName: i32): bool;
}

export class Join {
  /** Entries are numbered on from one table to the next, so a head below `base` is empty and none is cleared. */
  private readonly heads: usize;
  private base: i32 = 0;
  private end: i32 = 1;
  private links: usize = 0;
  /** The probes that found a chain, as their index and its head. Listing them first spares a branch for each. */
  private hits: usize = 0;
  private room: i32 = 0;

  constructor(
    private readonly table: PairList,
    private readonly slots: i32,
    private readonly matcher: Matcher,
  ) {
    this.heads = allocate(4 * slots);
  }

  /** Starts afresh, for lists of at most so many pairs. */
  reset(room: i32): void {
    memory.fill(this.heads, 0, 4 * this.slots);
    this.end = 1;
    if (room <= this.room) return;
    this.room = 2 * room;
    this.links = allocate(4 * this.room);
    this.hits = allocate(8 * this.room);
  }

  /** Takes in the pairs that the table's list now holds. */
  index(): void {
    const hashes = this.table.hashes;
    const heads = this.heads;
    const links = this.links;
    const mask = this.slots - 1;
    const base = this.end;
    for (let i = 0, count = this.table.count; i < count; i++) {
      const head = heads + 4 * (load<i32>(hashes + 4 * i) & mask);
      store<i32>(links + 4 * i, load<i32>(head));
      store<i32>(head, base + i);
    }
    this.base = base;
    this.end += this.table.count;
  }

  /** Meets each two pairs of the table that match. */
  withItself(): bool {
    const links = this.links;
    const base = this.base;
    let hit = this.hits;
    for (let i = 0, count = this.table.count; i < count; i++)
      hit = note(hit, i, load<i32>(links + 4 * i), base);
    return this.follow(this.table, hit);
  }

  /** Meets each pair of the list with those of the table that match it. */
  withList(list: PairList): bool {
    const hashes = list.hashes;
    const heads = this.heads;
    const mask = this.slots - 1;
    const base = this.base;
    let hit = this.hits;
    for (let i = 0, count = list.count; i < count; i++) {
      hit = note(hit, i, load<i32>(heads + 4 * (load<i32>(hashes + 4 * i) & mask)), base);
    }
    return this.follow(list, hit);
  }

  private follow(list: PairList, end: usize): bool {
    const table = this.table;
    const base = this.base;
    for (let hit = this.hits; hit < end; hit += 8) {
      const index = load<i32>(hit);
      const hash = list.hashAt(index);
      for (
        let entry = load<i32>(hit, 4) - base;
        entry >= 0;
        entry = load<i32>(this.links + 4 * entry) - base
      ) {
        if (table.hashAt(entry) == hash && this.matcher.meet(table.nameAt(entry), list.nameAt(index)))
          return true;
      }
    }
    return false;
  }
}

/** Writes a hit, and moves past it only if its chain is not empty. */
function note(hit: usize, index: i32, head: i32, base: i32): usize {
  store<i32>(hit, index);
  store<i32>(hit, head, 4);
  return hit + 8 * i32(head >= base);
}
