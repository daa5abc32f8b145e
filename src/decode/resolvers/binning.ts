// Bins piles by their drafts, and sorts their pieces by bin on disk: first into buckets, then each bucket in memory.
import { batchOf, countOf, selectFrom, type SequenceBatch } from '../../core/sequences.js';
import type { BatchStore } from '../../io/batch-store.js';
import { BIN_BITS, type Binner, NO_BIN, type Seeding } from '../../reads/binner.js';
import { errorsOf, joinPieces, lengthOf, type Pieces, PileBuilder, type Piles } from '../../reads/piles.js';
import { BATCH_BASES, BUCKET_BASES } from '../tuning.js';
import type { Workspace } from '../workspace.js';
import { PileStore } from './pile-store.js';

/** What a binning should expect. */
export interface BinningPlan {
  seeding: Seeding;
  /** The bases of all pieces, and of all drafts. */
  bases: number;
  draftBases: number;
  /** The pieces nearest to this length are the best. */
  length: number;
  /** If given, only this many piles found bins, and those that join none stay as they are. */
  baits?: number;
}

type Labelled = Pieces & { labels: Int32Array };
type Waiting = Piles & { draftBases: Uint8Array; draftOffsets: Uint32Array };

const BINS = 2 ** BIN_BITS;
const RANKS = 1 << 9;
const INDICES = 2 ** 22;
/** Drafts in one call to the kernel, so that it returns within some tens of milliseconds. */
const BASES_PER_CALL = 1 << 17;

/** Bins stand in this order, which has nothing to do with that of the reads: so the first piles are a fair sample. */
const placeOf = (label: number): number => Math.imul(label >> 1, 0x9e3779b1) & (BINS - 1);

export class Binning {
  private buckets!: number[][];
  private sorted!: BatchStore<Labelled>;
  private waiting!: BatchStore<Waiting>;
  private held: Labelled[] = [];
  private heldBases = 0;
  private waitingBases = 0;
  private offered = 0;
  private readonly result: PileStore;

  constructor(
    private readonly workspace: Workspace,
    private readonly binner: Binner,
    private readonly plan: BinningPlan,
  ) {
    this.result = new PileStore(workspace);
    const { baits, length, seeding } = plan;
    this.open(
      plan.bases,
      baits ? Math.min(plan.draftBases, baits * (length + seeding.indexedBases)) : plan.draftBases,
    );
  }

  /** `drafts` has one for each pile; a lone piece is its own. */
  async add(piles: Piles, drafts: SequenceBatch = piles): Promise<void> {
    const labels = await this.labelsOf(drafts);
    const [binned, left] = [new PileBuilder(piles), new PileBuilder(piles)];
    const pieceLabels = new Int32Array(countOf(piles));
    const unbinned: number[] = [];
    const isAllBinned = !labels.includes(NO_BIN);
    for (let pile = 0, count = 0; pile < labels.length; pile++) {
      const [first, end] = [piles.firsts[pile], piles.firsts[pile + 1]];
      if (labels[pile] === NO_BIN) unbinned.push(pile);
      else pieceLabels.fill(labels[pile], count, (count += end - first));
      if (!isAllBinned) (labels[pile] === NO_BIN ? left : binned).addPile(first, end);
    }
    const pieces = isAllBinned ? piles : binned.finish();
    this.held.push({ ...pieces, labels: pieceLabels.subarray(0, countOf(pieces)) });
    this.heldBases += pieces.bases.length;
    if (this.heldBases >= 2 * BUCKET_BASES) await this.fillBuckets();

    if (isAllBinned) return;
    if (this.plan.baits) return this.result.add(left.finish());
    const { bases, offsets } = drafts === piles ? batchOf([]) : selectFrom(drafts, unbinned);
    this.waiting.add({ ...left.finish(), draftBases: bases, draftOffsets: offsets });
    this.waitingBases += left.bases;
  }

