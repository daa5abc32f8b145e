// Follows the schedule for as long as strands are wanted. Results are taken in order and the error model changes
// only between passes, so the course of a decoding does not depend on the threads.
import { countOf } from '../core/sequences.js';
import {
  type ClusterBatch,
  clusterCountOf,
  clusterSizeOf,
  sliceClusters,
  type TrimmedReads,
} from '../reads/clusters.js';
import { EFFORTS } from '../reads/efforts.js';
import { learnModel } from '../reads/error-model.js';
import { addTally, columnTotal, emptyTally } from '../reads/error-tally.js';
import type { Assembly } from './assembly.js';
import type { BatchStore } from './batch-store.js';
import { type ClusterJob, solveClusters } from './cluster-jobs.js';
import type { Harvest } from './harvest.js';
import { type Grouping, regroup } from './regroup.js';
import { CLUSTERS_PER_JOB, isHopeless, LESSON, type Pass, ROUNDS } from './schedule.js';
import type { Workspace } from './workspace.js';

/** Clusters for one job, of which `eligible` are large enough for its pass. */
interface Portion {
  clusters: ClusterBatch;
  eligible: number;
}

const LESSON_JOBS = 2;
/** A tally of this many bases needs no further lesson. */
const ENOUGH_LEARNT = 50_000;
/** The first jobs of every later pass add to the tally. */
const LEARNING_JOBS = 8;
/** Not knowing which way clusters face doubles the work, so the reserve must add this share of reads. */
const WORTHWHILE_RESERVE = 0.2;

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
      for (
        let grouping = number === 0 ? first : undefined;
        grouping || this.clusters.reads > 0;
        grouping = undefined
      ) {
        const { clusters, deferred } = grouping ?? (await regroup(this.workspace, this.clusters, seeding));
        this.clusters = clusters;
        if (columnTotal(this.learnt.byPosition, 0) < ENOUGH_LEARNT) await this.learn();
        for (const pass of passes) yield* this.runPass(pass);
        if (deferred === 0 || this.clusters.reads > 0.95 * clusters.reads) break;
      }
    }
  }

  private async learn(): Promise<void> {
    const job = { ...this.jobFor(LESSON), measure: true };
    const jobs = [];
    for (const { clusters, eligible } of this.portions(LESSON)) {
      if (
        eligible > 0 &&
        jobs.push(
          this.workspace.jobs.run({ name: 'solveClusters', run: solveClusters }, { ...job, clusters }),
        ) === LESSON_JOBS
      )
        break;
    }
    for (const { found } of await Promise.all(jobs)) addTally(this.learnt, found.sample!.tally);
  }

  private async *runPass(pass: Pass): AsyncGenerator<void> {
    const { workspace, harvest } = this;
    const { thorough = false } = workspace.options;
    const name = pass.effort === 'mend' ? 'Mending reads' : `Decoding clusters, effort ${pass.effort + 1}`;
    const advance = workspace.phase(name, this.clusters.reads);
    // A cheap pass runs to its end, so that the margin that is reported means something.
    const isCheap = pass.effort === 0 || (thorough && pass.effort === 1);
    const job = this.jobFor(pass);
    const rest = workspace.store<ClusterBatch>();
    let [total, started, tried, solved, isDropped] = [0, 0, 0, 0, false];
    for (const { eligible } of isCheap ? [] : this.portions(pass)) total += eligible;

    const results = workspace.jobs.map(this.portions(pass), async ({ clusters, eligible }) => {
      const isLearning = eligible > 0 && pass.effort !== 0 && started++ < LEARNING_JOBS;
      const input = { ...job, clusters, measure: isLearning || thorough };
      const result =
        eligible > 0 && !isDropped
          ? await workspace.jobs.run({ name: 'solveClusters', run: solveClusters }, input)
          : undefined;
      return { clusters, eligible, result, isLearning };
    });
    for await (const { clusters, eligible, result, isLearning } of results) {
      advance(countOf(clusters));
      const left = result && !isDropped ? result.rest : clusters;
      if (countOf(left) > 0) rest.add(left);
      if (!result || isDropped) continue;
      harvest.add(result.found);
      if (isLearning) addTally(this.learnt, result.found.sample!.tally);
      if (isCheap) continue;
      [tried, solved] = [tried + eligible, solved + result.solved];
      // With no manifest yet, a fair share of the clusters is sure to be wanted.
      const wanted = this.assembly.shortfall ?? total / 4;
      isDropped = isHopeless(pass, tried, solved, total - tried, wanted);
      if (wanted === 0) yield;
    }
    this.clusters.close();
    this.clusters = rest;
    if (!(thorough && isCheap)) yield;
  }

  private jobFor({ effort, leastReads }: Pass): Omit<ClusterJob, 'clusters' | 'measure'> {
    return {
      layout: this.harvest.layout,
      isOriented: this.isOriented,
      model: learnModel(this.learnt),
      effort: effort === 'mend' ? undefined : EFFORTS[effort],
      leastReads,
    };
  }

  private *portions({ effort, leastReads }: Pass): Generator<Portion> {
    for (const batch of this.clusters) {
      for (let from = 0, to = 0; to < clusterCountOf(batch); from = to) {
        let eligible = 0;
        while (to < clusterCountOf(batch) && eligible < CLUSTERS_PER_JOB[effort]) {
          if (clusterSizeOf(batch, to++) >= leastReads) eligible++;
        }
        yield { clusters: sliceClusters(batch, from, to), eligible };
      }
    }
  }
}
