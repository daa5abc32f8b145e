// Shares a budget out among the ways to search a draft, which the kernel carries out.
import { UNKNOWN_BASE } from '../core/sequences.js';
import { takeKernel } from './kernel.js';
import { type Layout, LONGEST_OLIGO } from './layout.js';
import { addressOf } from './registry.js';

/** A consensus that may hold a strand anywhere, either way round. A run of N in it may have the wrong width. */
export interface Draft {
  /** 0 to 3, or 4 for N. */
  bases: Uint8Array;
  /** How sure each column is, in rough bits: 0 for a guess or N, and about 8 for one good read. */
  leads: Uint8Array;
}

export interface FoundStrand {
  layout: Layout;
  /** As it was written. */
  strand: Uint8Array;
  packet: Uint8Array;
  /** Of its window, counted from the draft's first column. The window may reach past either end. */
  start: number;
  isReversed: boolean;
  /** The columns that the check supplied or changed. */
  filled: number;
}

/** A chance of passing a wrong strand, and steps of work, each about a nanosecond. */
export interface Budget {
  risk: number;
  work: number;
}

/** Of a longer draft only this much is searched, which holds a whole copy of any strand that it repeats. */
export const LONGEST_DRAFT = 4096;
/** No code fills more columns than this, so no longer strand is in a draft. */
export const MOST_MISSING = 128;
/** So few unknown columns take next to nothing of the budget. */
const FEW = 8;

/** As in the kernel: what may be done to a window. */
const Freedom = { none: 0, gaps: 1, doubts: 2 };

/** It is lent a share of the risk and of the work that are left, and what it does not spend goes to the next. */
interface Step extends Budget {
  freedom: number;
  /** The least and the most unknown columns of the windows that it tries. */
  unknown: [number, number];
  /** How many runs of N it tries at other widths, one at a time. */
  joints: number;
  /** How far a window's ends may lie from the draft's. */
  slack: number;
}

const ANYWHERE = 2 * LONGEST_DRAFT;
/** Where primers were cut off, a draft's ends are this near to the strand's. */
const SNUG = 4;
const ALL = MOST_MISSING;

/** The ways to search, surest first. */
// prettier-ignore
const STEPS: Step[] = [
  { freedom: Freedom.none,   unknown: [0, 0],         slack: ANYWHERE, joints: 3, risk: 1 / 4, work: 1 / 2 },
  { freedom: Freedom.gaps,   unknown: [1, ALL],       slack: SNUG,     joints: 1, risk: 1 / 2, work: 1 / 4 },
  { freedom: Freedom.doubts, unknown: [0, ALL],       slack: SNUG,     joints: 1, risk: 1 / 4, work: 1 / 6 },
  { freedom: Freedom.gaps,   unknown: [1, FEW],       slack: ANYWHERE, joints: 3, risk: 1 / 2, work: 3 / 4 },
  { freedom: Freedom.doubts, unknown: [0, ALL],       slack: ANYWHERE, joints: 1, risk: 1 / 4, work: 1 / 3 },
  { freedom: Freedom.gaps,   unknown: [FEW + 1, ALL], slack: ANYWHERE, joints: 1, risk: 1,     work: 1 },
];

/** Lends each choice in turn a share of what is left of a budget, and the last all of it, until one finds a strand. */
function tryEach<Choice>(
  choices: readonly Choice[],
  budget: Budget,
  shareOf: (choice: Choice) => Budget,
  attempt: (choice: Choice, loan: Budget) => FoundStrand | undefined,
): FoundStrand | undefined {
  for (let i = 0; i < choices.length; i++) {
    const share = i === choices.length - 1 ? { risk: 1, work: 1 } : shareOf(choices[i]);
    const loan = { risk: budget.risk * share.risk, work: Math.floor(budget.work * share.work) };
    budget.risk -= loan.risk;
    budget.work -= loan.work;
    const found = attempt(choices[i], loan);
    if (found) return found;
    budget.risk += loan.risk;
    budget.work += loan.work;
  }
  return undefined;
}

