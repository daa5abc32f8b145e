// One round of work on the backlog: pile its reads, see which codes they are of, and follow the schedule.
import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Binner } from '../reads/binner.js';
import { cutReads, type Flanks } from '../reads/cutter.js';
import type { ErrorTally } from '../reads/error-tally.js';
import { type Layout, nameOfLayout } from '../strand/layout.js';
import type { Backlog } from './backlog.js';
import { identify } from './resolvers/identify.js';
import { type Goal, Passes } from './resolvers/passes.js';
import type { Shape } from './resolvers/pile-jobs.js';
import { usualLength } from './survey.js';
import {
  type Budget,
  FIRST_TRIAL,
  LEAST_GAIN,
  type Pass,
  type Rebinning,
  SCHEDULE,
  SEARCH,
  type Trial,
} from './tuning.js';
import type { Workspace } from './workspace.js';

export interface RoundPlan {
  backlog: Backlog;
  sample: SequenceBatch;
  flanks: Flanks;
  /** The codes of the archives that lack strands, and others to try first. */
  open: Layout[];
  likely: Layout[];
  budget: Budget;
  goal: Goal;
}

/** What a round leaves to the next, and to the diagnosis. */
export interface Remains {
  /** Of the first piles. */
  depth: number;
  pieceLength: number;
  /** Whether it knew a code to try. */
  hadCode: boolean;
  /** Entry i is the number of piles of i pieces that gave no strand. */
  sizes: number[];
  shapes: Shape[];
}

const distinct = (layouts: Layout[]): Layout[] => [
  ...new Map(layouts.map((layout) => [nameOfLayout(layout), layout])).values(),
];

export async function runRound(
  workspace: Workspace,
  binner: Binner,
  learnt: ErrorTally,
  plan: RoundPlan,
): Promise<Remains> {
  const { budget, goal } = plan;
  const pieces = cutReads(plan.sample, plan.flanks);
  const passes = new Passes(workspace, binner, goal, learnt, usualLength(pieces));
  let [isMet, explained] = [false, 0];

  /** Adds the codes that it finds to those of the passes, and tells whether there was a new one. */
  async function look(trial: Trial): Promise<boolean> {
    const before = passes.layouts.length;
    const { tried, identities } = await identify(
      workspace,
      passes.piles,
      distinct([...passes.layouts, ...plan.likely]),
      trial,
      learnt,
    );
    explained = identities.length / Math.max(1, tried);
    const names = distinct(identities.map(({ layout }) => layout)).map(nameOfLayout);
    const news = names
      .map((name) => identities.filter(({ layout }) => nameOfLayout(layout) === name))
      .filter((some) => goal.isNews(some));
    passes.layouts = distinct([...news.map(([{ layout }]) => layout), ...passes.layouts]);
    return passes.layouts.length > before;
  }

  async function rebin(step: Rebinning): Promise<void> {
    for (let time = 0; time < step.times && passes.piles.piles > 0 && !isMet; time++) {
      const [piles, lone] = [passes.piles.piles, passes.piles.sizes[1] ?? 0];
      const gained = await passes.rebin(step);
      isMet = await goal.isMet();
      // Piles that have just been joined have not been assembled yet.
      const joined = piles - gained - passes.piles.piles;
      if (joined <= LEAST_GAIN * Math.min(piles - lone, goal.wanted() ?? Infinity)) return;
    }
  }

  async function follow(steps: (Pass | Rebinning)[]): Promise<void> {
    for (const step of steps) {
      if (isMet || passes.layouts.length === 0) return;
      if ('seeding' in step) await rebin(step);
      else isMet = await passes.pass(step, budget.optimism);
    }
  }

  passes.layouts = distinct(plan.open);
  await passes.pileUp(plan.backlog, plan.flanks, pieces.bases.length / Math.max(1, countOf(pieces)) || 1);
  const { depth, bases, pieces: count } = passes.piles;
  isMet = await goal.isMet();
  if (!isMet && depth >= budget.leastDepth) {
    const schedule = budget.isCostly ? [...SCHEDULE.cheap, ...SCHEDULE.costly] : SCHEDULE.cheap;
    await look(FIRST_TRIAL);
    const hadCode = passes.layouts.length > 0;
    await follow(schedule);
    // Piles that mostly show no known code may be of another.
    for (const step of budget.searches && explained < 0.5 ? SEARCH : []) {
      if (isMet || passes.piles.piles === 0) break;
      if ('seeding' in step) {
        if (!hadCode) await rebin(step);
      } else if (await look(step)) {
        await follow(schedule);
        break;
      }
    }
  }
  passes.piles.close();
  return {
    depth,
    pieceLength: bases / count,
    hadCode: passes.layouts.length > 0,
    sizes: passes.piles.sizes,
    shapes: passes.shapes,
  };
}
