// A second look at the reads that the quick pass left: trims them, settles the code, and groups them.
import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Seeding } from '../reads/clusterer.js';
import {
  type ClusterBatch,
  clusterCountOf,
  gatherClusters,
  joinReads,
  readsOfCluster,
  type TrimmedReads,
} from '../reads/clusters.js';
import { parsePrimers, swapped } from '../strand/primers.js';
import { hasAdapters } from '../reads/primers/trim.js';
import type { Layout } from '../strand/layout.js';
import { DOMINANCE, severalArchives } from './assembly.js';
import type { BatchStore } from './batch-store.js';
import { findCode, findCodeInClusters, type FoundCode, mendableShare } from './find-code.js';
import { Harvest } from './harvest.js';
import { insertsOf, type Wrapping } from './inserts.js';
import { sift } from './lone-jobs.js';
import type { QuickPass } from './quick-pass.js';
import { type Grouping, regroup } from './regroup.js';
import type { Workspace } from './workspace.js';

/** Searching every read for two errors pays if it decodes this share of them. */
const WORTH_MENDING = 0.3;
const CLUSTERS_SAMPLED = 64;

/** The reads with one pair of primers, or with none. */
export class Investigation {
  harvest?: Harvest;
  foreign = 0;
  /** False if the primers may be the wrong way round, or if there are none. */
  isOriented: boolean;
  /** Fragments and very poor reads may be the archive's although no primer shows in them. */
  readonly unprimed: BatchStore<TrimmedReads>;
  private readonly wrapping: Wrapping;
  private rest: BatchStore<TrimmedReads>;
  private grouping?: Grouping;

  constructor(
    private readonly workspace: Workspace,
    private readonly quick: QuickPass,
    private readonly sample: SequenceBatch,
    primers: string | undefined,
    /** Whether the run has no other primers, whose reads could be taken for this archive's. */
    private readonly isAlone: boolean,
  ) {
    this.wrapping = { primers, adapters: primers === undefined && hasAdapters(sample) };
    this.harvest = primers === quick.primers ? quick.harvest : undefined;
    this.isOriented = primers !== undefined;
    this.rest = workspace.store();
    this.unprimed = workspace.store();
  }

  get primers(): string | undefined {
    return this.wrapping.primers;
  }

  /** Sets `harvest`, unless the reads hold no code. */
  async run(): Promise<void> {
    if (!this.explainsMost(this.quick.rest.reads)) this.findCodeInSample();
    await this.sift();
    // The few reads that decode alone may be of a stranger, so clusters have the last word.
    for (const seeding of ['sparse', 'dense', 'densest'] as const) {
      if (this.explainsMost(this.rest.reads) || this.rest.reads === 0) return;
      const { clusters } = await this.group(seeding);
      const found = findCodeInClusters(largestOf(clusters), this.harvest?.layout);
      if (found && found.layout !== this.harvest?.layout) {
        this.adopt(found.layout);
        this.isOriented &&= !found.isReversed;
      }
      if (this.harvest) return;
    }
  }

  /** The reads that are not decoded yet, in clusters. */
  async groups(): Promise<Grouping | undefined> {
    return this.grouping ?? (this.rest.reads > 0 ? this.group('sparse') : undefined);
  }

  private explainsMost(rest: number): boolean {
    return (this.harvest?.reads ?? 0) > DOMINANCE * rest;
  }

  private findCodeInSample(): void {
    const { inserts } = insertsOf(this.sample, this.wrapping);
    const found = findCode(inserts);
    if (!found || found.layout === this.harvest?.layout) return;
    const reads = (found.share * countOf(inserts) * this.quick.rest.reads) / countOf(this.sample);
    if (this.harvest && DOMINANCE * reads <= this.harvest.reads) return;
    if (this.harvest && reads < DOMINANCE * this.harvest.reads && found.share > 0.5) {
      const describe = ({ code, length, burst }: Layout, count: number): string =>
        `the ${code} code, ${length} nt, bursts of ${burst}: about ${Math.round(count)} reads`;
      throw severalArchives(
        [describe(this.harvest.layout, this.harvest.reads), describe(found.layout, reads)],
        'only different primers could tell them apart',
      );
    }
    this.turnPrimersIf(found);
    this.adopt(found.layout);
  }

  private turnPrimersIf({ isReversed }: FoundCode): void {
    if (isReversed && this.primers) this.wrapping.primers = swapped(parsePrimers(this.primers)).name;
  }

  private adopt(layout: Layout): void {
    this.harvest = new Harvest(layout, this.workspace.archive(layout.packetBytes));
  }

  private async sift(): Promise<void> {
    const { workspace, harvest, wrapping } = this;
    const layout = harvest?.layout;
    const isWorthMending =
      layout &&
      mendableShare(layout, insertsOf(this.sample, wrapping, layout.length).inserts) >= WORTH_MENDING;
    const job = {
      ...wrapping,
      layout,
      errors: isWorthMending ? (2 as const) : (0 as const),
      measure: workspace.options.thorough,
      keepsUnprimed: this.isAlone && wrapping.primers !== undefined,
    };
    const advance = workspace.phase('Trimming reads', this.quick.rest.reads);
    const results = workspace.jobs.map(this.quick.rest, async (reads) => ({
      ...(await workspace.jobs.run({ name: 'sift', run: sift }, { ...job, reads })),
      count: countOf(reads),
    }));
    for await (const { found, rest, foreign, unprimed, count } of results) {
      advance(count);
      for (const part of found) harvest!.add(part);
      if (countOf(rest) > 0) this.rest.add(rest);
      if (unprimed && countOf(unprimed) > 0) this.unprimed.add(unprimed);
      this.foreign += foreign;
    }
  }

  private async group(seeding: Seeding): Promise<Grouping> {
    this.grouping = await regroup(this.workspace, this.rest, seeding);
    this.rest = this.grouping.clusters;
    return this.grouping;
  }
}

/** The largest clusters among the first few batches. */
function largestOf(store: BatchStore<ClusterBatch>): ClusterBatch {
  const batches = [];
  for (const batch of store) if (batches.push(batch) === 32) break;
  let first = 0;
  const groups = batches.flatMap((batch) => {
    const start = first;
    first += countOf(batch);
    return Array.from({ length: clusterCountOf(batch) }, (_, cluster) =>
      readsOfCluster(batch, cluster).map((read) => start + read),
    );
  });
  return gatherClusters(
    joinReads(batches),
    groups.sort((a, b) => b.length - a.length).slice(0, CLUSTERS_SAMPLED),
  );
}