const half = (): Budget => ({ risk: 1 / 2, work: 1 / 2 });

/** A run of N: its first column, and the one after its last. */
type Joint = [from: number, to: number];

/** The runs of N inside a draft. Mates are joined near its middle, so those there come first. */
function jointsOf(bases: Uint8Array): Joint[] {
  const joints: Joint[] = [];
  let from = bases.indexOf(UNKNOWN_BASE);
  while (from >= 0) {
    let to = from;
    while (bases[to] === UNKNOWN_BASE) to++;
    if (from > 0 && to < bases.length) joints.push([from, to]);
    from = bases.indexOf(UNKNOWN_BASE, to);
  }
  const distance = ([from, to]: Joint): number => Math.abs(from + to - bases.length);
  return joints.sort((a, b) => distance(a) - distance(b));
}

export class DraftSearch {
  private readonly kernel = takeKernel();
  private readonly joints: Joint[];
  /** Where the kernel has the addresses of the layouts' codes. */
  private readonly codes: number;
  private readonly mostUnknown: number;
  private rejoined?: { joint: Joint; mostUnknown: number };

  constructor(
    draft: Draft,
    private readonly layouts: Layout[],
    mostUnknown: number,
  ) {
    const { kernel } = this;
    const [bases, leads] = [draft.bases, draft.leads].map((columns) => columns.subarray(0, LONGEST_DRAFT));
    kernel.call.setDraft(kernel.put('bases', bases), kernel.put('leads', leads), bases.length);
    this.joints = jointsOf(bases);
    this.codes = kernel.put('codes', new Uint32Array(layouts.map((layout) => addressOf(layout, kernel))));
    this.mostUnknown = Math.min(mostUnknown, MOST_MISSING);
  }

  run({ risk, work }: Budget): FoundStrand | undefined {
    const steps = STEPS.filter(
      ({ freedom, unknown }) => freedom === Freedom.none || Math.max(1, unknown[0]) <= this.mostUnknown,
    );
    // An exact search alone does no more than it would as the first step.
    return tryEach(
      steps,
      { risk, work: steps.length > 1 ? work : work * STEPS[0].work },
      (step) => step,
      (step, loan) => this.takeStep(step, loan),
    );
  }

  private takeStep({ freedom, unknown, slack, joints }: Step, budget: Budget): FoundStrand | undefined {
    const { call } = this.kernel;
    const result = this.kernel.area('found', 16 + 2 * LONGEST_OLIGO);
    const mostUnknown = Math.min(unknown[1], this.mostUnknown);
    call.chooseWindows(freedom, unknown[0], mostUnknown, slack);
    const asStated = undefined;
    return tryEach([asStated, ...this.joints.slice(0, joints)], budget, half, (joint, loan) => {
      // Steps that fill columns all ask for the same widths, so that the kernel can keep them.
      if (joint) this.rejoin(joint, freedom === Freedom.none ? 0 : this.mostUnknown);
      call.allow(loan.risk, loan.work);
      if (call.search(this.codes, this.layouts.length, joint !== asStated, result))
        return this.readResult(result);
      loan.risk = call.riskLeft();
      loan.work = call.workLeft();
      return undefined;
    });
  }

  private rejoin(joint: Joint, mostUnknown: number): void {
    if (this.rejoined?.joint === joint && this.rejoined.mostUnknown === mostUnknown) return;
    this.kernel.call.rejoin(...joint, this.codes, this.layouts.length, mostUnknown);
    this.rejoined = { joint, mostUnknown };
  }

  private readResult(result: number): FoundStrand {
    const { kernel } = this;
    const [index, start, isReversed, filled] = new Int32Array(kernel.bytes.buffer, result, 4);
    const layout = this.layouts[index];
    const strand = kernel.bytes.slice(result + 16, result + 16 + layout.length);
    const packet = kernel.bytes.slice(
      result + 16 + layout.length,
      result + 16 + layout.length + layout.packetBytes,
    );
    return { layout, strand, packet, start, isReversed: isReversed === 1, filled };
  }
}
