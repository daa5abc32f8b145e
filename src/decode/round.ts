// One round of work on the backlog: pile its reads, see which codes they are of, and follow the schedule.
import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Binner } from '../reads/binner.js';
import { cutReads, type Flanks, LEAST_CHAIN } from '../reads/cutter.js';
import type { ErrorTally } from '../reads/error-tally.js';
import { runShare } from '../reads/runs.js';
import { type Layout, nameOfLayout } from '../strand/layout.js';
import type { Backlog } from './backlog.js';
import { distinct, identify } from './resolvers/identify.js';
import { type Goal, Passes } from './resolvers/passes.js';
import type { Shape } from './resolvers/pile-jobs.js';
import { usualLength } from './survey.js';
import {
  type Budget,
  FIRST_TRIAL,
  FOREIGN_RUNS,
  KNOWN_SIGHTINGS,
  LEAST_GAIN,
  MOST_UNSIFTED,
  type Pass,
  type Rebinning,
  SCHEDULE,
  SEARCH,
  SIFTED_SEARCH,
  type Trial,
  VERY_NOISY_RUNS,
} from './tuning.js';
import type { Workspace } from './workspace.js';

export interface RoundPlan {
  backlog: Backlog;
  sample: SequenceBatch;
  flanks: Flanks;
  /** The codes of the archives that lack strands, and others to try first. */
  open: Layout[];
  likely: Layout[];
  /** Whether a large backlog of mostly foreign reads may be sifted for those that look like strands. */
  maySift: boolean;
  budget: Budget;
  goal: Goal;
}

/** What a round leaves to the next, and to the diagnosis. */
export interface Remains {
  /** Of the first piles. */
  depth: number;
  /** If it met its goal: the fewest pieces that the piles which it left would need. */
  leastPile: number;
  /** Whether it knew a code to try. */
  hadCode: boolean;
  /** Whether it sifted the reads, or left chains uncut, for want of a code. */
  wasBlind: boolean;
  /** Entry i is the number of piles of i pieces that gave no strand. */
  sizes: number[];
  shapes: Shape[];
}

export class Round {
  private readonly passes: Passes;
  private readonly meanLength: number;
  private readonly sifts: boolean;
  private readonly isVeryNoisy: boolean;
  private isMet = false;
  /** Whether the last look at the piles left no reason to seek another code. */
  private isExplained = false;
  /** The codes that it showed, those of verified archives too. */
  private sighted: Layout[] = [];

  /** `learnt` is the run's tally of errors. */
  constructor(
    private readonly workspace: Workspace,
    binner: Binner,
    private readonly learnt: ErrorTally,
    private readonly plan: RoundPlan,
  ) {
    const pieces = cutReads(plan.sample, plan.flanks);
    const [usual, runs] = [usualLength(pieces), runShare(pieces)];
    this.meanLength = pieces.bases.length / Math.max(1, countOf(pieces)) || 1;
    this.sifts = plan.maySift && plan.backlog.reads > MOST_UNSIFTED && runs > FOREIGN_RUNS;
    this.isVeryNoisy = usual.areAlike && runs > VERY_NOISY_RUNS && runs <= FOREIGN_RUNS;
    this.passes = new Passes(workspace, binner, plan.goal, learnt, usual);
    this.passes.layouts = distinct(plan.open);
  }

  async run(): Promise<Remains> {
    const { passes, sifts } = this;
    const { backlog, flanks, budget, goal } = this.plan;
    await passes.pileUp(backlog, { flanks, sifts }, this.isVeryNoisy ? 'noisy' : 'sparse', this.meanLength);
    const { depth } = passes.piles;
    this.isMet = await goal.isMet();
    if (!this.isMet && depth >= budget.leastDepth) {
      await this.look(FIRST_TRIAL);
      await this.solve();
      if (budget.searches) await this.search();
    }
    const hadCode = passes.layouts.length > 0;
    if (!hadCode) {
      passes.layouts = this.sighted;
      await this.follow(SCHEDULE.margin);
    }
    const leastPile = this.isMet ? await passes.leastPile() : Infinity;
    passes.piles.close();
    return {
      depth,
      leastPile,
      hadCode,
      wasBlind:
        sifts ||
        (hadCode && this.plan.open.length === 0 && this.meanLength > LEAST_CHAIN * passes.layouts[0].length),
      sizes: passes.piles.sizes,
      shapes: passes.shapes,
    };
  }

  /** Adds the codes that it finds to those of the passes, and tells whether there was a new one. */
  private async look(trial: Trial): Promise<boolean> {
    const { passes, plan } = this;
    const before = passes.layouts.length;
    const likely = distinct([...passes.layouts, ...plan.likely]);
    const { tried, identities } = await identify(this.workspace, passes.piles, likely, trial, this.learnt);
    this.sighted = distinct(identities.map(({ layout }) => layout));
    const news = this.sighted.filter((one) =>
      plan.goal.isNews(identities.filter(({ layout }) => nameOfLayout(layout) === nameOfLayout(one))),
    );
    // What is left of an archive that has verified is mostly too poor to show a strand.
    this.isExplained =
      2 * identities.length >= tried || (news.length === 0 && identities.length >= KNOWN_SIGHTINGS);
    passes.layouts = distinct([...news, ...passes.layouts]);
    return passes.layouts.length > before;
  }

  /** Piles that mostly show no known code may be of another. */
  private async search(): Promise<void> {
    const wereRebinned = this.passes.layouts.length > 0;
    for (const step of this.sifts ? SIFTED_SEARCH : SEARCH) {
      if (this.isMet || this.isExplained || this.passes.piles.piles === 0) return;
      if ('seeding' in step) {
        if (!wereRebinned) await this.rebin(step);
      } else if (await this.look(step)) return this.solve();
    }
  }

  private async solve(): Promise<void> {
    const { isCostly, optimism } = this.plan.budget;
    if (this.isVeryNoisy) await this.follow(SCHEDULE.noisy);
    await this.follow(SCHEDULE.cheap);
    if (isCostly) await this.follow(SCHEDULE.costly, optimism);
  }

  private async follow(steps: (Pass | Rebinning)[], optimism: number = Infinity): Promise<void> {
    for (const step of steps) {
      if (this.isMet || this.passes.layouts.length === 0) return;
      if (!('method' in step && step.isPrompt) && this.canWait) continue;
      if ('seeding' in step) await this.rebin(step);
      else this.isMet = await this.passes.pass(step, optimism);
    }
  }

  /** Whether the piles that are left had better wait for more reads. */
  private get canWait(): boolean {
    const { depth, pieces } = this.passes.piles;
    const { budget, goal } = this.plan;
    return depth < budget.leastDepth || pieces < (budget.piecesPerStrand ?? 0) * (goal.wanted() ?? 0);
  }

  private async rebin(step: Rebinning): Promise<void> {
    const { passes } = this;
    const { goal } = this.plan;
    for (let time = 0; time < step.times && passes.piles.piles > 0 && !this.isMet; time++) {
      const { piles } = passes.piles;
      const gained = await passes.rebin(step);
      this.isMet = await goal.isMet();
      // Piles that have just been joined have not been assembled yet.
      const joined = piles - gained - passes.piles.piles;
      const wanted = step.isPatient ? (goal.wanted() ?? Infinity) : Infinity;
      if (joined <= LEAST_GAIN * Math.min(piles, wanted)) return;
    }
  }
}
