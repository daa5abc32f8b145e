// Works through the reads that did not decode alone, cheapest gains first, for as long as strands are wanted.
import { countOf } from '../../core/sequences.js';
import type { Seeding } from '../../reads/clusterer.js';
import {
  type ClusterBatch,
  clusterCountOf,
  clusterSizeOf,
  gatherClusters,
  readsOfCluster,
  type TrimmedReads,
} from '../../reads/clusters.js';
import { EFFORTS } from '../../reads/efforts.js';
import { learnModel } from '../../reads/error-model.js';
import { addTally, emptyTally } from '../../reads/error-tally.js';
import type { Assembly } from './assembly.js';
import type { BatchStore } from './batch-store.js';
import type { Harvest } from './harvest.js';
import { type Grouping, regroup } from './regroup.js';
import type { Workspace } from './workspace.js';

interface Pass {
  /** An index into EFFORTS, or a search for two errors in each read alone. */
  effort: number | 'mend';
  /** Smaller clusters are left for later. */
  leastReads: number;
  /** The most clusters to try. */
  limit?: number;
}

/** The error rates of the run are learnt from a few good clusters before the rest are tried. */
const LEARN: Pass = { effort: 1, leastReads: 4, limit: 100 };

const ROUNDS: readonly { seeding: Seeding; passes: Pass[] }[] = [
  { seeding: 'sparse', passes: [LEARN, { effort: 0, leastReads: 3 }, { effort: 1, leastReads: 3 }] },
  {
    seeding: 'dense',
    passes: [
      LEARN,
      { effort: 1, leastReads: 2 },
      { effort: 2, leastReads: 3 },
      { effort: 'mend', leastReads: 1 },
    ],
  },
  {
    seeding: 'densest',
    passes: [
      { effort: 2, leastReads: 2 },
      { effort: 3, leastReads: 2 },
      { effort: 2, leastReads: 1 },
      { effort: 3, leastReads: 1 },
    ],
  },
];

/** So that a job takes some tens of milliseconds. */
const CLUSTERS_PER_JOB = [128, 48, 8, 2];
const LEARNING_JOBS = 8;
/** Not knowing which way clusters face doubles the work, so the reserve must add this share of reads. */
const WORTHWHILE_RESERVE = 0.2;
/** A costly pass is judged after this many clusters, and dropped if its yield cannot make up what is wanted. */
const TRIAL_CLUSTERS = 24;
/** Passes before the last effort are allowed this multiple of their yield, as later ones add to it. */
const OPTIMISM = 3;

export class ClusterPasses {
  private readonly learnt = emptyTally();
  private clusters!: BatchStore<ClusterBatch>;

  constructor(
    private readonly workspace: Workspace,
    private readonly harvest: Harvest,
    private readonly assembly: Assembly,
    private isOriented: boolean,
  ) {}

  /**
   * Pauses whenever the strands may be enough; the caller stops it once they are. The `reserve` reads, which may
   * be foreign and face either way, join in after the first round.
   */
  async *run(first: Grouping, reserve: BatchStore<TrimmedReads>): AsyncGenerator<void> {
    const rounds = ROUNDS.slice(ROUNDS.findIndex(({ seeding }) => seeding === first.seeding));
    for (const [number, { seeding, passes }] of rounds.entries()) {
      if (number === 1 && reserve.reads > WORTHWHILE_RESERVE * this.clusters.reads) {
        for (const reads of reserve)
          this.clusters.add({ ...reads, firsts: Uint32Array.of(0, countOf(reads)) });
        this.isOriented = false;
      }
      // A run too large for the clustering tables takes the same round again, for as long as that gains anything.
      for (let grouping = number === 0 ? first : undefined; ; grouping = undefined) {
        if (!grouping && this.clusters.reads === 0) break;
        const { clusters, deferred } = grouping ?? (await regroup(this.workspace, this.clusters, seeding));
        this.clusters = clusters;
        for (const pass of passes) yield* this.runPass(pass);
        if (deferred === 0 || this.clusters.reads > 0.95 * clusters.reads) break;
      }
    }
  }

