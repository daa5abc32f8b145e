// The piles of one round, and the passes over them. Results are taken in order and the error model changes only
// between passes, so the course of a decoding does not depend on the threads.
import { countOf, selectFrom, type SequenceBatch } from '../../core/sequences.js';
import type { Binner } from '../../reads/binner.js';
import { clusterCountOf } from '../../reads/clusters.js';
import { learnModel } from '../../reads/error-model.js';
import { addTally, columnTotal, type ErrorTally } from '../../reads/error-tally.js';
import { PileBuilder, type Piles } from '../../reads/piles.js';
import type { Layout } from '../../strand/layout.js';
import type { Backlog } from '../backlog.js';
import {
  LEARNT_BASES,
  MOST_BAITS,
  type Pass,
  PILES_PER_JOB,
  PROBE,
  type Rebinning,
  SEEDINGS,
  WHOLE_SLACK,
} from '../tuning.js';
import type { Workspace } from '../workspace.js';
import { Binning } from './binning.js';
import type { Facts } from './facts.js';
import type { Identity } from './identify-job.js';
import { cutIntoPieces, type Cutting, mendPieces, type Solved } from './lone-jobs.js';
import { assemblePiles, decodePiles, type Shape } from './pile-jobs.js';
import { PileStore, portionsOf } from './pile-store.js';

/** What the passes work for. They know nothing of archives. */
export interface Goal {
  /** Whether an archive had verified when the round began. */
  readonly hasVerified: boolean;
  /** Enters facts, and tells how many strands were new. */
  take(facts: Facts[]): number;
  /** The fewest further strands that would be of use, if that is known. */
  wanted(): number | undefined;
  isMet(): Promise<boolean>;
  /** Whether some bases are of a strand that is known already. */
  explains(bases: Uint8Array, start: number, end: number): boolean;
  /** Whether any of these strands is of an archive that has not verified. */
  isNews(identities: Identity[]): boolean;
}

/** Deep contigs that are kept for the diagnosis. */
const MOST_SHAPES = 200;
/** The first jobs of a pass add to the error model. */
const LEARNING_JOBS = 4;

/** Whether a pass that gained so many strands from the piles it tried cannot find those `wanted` in those `left`. */
export function isHopeless(
  patience: number,
  tried: number,
  gained: number,
  left: number,
  wanted: number,
): boolean {
  // About the 95% upper bound of its rate of success.
  const rate = Math.min(1, (gained + 1.7 * Math.sqrt(gained) + 3) / tried);
  return tried > patience * (gained + 1) || rate * left < wanted;
}

export class Passes {
  piles: PileStore;
  /** Some of the deep contigs that gave no strand when they were last assembled. */
  shapes: Shape[] = [];
  layouts: Layout[] = [];

  /** `learnt` is the run's tally of errors. `usual` is the length of the pieces in a sample. */
  constructor(
    private readonly workspace: Workspace,
    private readonly binner: Binner,
    private readonly goal: Goal,
    private readonly learnt: ErrorTally,
    private readonly usual: { length: number; areAlike: boolean },
  ) {
    this.piles = new PileStore(workspace);
  }

  /** Makes the first piles. `meanLength` is that of a piece. */
  async pileUp(
    backlog: Backlog,
    cutting: Cutting,
    seeding: Rebinning['seeding'],
    meanLength: number,
  ): Promise<void> {
    const { workspace, layouts } = this;
    const advance = workspace.phase('Piling reads', backlog.reads);
    const binning = this.binning(seeding, backlog.reads, meanLength, backlog.bases);
    let gained = 0;
    const results = workspace.jobs.map(backlog.inBatches(), async ({ reads, first }) => ({
      ...(await workspace.jobs.run(cutIntoPieces, { reads, first, layouts, ...cutting })),
      count: countOf(reads),
    }));
    for await (const { facts, rest, count } of results) {
      gained += this.goal.take(facts);
      // Long reads stay for the unknown strands that they may hold, which the known ones must not crowd out.
      await (this.goal.hasVerified ? this.binUnknown(binning, rest, rest) : binning.add(rest));
      advance(count);
    }
    this.piles = await binning.finish();
    const { pieces, piles, depth } = this.piles;
    workspace.trace(
      `cut ${backlog.reads} reads: ${gained} new strands, and ${pieces} pieces in ${piles} piles, ${depth.toFixed(1)} deep`,
    );
  }

  /** Assembles the piles and bins their votes, the deepest first. Tells how many strands that gained. */
  async rebin({ seeding }: Rebinning): Promise<number> {
    const { workspace, goal, layouts, piles: before } = this;
    const advance = workspace.phase('Assembling piles', before.pieces);
    const meanLength = Math.max(before.bases / before.pieces, layouts[0]?.length ?? 0);
    const binning = this.binning(
      seeding,
      before.piles,
      meanLength,
      before.bases,
      layouts.length === 0 ? MOST_BAITS : undefined,
    );
    const lone = new PileStore(workspace);

    let gained = 0;
    this.shapes = [];
    const portions = portionsOf(before, { sizes: [2, Infinity] }, PILES_PER_JOB.check, lone);
    for await (const { facts, rest, drafts, strays, shapes } of workspace.jobs.map(portions, (piles) =>
      workspace.jobs.run(assemblePiles, { piles, layouts }),
    )) {
      gained += goal.take(facts);
      lone.add(strays);
      if (this.shapes.length < MOST_SHAPES) this.shapes.push(...shapes);
      await this.binUnknown(binning, rest, drafts);
      advance(countOf(rest));
    }
    for (const piles of lone) {
      await this.binUnknown(binning, piles, piles);
      advance(countOf(piles));
    }
    lone.close();
    before.close();
    this.piles = await binning.finish();
    workspace.trace(
      `assembled ${before.piles} piles: ${gained} new strands; binned for ${seeding}, they are ${this.piles.piles}`,
    );
    return gained;
  }

