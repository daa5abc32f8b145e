// Turns a tally into the table of chances that the pair HMM reads (laid out as in src/kernels/reads/model.ts).
// Each rate is drawn towards a broader one by a few made-up events, so a small tally gives the prior.
import { columnTotal, CONTEXTS, type ErrorTally, QUALITIES, Step } from './error-tally.js';

export type ErrorModel = Float32Array;

/** In the order of the model's vectors. */
const KINDS = [Step.deletion, Step.substitution, Step.insertion];
/** Roughly a nanopore's, by `Step`. */
const PRIOR_RATES = [0, 0.02, 0.016, 0.013];
const PRIOR_EVENTS = 4;

function estimate(events: number, chances: number, prior: number): number {
  return (events + PRIOR_EVENTS) / (chances + PRIOR_EVENTS / prior);
}

/** The length of the run that `base` ends, as far as the context shows it. */
function runOf(context: number, base: number): number {
  if (context >= 64) return context - 64 === base ? 5 : 1;
  let run = 1;
  while (run < 4 && ((context >> (2 * run - 2)) & 3) === base) run++;
  return run;
}

/** For both directions, every context and base. */
function contextRates({ byContext }: ErrorTally, kind: number): number[] {
  const overall = estimate(columnTotal(byContext, kind), columnTotal(byContext, 0), PRIOR_RATES[kind]);
  const runs = Array.from({ length: byContext.length / 4 }, (_, row) =>
    runOf((row >> 2) % CONTEXTS, row & 3),
  );
  const [events, chances] = [new Float64Array(6), new Float64Array(6)];
  runs.forEach((run, row) => {
    events[run] += byContext[4 * row + kind];
    chances[run] += byContext[4 * row];
  });
  return runs.map((run, row) => {
    const prior = overall * (kind === Step.deletion ? 0.75 * 1.7 ** (run - 1) : 1);
    return Math.min(
      0.6,
      estimate(byContext[4 * row + kind], byContext[4 * row], estimate(events[run], chances[run], prior)),
    );
  });
}

/** For each base of the read, its share among those that stand for, or follow, each base of the strand. */
function shares(counts: Float64Array, priorOf: (base: number, readBase: number) => number): number[] {
  const weight = (base: number, readBase: number): number =>
    counts[4 * base + readBase] + priorOf(base, readBase);
  return Array.from({ length: 16 }, (_, i) => {
    const base = i >> 2;
    return weight(base, i & 3) / (weight(base, 0) + weight(base, 1) + weight(base, 2) + weight(base, 3));
  });
}

function afterErrorRates({ afterError }: ErrorTally): number[] {
  const rate = (kind: number, afters: number[], prior: number): number => {
    const total = (column: number): number =>
      afters.reduce((sum, after) => sum + afterError[4 * after + column], 0);
    return Math.min(0.8, estimate(total(kind), total(0), prior));
  };
  return [
    rate(Step.deletion, [Step.deletion], 0.25),
    rate(Step.insertion, [Step.insertion], 0.25),
    rate(Step.deletion, [Step.substitution, Step.insertion], 0.03),
    rate(Step.substitution, [Step.substitution, Step.insertion, Step.deletion], 0.1),
    rate(Step.insertion, [Step.substitution], 0.03),
  ];
}

function qualityFactors({ byQuality }: ErrorTally): number[] {
  return Array.from({ length: QUALITIES }).flatMap((_, quality) =>
    KINDS.map((kind) => {
      const overall = estimate(columnTotal(byQuality, kind), columnTotal(byQuality, 0), PRIOR_RATES[kind]);
      return estimate(byQuality[4 * quality + kind], byQuality[4 * quality], overall) / overall;
    }),
  );
}

export function learnModel(tally: ErrorTally): ErrorModel {
  const rates = KINDS.map((kind) => contextRates(tally, kind));
  const common = [...afterErrorRates(tally), 0, 0, 0, ...qualityFactors(tally)];
  const modelOf = (turned: number): number[] => [
    ...Array.from({ length: CONTEXTS }).flatMap((_, context) => {
      const row = (turned * CONTEXTS + context) * 4;
      return rates.flatMap((ofKind) => ofKind.slice(row, row + 4));
    }),
    // Bases that differ by XOR 2 are a transition.
    ...shares(tally.substitutions.subarray(16 * turned), (base, readBase) => [0, 3, 6, 3][base ^ readBase]),
    ...shares(tally.insertions.subarray(16 * turned), () => 4),
    ...common,
  ];
  return Float32Array.from([...modelOf(0), ...modelOf(1)]);
}
