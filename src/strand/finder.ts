// Finds a strand in a draft by trying its windows against the check. docs/format.md has the chance of a wrong one.
import { UNKNOWN_BASE } from '../core/sequences.js';
import { takeKernel } from './kernel.js';
import { type CodeSpec, type Layout, LONGEST_OLIGO } from './layout.js';
import { plannedLayouts } from './planner.js';
import { addressOf } from './registry.js';

export { plannedLayouts };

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
interface Budget {
  risk: number;
  work: number;
}

const BUDGET_FOR_ONE: Budget = { risk: 1 / 64, work: 1_500_000 };
const BUDGET_FOR_ANY: Budget = { risk: 2 ** -12, work: 6_000_000 };

/** Of a longer draft only this much is searched, which holds a whole copy of any strand that it repeats. */
const LONGEST_DRAFT = 4096;
/** No code fills more columns than this, so no longer strand is in a draft. */
const MOST_MISSING = 128;
/** Few pools have longer strands. */
const USUAL_LENGTH = 350;
/** So few unknown columns take next to nothing of the budget. */
const FEW_UNKNOWN = 8;

/** As in the kernel: what may be done to a window. */
const Freedom = { none: 0, gaps: 1, doubts: 2 };

/**
 * The ways to search, surest first. Each takes a share of the budget that is left, and windows with a range of unknown
 * columns. What it does not spend goes to the next.
 */
const STEPS = [
  { freedom: Freedom.none, share: { risk: 1 / 4, work: 3 / 4 }, unknown: [0, 0] },
  { freedom: Freedom.gaps, share: { risk: 1 / 2, work: 1 / 2 }, unknown: [1, FEW_UNKNOWN] },
  { freedom: Freedom.doubts, share: { risk: 1 / 3, work: 1 / 2 }, unknown: [0, Infinity] },
  { freedom: Freedom.gaps, share: { risk: 1, work: 1 }, unknown: [FEW_UNKNOWN + 1, Infinity] },
];

/** The shares of the draft as it is stated, if it has runs of N, and of each of those at other widths. */
const JOINT_SHARES = [1 / 2, 2 / 3, 1 / 2, 1];

/** `mostUnknown` limits the columns that a dense check fills. The burst code fills what it safely can, unless it is 0. */
export function findStrand(draft: Draft, layout: Layout, mostUnknown: number): FoundStrand | undefined {
  return new Search(draft, [[layout]], mostUnknown).run(BUDGET_FOR_ONE);
}

/** The same, for whichever layout an encoder writes that agrees with the hints. */
export function findAnyStrand(
  draft: Draft,
  hints: Partial<CodeSpec>,
  mostUnknown: number,
): FoundStrand | undefined {
  const columns = Math.min(draft.bases.length, LONGEST_DRAFT);
  const bands: Layout[][] = [[], [], [], []];
  for (const layout of plannedLayouts(hints.length ?? 0, hints.length ?? columns + MOST_MISSING)) {
    if ((hints.code ?? layout.code) !== layout.code || (hints.burst ?? layout.burst) !== layout.burst)
      continue;
    const flanks = columns - layout.length;
    bands[flanks <= 24 ? 0 : flanks <= 96 ? 1 : layout.length <= USUAL_LENGTH ? 2 : 3].push(layout);
  }
  const filled = bands.filter((band) => band.length > 0);
  return filled.length > 0 ? new Search(draft, filled, mostUnknown).run(BUDGET_FOR_ANY) : undefined;
}

type Attempt = (budget: Budget) => FoundStrand | undefined;

/** Lends an attempt a share of a budget, and takes back what it leaves. */
function lend(budget: Budget, share: Budget, attempt: Attempt): FoundStrand | undefined {
  const loan = { risk: budget.risk * share.risk, work: Math.floor(budget.work * share.work) };
  budget.risk -= loan.risk;
  budget.work -= loan.work;
  const found = attempt(loan);
  budget.risk += loan.risk;
  budget.work += loan.work;
  return found;
}