  /** Piles that found no room in one table get the next, for as long as there are any. */
  async finish(): Promise<PileStore> {
    for (;;) {
      await this.fillBuckets();
      for (const bucket of this.buckets) await this.sort(bucket.map((index) => this.sorted.get(index)));
      this.sorted.close();
      const { waiting, waitingBases } = this;
      if (waitingBases === 0) return this.result;
      this.open(waitingBases, waitingBases);
      for (const { draftBases: bases, draftOffsets: offsets, ...piles } of waiting) {
        await this.add(piles, offsets.length > 1 ? { bases, offsets } : piles);
      }
      waiting.close();
    }
  }

  private open(bases: number, draftBases: number): void {
    this.binner.open(this.plan.seeding, draftBases);
    this.buckets = Array.from({ length: Math.max(1, Math.ceil(bases / BUCKET_BASES)) }, () => []);
    this.sorted = this.workspace.store();
    this.waiting = this.workspace.store();
    this.waitingBases = 0;
  }

  private async labelsOf({ bases, offsets }: SequenceBatch): Promise<Int32Array> {
    const { baits = Infinity } = this.plan;
    const labels = new Int32Array(offsets.length - 1);
    for (let from = 0, to = 0; from < labels.length; from = to) {
      if (this.offered === baits) this.binner.close();
      do to++;
      while (++this.offered !== baits && to < labels.length && offsets[to] - offsets[from] < BASES_PER_CALL);
      const part = offsets.subarray(from, to + 1).map((offset) => offset - offsets[from]);
      labels.set(
        this.binner.assign({ bases: bases.subarray(offsets[from], offsets[to]), offsets: part }),
        from,
      );
      await this.workspace.pause();
    }
    return labels;
  }

  private async fillBuckets(): Promise<void> {
    const { buckets } = this;
    const all = joinLabelled(this.held);
    this.held = [];
    this.heldBases = 0;
    if (buckets.length === 1) return void buckets[0].push(this.sorted.add(all));
    const members = buckets.map((): number[] => []);
    all.labels.forEach((label, i) => members[Math.floor((placeOf(label) * buckets.length) / BINS)].push(i));
    for (const [bucket, indices] of members.entries()) {
      if (indices.length === 0) continue;
      const builder = new PileBuilder(all);
      for (const index of indices) builder.add(index);
      buckets[bucket].push(
        this.sorted.add({ ...builder.finish(), labels: Int32Array.from(indices, (i) => all.labels[i]) }),
      );
      await this.workspace.pause();
    }
  }

  private async sort(parts: Labelled[]): Promise<void> {
    const all = parts.length === 1 ? parts[0] : joinLabelled(parts);
    const { labels, tags } = all;
    const rankOf = (i: number): number =>
      Math.min(RANKS - 1, errorsOf(tags[i]) + Math.abs(lengthOf(all, i) - this.plan.length));
    // A bucket that one bin has swollen past the keys' reach is sorted in parts.
    for (let from = 0; from < labels.length; from += INDICES) {
      const keys = new Float64Array(Math.min(INDICES, labels.length - from));
      for (let i = 0; i < keys.length; i++)
        keys[i] = (placeOf(labels[from + i]) * RANKS + rankOf(from + i)) * INDICES + i;
      keys.sort();
      for (let at = 0; at < keys.length;) {
        const builder = new PileBuilder(all);
        while (at < keys.length && builder.bases < BATCH_BASES) {
          const bin = labels[from + (keys[at] % INDICES)] >> 1;
          for (let i; at < keys.length && labels[(i = from + (keys[at] % INDICES))] >> 1 === bin; at++) {
            builder.add(i, 0, lengthOf(all, i), labels[i] & 1);
          }
          builder.close();
        }
        this.result.add(builder.finish());
        await this.workspace.pause();
      }
    }
  }
}

function joinLabelled(parts: Labelled[]): Labelled {
  const pieces = joinPieces(parts);
  const labels = new Int32Array(countOf(pieces));
  parts.reduce((at, part) => (labels.set(part.labels, at), at + part.labels.length), 0);
  return { ...pieces, labels };
}
