import type { PacketBatch } from '../archive/address.js';
import type { ArchiveReader } from '../archive/reader.js';
import { addTally, emptyTally, type ErrorTally } from '../reads/error-tally.js';
import type { Layout } from '../strand/layout.js';
import type { ReadCounts } from './report.js';

export type DecodedCounts = Pick<ReadCounts, 'clean' | 'bursts' | 'mended' | 'clustered'>;

/** What one job got out of its reads. */
export interface Yield extends PacketBatch {
  counts: Partial<DecodedCounts>;
  /** The errors of a sample of the decoded reads, and its size. */
  sample?: { tally: ErrorTally; reads: number };
}

const sumOf = (counts: Partial<DecodedCounts>): number =>
  Object.values(counts).reduce((sum, count) => sum + count, 0);

/** All that has been decoded with one strand code. */
export class Harvest {
  readonly counts: DecodedCounts = { clean: 0, bursts: 0, mended: 0, clustered: 0 };
  /** Samples, weighted to stand for all decoded reads. */
  readonly errors = emptyTally();

  constructor(
    readonly layout: Layout,
    readonly archive: ArchiveReader,
  ) {}

  get reads(): number {
    return sumOf(this.counts);
  }

  add(result: Yield): void {
    this.archive.add(result);
    for (const [name, count] of Object.entries(result.counts))
      this.counts[name as keyof DecodedCounts] += count;
    if (result.sample?.reads)
      addTally(this.errors, result.sample.tally, sumOf(result.counts) / result.sample.reads);
  }
}
