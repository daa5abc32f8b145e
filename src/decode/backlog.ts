import { rangeOf } from '../core/ranges.js';
import { countOf, joinBatches, selectFrom, type SequenceBatch } from '../core/sequences.js';
import type { BatchStore } from '../io/batch-store.js';
import { FairSample } from './sample.js';
import { BATCH_BASES } from './tuning.js';
import type { Workspace } from './workspace.js';

/** What has become of a read: nothing yet; a part of it gave a strand; or all of it did. */
export const Use = { none: 0, part: 1, all: 2 } as const;

/** Reads of one input, each with its `Use`. */
export interface Arrival {
  reads: SequenceBatch;
  source: string;
  uses: Uint8Array;
}

/** Some of the reads of an arrival. */
export function partOf(arrival: Arrival, indices: number[]): Arrival {
  const { reads, source, uses } = arrival;
  if (indices.length === uses.length) return arrival;
  return { reads: selectFrom(reads, indices), source, uses: Uint8Array.from(indices, (i) => uses[i]) };
}

/** The reads that no strand explains yet, numbered in the order in which they were added. */
export class Backlog {
  reads = 0;
  bases = 0;
  private readonly store: BatchStore<SequenceBatch>;
  private readonly batches: { first: number; source: string; uses: Uint8Array }[] = [];

  constructor(private readonly workspace: Workspace) {
    this.store = workspace.store();
  }

  add({ reads, source, uses }: Arrival): void {
    if (uses.length === 0) return;
    const { bases, offsets, qualities } = reads;
    // Qualities that are all the same say nothing, and would double the data to keep.
    const vary = qualities && Buffer.compare(qualities.subarray(1), qualities.subarray(0, -1)) !== 0;
    this.store.add({ bases, offsets, qualities: vary ? qualities : undefined });
    this.batches.push({ first: this.reads, source, uses });
    this.reads += countOf(reads);
    this.bases += bases.length;
  }

  *[Symbol.iterator](): Generator<Arrival & { first: number }> {
    for (const [index, batch] of this.batches.entries()) yield { ...batch, reads: this.store.get(index) };
  }

  /** Its reads with the number of the first, about a job's worth at a time. */
  *inBatches(): Generator<{ reads: SequenceBatch; first: number }> {
    let [held, first, bases]: [SequenceBatch[], number, number] = [[], 0, 0];
    for (const { reads, first: number } of this) {
      held.push(reads);
      const end = number + countOf(reads);
      if (2 * (bases += reads.bases.length) < BATCH_BASES && end < this.reads) continue;
      yield { reads: held.length === 1 ? reads : joinBatches(held), first };
      [held, first, bases] = [[], end, 0];
    }
  }

  /** The reads that are still of use. */
  *unspent(): Generator<Arrival> {
    for (const arrival of this) {
      const indices: number[] = [];
      arrival.uses.forEach((use, i) => use !== Use.all && indices.push(i));
      if (indices.length > 0) yield partOf(arrival, indices);
    }
  }

  sourceOf(number: number): string {
    return rangeOf(this.batches, number).source;
  }

  /** Notes that a read gave a strand, and tells whether that was its first. */
  use(number: number, isAll: boolean): boolean {
    const { first, uses } = rangeOf(this.batches, number);
    const before = uses[number - first];
    uses[number - first] = Math.max(before, isAll ? Use.all : Use.part);
    return before === Use.none;
  }

  async sample(size: number): Promise<SequenceBatch> {
    const sample = new FairSample(size);
    for (const { reads } of this) {
      sample.add(reads);
      await this.workspace.pause();
    }
    return sample.take();
  }

  close(): void {
    this.store.close();
  }
}