/** The runs of N inside a draft. Mates are joined near its middle, so those there come first. */
function jointsOf(bases: Uint8Array): [number, number][] {
  const joints: [number, number][] = [];
  for (
    let from = bases.indexOf(UNKNOWN_BASE), to: number;
    from >= 0;
    from = bases.indexOf(UNKNOWN_BASE, to)
  ) {
    for (to = from; bases[to] === UNKNOWN_BASE;) to++;
    if (from > 0 && to < bases.length) joints.push([from, to]);
  }
  const distance = ([from, to]: [number, number]): number => Math.abs(from + to - bases.length);
  return joints.sort((a, b) => distance(a) - distance(b)).slice(0, JOINT_SHARES.length - 1);
}

class Search {
  private readonly kernel = takeKernel();
  private readonly joints: [number, number][];
  /** The bands end to end, and where the kernel has the addresses of their codes. */
  private readonly layouts: Layout[];
  private readonly codes: number;
  private readonly mostUnknown: number;

  /** Each band of layouts is tried before the next, and with more of the budget. */
  constructor(
    draft: Draft,
    private readonly bands: Layout[][],
    mostUnknown: number,
  ) {
    const { kernel } = this;
    const [bases, leads] = [draft.bases, draft.leads].map((column) => column.subarray(0, LONGEST_DRAFT));
    kernel.call.setDraft(kernel.put('bases', bases), kernel.put('leads', leads), bases.length);
    this.joints = jointsOf(bases);
    this.layouts = ([] as Layout[]).concat(...bands);
    this.codes = kernel.put(
      'codes',
      new Uint32Array(this.layouts.map((layout) => addressOf(layout, kernel))),
    );
    this.mostUnknown = Math.min(mostUnknown, MOST_MISSING);
  }

  run(whole: Budget): FoundStrand | undefined {
    const budget = { ...whole };
    for (let i = 0; i <= this.joints.length; i++) {
      if (i > 0)
        this.kernel.call.rejoin(...this.joints[i - 1], this.codes, this.layouts.length, this.mostUnknown);
      const share = i === this.joints.length ? 1 : JOINT_SHARES[i];
      const found = lend(budget, { risk: share, work: share }, (loan) => this.takeSteps(i > 0, loan));
      if (found) return found;
    }
    return undefined;
  }

  private takeSteps(isRejoined: boolean, budget: Budget): FoundStrand | undefined {
    const { mostUnknown } = this;
    const steps = STEPS.filter(
      ({ freedom, unknown }) => freedom === Freedom.none || Math.max(1, unknown[0]) <= mostUnknown,
    );
    for (const step of steps) {
      const share = step === steps.at(-1) ? { risk: 1, work: 1 } : step.share;
      const found = lend(budget, share, (loan) => this.searchBands(isRejoined, step, loan));
      if (found) return found;
    }
    return undefined;
  }

  private searchBands(
    isRejoined: boolean,
    step: (typeof STEPS)[number],
    budget: Budget,
  ): FoundStrand | undefined {
    const { call } = this.kernel;
    const result = this.kernel.area('found', 16 + 2 * LONGEST_OLIGO);
    const [least, most] = [step.unknown[0], Math.min(step.unknown[1], this.mostUnknown)];
    let codes = this.codes;
    for (const band of this.bands) {
      const share = band === this.bands.at(-1) ? 1 : 2 / 3;
      const found = lend(budget, { risk: share, work: share }, (loan) => {
        call.allow(loan.risk, loan.work);
        const isFound = call.search(
          codes,
          band.length,
          Number(isRejoined),
          step.freedom,
          least,
          most,
          result,
        );
        [loan.risk, loan.work] = [call.riskLeft(), call.workLeft()];
        return isFound ? this.readResult(result, band) : undefined;
      });
      if (found) return found;
      codes += 4 * band.length;
    }
    return undefined;
  }

  private readResult(result: number, band: Layout[]): FoundStrand {
    const { kernel } = this;
    const [index, start, isReversed, filled] = new Int32Array(kernel.bytes.buffer, result, 4);
    const layout = band[index];
    const strand = kernel.bytes.slice(result + 16, result + 16 + layout.length);
    const packet = kernel.bytes.slice(
      result + 16 + layout.length,
      result + 16 + layout.length + layout.packetBytes,
    );
    return { layout, strand, packet, start, isReversed: isReversed === 1, filled };
  }
}
