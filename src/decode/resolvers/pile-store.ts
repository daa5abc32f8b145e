import { countOf } from '../../core/sequences.js';
import type { BatchStore } from '../../io/batch-store.js';
import { clusterCountOf, clusterSizeOf } from '../../reads/clusters.js';
import { PileBuilder, type Piles } from '../../reads/piles.js';
import { looksLikeStrand } from '../../reads/runs.js';
import type { Selection } from '../tuning.js';
import type { Workspace } from '../workspace.js';

/** A job has at most this many bases for each pile that it may have, so that deep piles make for short jobs too. */
const BASES_PER_PILE = 6000;

function isSelected(piles: Piles, pile: number, { sizes, looksRight }: Selection): boolean {
  const size = clusterSizeOf(piles, pile);
  if (size < sizes[0] || size > sizes[1]) return false;
  return looksRight === undefined || looksRight === looksLikeStrand(piles, piles.firsts[pile]);
}

/** A list of piles, with its counts. */
export class PileStore {
  piles = 0;
  pieces = 0;
  bases = 0;
  /** Entry i is the number of piles of i pieces. */
  readonly sizes: number[] = [];
  private readonly store: BatchStore<Piles>;

  constructor(workspace: Workspace) {
    this.store = workspace.store();
  }

  /** How many other pieces the usual piece has in its pile. */
  get depth(): number {
    return (
      this.sizes.reduce((sum, count, size) => sum + count * size * (size - 1), 0) / Math.max(1, this.pieces)
    );
  }

  count(selection: Selection): number {
    const [least, most] = selection.sizes;
    if (selection.looksRight === undefined)
      return this.sizes.reduce((sum, count, size) => (size >= least && size <= most ? sum + count : sum), 0);
    let count = 0;
    for (const piles of this)
      for (let pile = 0; pile < clusterCountOf(piles); pile++) count += +isSelected(piles, pile, selection);
    return count;
  }

  add(piles: Piles): void {
    if (countOf(piles) === 0) return;
    this.store.add(piles);
    this.piles += clusterCountOf(piles);
    this.pieces += countOf(piles);
    this.bases += piles.bases.length;
    for (let pile = 0; pile < clusterCountOf(piles); pile++) {
      const size = clusterSizeOf(piles, pile);
      this.sizes[size] = (this.sizes[size] ?? 0) + 1;
    }
  }

  [Symbol.iterator](): Iterator<Piles> {
    return this.store[Symbol.iterator]();
  }

  close(): void {
    this.store.close();
  }
}

/** The piles of a selection, a job's worth at a time. The others go to `rest`. */
export function* portionsOf(
  store: PileStore,
  selection: Selection,
  count: number,
  rest?: PileStore,
  isDropped?: () => boolean,
): Generator<Piles> {
  for (const batch of store) {
    const others = new PileBuilder(batch);
    let [portion, held] = [new PileBuilder(batch), 0];
    for (let pile = 0; pile < clusterCountOf(batch); pile++) {
      const isTaken = isSelected(batch, pile, selection);
      (isTaken ? portion : others).addPile(batch.firsts[pile], batch.firsts[pile + 1]);
      if (!isTaken || isDropped?.() || (++held < count && portion.bases < count * BASES_PER_PILE)) continue;
      yield portion.finish();
      [portion, held] = [new PileBuilder(batch), 0];
    }
    rest?.add(others.bases === batch.bases.length ? batch : others.finish());
    if (portion.bases > 0) yield portion.finish();
  }
}
