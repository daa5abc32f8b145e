// What is noted of a run as it goes, for the status, the diagnosis and the report.
import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { cutReads, type Flanks } from '../../reads/cutter.js';
import { lengthOf, primersOf } from '../../reads/piles.js';
import { runShare } from '../../reads/runs.js';
import { parsePrimers } from '../../strand/primers.js';
import type { Backlog } from '../backlog.js';
import { sumOf } from '../ledger/origins.js';
import type { DecodeReport } from '../report.js';
import type { Remains } from '../round.js';
import { FairSample } from '../sample.js';
import { closedInserts } from '../survey.js';
import { LARGE_SAMPLE, SMALL_SAMPLE } from '../tuning.js';

const LENGTH_STEP = 10;
/** Longer reads are counted with these. */
const MOST_STEPS = 500;
/** Errors of 8% make runs of four at about this share of the random rate. */
const OWN_RUN_SHARE = 0.25;

/** A fair sample of the reads that gave no strand. */
export interface Leftovers {
  /** The share that has the look of strands, with no long runs. */
  strandLike: number;
  /** Runs of four, as a share of those in random DNA. */
  runs: number;
  /** The share with each pair of primers. */
  primers: Map<string, number>;
  /** The share with both primers of a pair. */
  closed: number;
  /** The bases of a read, once its flanks are off. */
  meanLength: number;
}

export class RunRecord {
  reads = 0;
  readonly rounds: NonNullable<DecodeReport['rounds']> = [];
  leftovers: Leftovers = { strandLike: 1, runs: 0, primers: new Map(), closed: 0, meanLength: 0 };
  remains: Remains = {
    depth: 0,
    leastPile: Infinity,
    hadCode: false,
    wasBlind: false,
    sizes: [],
    shapes: [],
  };
  /** That of the round in which an archive first verified. */
  leastPile = Infinity;
  /** Of all reads, if their errors are to be measured. */
  readonly sample?: FairSample;
  private readonly lengths = new Float64Array(MOST_STEPS + 1);

  constructor(measures: boolean = false) {
    if (measures) this.sample = new FairSample(LARGE_SAMPLE);
  }

  get readLengths(): DecodeReport['readLengths'] {
    const counts = [...this.lengths.subarray(0, this.lengths.findLastIndex((count) => count > 0) + 1)];
    return counts.length > 0 ? { step: LENGTH_STEP, counts } : undefined;
  }

  add(reads: SequenceBatch): void {
    this.reads += countOf(reads);
    for (let i = countOf(reads) - 1; i >= 0; i--)
      this.lengths[Math.min(MOST_STEPS, Math.floor(lengthOf(reads, i) / LENGTH_STEP))]++;
    this.sample?.add(reads);
  }

  /** About how many reads of the backlog may be of some archive. */
  strandLike({ reads }: Backlog): number {
    return reads * this.leftovers.strandLike;
  }

  noteRound(strands: number): void {
    if (this.rounds.at(-1)?.reads === this.reads) this.rounds.pop();
    this.rounds.push({ reads: this.reads, strands });
  }

  async noteBacklog(backlog: Backlog, flanks: Flanks): Promise<void> {
    if (backlog.reads === 0) return;
    const sample = await backlog.sample(SMALL_SAMPLE);
    const pieces = cutReads(sample, flanks);
    const shareOf = (numbers: Uint32Array): number => new Set(numbers).size / countOf(sample);
    const runs = runShare(pieces);
    this.leftovers = {
      strandLike: shareOf(pieces.numbers) * Math.min(1, Math.max(0, (1 - runs) / (1 - OWN_RUN_SHARE))),
      runs,
      primers: new Map(
        flanks.primers.map((name, pair) => [
          name,
          shareOf(pieces.numbers.filter((_, i) => primersOf(pieces.tags[i]) === pair + 1)),
        ]),
      ),
      closed:
        sumOf(flanks.primers.map((name) => countOf(closedInserts(parsePrimers(name), sample)))) /
        countOf(sample),
      meanLength: pieces.bases.length / countOf(sample),
    };
  }
}