  private async *runPass(pass: Pass): AsyncGenerator<void> {
    const { workspace, harvest, isOriented } = this;
    const { thorough = false } = workspace.options;
    const advance = workspace.phase(
      pass.effort === 'mend' ? 'Mending reads' : `Decoding clusters, effort ${pass.effort + 1}`,
      this.clusters.reads,
    );
    // The model stays the same throughout a pass, so that the result does not depend on the threads.
    const job = {
      layout: harvest.layout,
      isOriented,
      model: learnModel(this.learnt),
      effort: pass.effort === 'mend' ? undefined : EFFORTS[pass.effort],
    };
    const isCheap = pass.effort !== 'mend' && pass.effort <= (thorough ? 1 : 0);
    const rest = workspace.store<ClusterBatch>();
    const keep = (batch: ClusterBatch, groups: number[][]): void => {
      if (groups.length > 0) rest.add(gatherClusters(batch, groups));
    };

    const odds = { eligible: this.countEligible(pass), tried: 0, solved: 0, isDropped: false };
    let number = 0;
    const results = workspace.jobs.map(this.portions(pass, keep, advance), async (clusters) => {
      const isLearning = number++ < LEARNING_JOBS && (pass === LEARN || !isCheap);
      const result = odds.isDropped
        ? undefined
        : await workspace.jobs.run('solveClusters', { ...job, clusters, measure: isLearning || thorough });
      return { clusters, result, isLearning };
    });
    for await (const { clusters, result, isLearning } of results) {
      advance(clusters.turned.length);
      if (!result || odds.isDropped) {
        rest.add(clusters);
        continue;
      }
      harvest.add(result.found);
      if (isLearning) addTally(this.learnt, result.found.sample!.tally);
      keep(clusters, result.rest);
      // A cheap pass runs to its end, so that the margin that is reported means something.
      if (isCheap || pass === LEARN) continue;
      odds.tried += clusterCountOf(clusters);
      odds.solved += result.solved;
      const rate = (odds.solved + Math.sqrt(odds.solved) + 1) / odds.tried;
      const hope = (pass.effort === EFFORTS.length - 1 ? 1 : OPTIMISM) * rate * (odds.eligible - odds.tried);
      const shortfall = this.assembly.shortfall ?? odds.eligible / 4;
      odds.isDropped = pass.effort !== 1 && odds.tried >= TRIAL_CLUSTERS && hope < shortfall;
      if (shortfall === 0) yield;
    }
    this.clusters.close();
    this.clusters = rest;
    if (pass !== LEARN && !(thorough && pass.effort === 0)) yield;
  }

  private countEligible({ effort, leastReads }: Pass): number {
    let count = 0;
    for (const batch of effort === 0 || effort === 1 ? [] : this.clusters) {
      for (let cluster = 0; cluster < clusterCountOf(batch); cluster++)
        count += Number(clusterSizeOf(batch, cluster) >= leastReads);
    }
    return count;
  }

  /** The clusters for each job of a pass. The others go to `keep`. */
  private *portions(
    pass: Pass,
    keep: (batch: ClusterBatch, groups: number[][]) => void,
    advance: (reads: number) => void,
  ): Generator<ClusterBatch> {
    const size = CLUSTERS_PER_JOB[pass.effort === 'mend' ? 0 : pass.effort];
    let room = pass.limit ?? Infinity;
    for (const batch of this.clusters) {
      const [taken, left]: number[][][] = [[], []];
      for (let cluster = 0; cluster < clusterCountOf(batch); cluster++) {
        const isTaken = clusterSizeOf(batch, cluster) >= pass.leastReads && room-- > 0;
        (isTaken ? taken : left).push(readsOfCluster(batch, cluster));
      }
      keep(batch, left);
      advance(left.reduce((sum, reads) => sum + reads.length, 0));
      for (let at = 0; at < taken.length; at += size) yield gatherClusters(batch, taken.slice(at, at + size));
    }
  }
}
