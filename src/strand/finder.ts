// Finds a strand in a draft by trying its windows against the check. docs/format.md has the chance of a wrong one.
import {
  type Budget,
  type Draft,
  DraftSearch,
  type FoundStrand,
  LONGEST_DRAFT,
  MOST_MISSING,
} from './draft-search.js';
import type { CodeSpec, Layout } from './layout.js';
import { plannedLayouts } from './planner.js';

export { type Draft, type FoundStrand, plannedLayouts };

const BUDGET_FOR_ONE: Budget = { risk: 1 / 64, work: 1_500_000 };
const BUDGET_FOR_ANY: Budget = { risk: 2 ** -12, work: 8_000_000 };

/** Few pools have longer strands. */
const USUAL_LENGTH = 350;
/** A burst size other than the default is as unlikely as this many more columns of flank. */
const RARE_BURST_SURPRISE = 48;

/** `mostUnknown` limits the columns that a dense check fills. The burst code fills what it safely can, unless it is 0. */
export function findStrand(draft: Draft, layout: Layout, mostUnknown: number): FoundStrand | undefined {
  return new DraftSearch(draft, [layout], mostUnknown).run(BUDGET_FOR_ONE);
}

/** The same, for whichever layout an encoder writes that agrees with the hints. */
export function findAnyStrand(
  draft: Draft,
  hints: Partial<CodeSpec>,
  mostUnknown: number,
): FoundStrand | undefined {
  const columns = Math.min(draft.bases.length, LONGEST_DRAFT);
  const layouts = plannedLayouts(hints.length ?? 0, hints.length ?? columns + MOST_MISSING).filter(
    ({ code, burst }) => (hints.code ?? code) === code && (hints.burst ?? burst) === burst,
  );
  return new DraftSearch(draft, likeliestFirst(layouts, columns), mostUnknown).run(BUDGET_FOR_ANY);
}

/** By the flanks that they leave. A long draft is as likely to hold a short strand as to be one long strand. */
function likeliestFirst(layouts: Layout[], columns: number): Layout[] {
  const bySurprise: Layout[][] = [];
  for (const layout of layouts) {
    const asUsual = layout.length > USUAL_LENGTH ? Infinity : 1.5 * USUAL_LENGTH - layout.length;
    const rarity = layout.burst === layouts[0].burst ? 0 : RARE_BURST_SURPRISE;
    (bySurprise[Math.min(Math.abs(columns - layout.length), asUsual) + rarity] ??= []).push(layout);
  }
  return bySurprise.flat();
}
