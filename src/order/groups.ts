import { countOf, hashOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { SHORTEST_PRIMER } from '../strand/primers.js';
import type { HeldOligos } from './held-oligos.js';

/** No archive has fewer oligos, and chance does not give so many the same ends. */
const FEWEST_WITH_PRIMERS = 4;
/** The most oligos that are remembered in order to find repeats, and ends in order to find primers. */
const MOST_REMEMBERED = 2 ** 20;

/** Different oligos of one length, which either all have the same two ends, or share theirs with no others. */
export class OligoGroup {
  count = 0;
  private readonly members = new Map<() => SequenceBatch, number[]>();

  constructor(
    readonly length: number,
    readonly sharesEnds: boolean,
  ) {}

  add(load: () => SequenceBatch, index: number): void {
    if (!this.members.has(load)) this.members.set(load, []);
    this.members.get(load)!.push(index);
    this.count++;
  }

  *[Symbol.iterator](): Generator<SequenceBatch> {
    for (const [load, indices] of this.members) yield selectFrom(load(), indices);
  }
}

/** The oligos as they would fall into archives, largest group first. One that repeats another is in none. */
export function groupOligos(oligos: HeldOligos): OligoGroup[] {
  const counts = new Map<number, number>();
  forEachDifferent(oligos, (ends) => {
    if (counts.size === MOST_REMEMBERED)
      for (const [key, count] of counts) if (count === 1) counts.delete(key);
    counts.set(ends, (counts.get(ends) ?? 0) + 1);
  });

  const groups = new Map<number, OligoGroup>();
  forEachDifferent(oligos, (ends, length, load, index) => {
    const sharesEnds = (counts.get(ends) ?? 0) >= FEWEST_WITH_PRIMERS;
    const key = sharesEnds ? ends : -length;
    if (!groups.has(key)) groups.set(key, new OligoGroup(length, sharesEnds));
    groups.get(key)!.add(load, index);
  });
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

/** `ends` stands for an oligo's length and its outermost bases. */
function forEachDifferent(
  oligos: HeldOligos,
  visit: (ends: number, length: number, load: () => SequenceBatch, index: number) => void,
): void {
  const seen = new Set<number>();
  for (const load of oligos.batches) {
    const batch = load();
    const { bases, offsets } = batch;
    for (let i = 0; i < countOf(batch); i++) {
      const [start, end] = [offsets[i], offsets[i + 1]];
      const hash = hashOf(bases, start, end);
      if (seen.has(hash)) continue;
      if (seen.size < MOST_REMEMBERED) seen.add(hash);
      let ends = end - start;
      for (let k = 0; k < SHORTEST_PRIMER; k++) ends = 16 * ends + 4 * bases[start + k] + bases[end - 1 - k];
      visit(ends, end - start, load, i);
    }
  }
}