  /** Tells whether it met the goal. A costly pass goes on while `optimism` times its yield would. */
  async pass({ method, patience, lays = false, ...selection }: Pass, optimism: number): Promise<boolean> {
    const { workspace, goal, piles: before } = this;
    const total = before.count(selection);
    let [tried, gained, started] = [0, 0, 0];
    // With no strand yet, a fair share of the piles is sure to be wanted.
    const givesUp = (): boolean =>
      patience !== undefined &&
      isHopeless(patience, tried, gained, optimism * (total - tried), goal.wanted() ?? total / 4);
    if (total === 0 || givesUp()) return false;

    const name =
      method === 'mend'
        ? 'Mending reads'
        : method === 'check'
          ? 'Checking reads'
          : `Decoding piles, effort ${method + 1}`;
    const advance = workspace.phase(name, before.pieces);
    const rest = new PileStore(workspace);
    const model = learnModel(this.learnt);
    const isLearning = columnTotal(this.learnt.byPosition, 0) < LEARNT_BASES;
    const solve = async (piles: Piles): Promise<Solved & { tally?: ErrorTally; strays?: Piles }> => {
      const input = { piles, layouts: this.layouts };
      if (method === 'mend') return workspace.jobs.run(mendPieces, input);
      if (method === 'check') return workspace.jobs.run(assemblePiles, input);
      return workspace.jobs.run(decodePiles, {
        ...input,
        level: method,
        lays,
        model,
        learns: isLearning && started++ < LEARNING_JOBS,
      });
    };

    let [isDropped, isMet] = [false, false];
    const results = workspace.jobs.map(
      portionsOf(before, selection, PILES_PER_JOB[method], rest, () => isDropped),
      async (piles) => ({
        piles,
        result: isDropped ? undefined : await solve(piles),
      }),
    );
    for await (const { piles, result } of results) {
      advance(countOf(piles));
      rest.add(result && !isDropped ? result.rest : piles);
      if (!result || isDropped) continue;
      if (result.strays) rest.add(result.strays);
      if (result.tally) addTally(this.learnt, result.tally);
      tried += clusterCountOf(piles);
      gained += goal.take(result.facts);
      isMet = await goal.isMet();
      isDropped = isMet || givesUp();
    }
    before.close();
    this.piles = rest;
    workspace.trace(
      `${name.toLowerCase()}: ${gained} new strands from ${tried} of ${total} piles of ${selection.sizes[0]} or more pieces`,
    );
    return isMet;
  }

  /** The fewest pieces with which the piles that are left would mostly give their strands, going by a few. */
  async leastPile(): Promise<number> {
    const job = {
      layouts: this.layouts,
      level: 1,
      lays: false,
      model: learnModel(this.learnt),
      learns: false,
    };
    for (const size of PROBE.sizes) {
      const [piles] = portionsOf(this.piles, { sizes: [size, size] }, PROBE.piles);
      if (!piles) continue;
      const { facts } = await this.workspace.jobs.run(decodePiles, { ...job, piles });
      if (facts.flatMap(({ ways }) => ways).length >= PROBE.share * clusterCountOf(piles)) return size;
    }
    return Infinity;
  }

  /** A strand's, unless whole reads have another: where deletions shorten them, those of its length have kept a flank. */
  private get bestLength(): number {
    const { length, areAlike } = this.usual;
    const written = this.layouts[0]?.length ?? length;
    return areAlike && Math.abs(length - written) <= WHOLE_SLACK * written ? length : written;
  }

  private binUnknown(binning: Binning, piles: Piles, drafts: SequenceBatch): Promise<void> {
    const { bases, offsets } = drafts;
    const unknown = [...offsets.subarray(1).keys()].filter(
      (pile) => !this.goal.explains(bases, offsets[pile], offsets[pile + 1]),
    );
    if (unknown.length === countOf(drafts)) return binning.add(piles, drafts);
    const builder = new PileBuilder(piles);
    for (const pile of unknown) builder.addPile(piles.firsts[pile], piles.firsts[pile + 1]);
    return binning.add(builder.finish(), selectFrom(drafts, unknown));
  }

  private binning(
    seeding: Rebinning['seeding'],
    count: number,
    meanLength: number,
    bases: number,
    baits?: number,
  ): Binning {
    return new Binning(this.workspace, this.binner, {
      seeding: SEEDINGS[seeding](Math.min(count, 10 * (baits ?? count)), meanLength),
      bases,
      draftBases: Math.min(bases, 2 * count * meanLength),
      length: this.bestLength,
      baits,
    });
  }
}
