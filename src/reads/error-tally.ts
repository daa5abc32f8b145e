// Counts of the errors in reads whose strands are known: for the error model to learn from, and for the report.

export const Step = { match: 0, substitution: 1, deletion: 2, insertion: 3 } as const;

/** The last three bases; then, for each base, a run of more than three. */
export const CONTEXTS = 68;
export const QUALITIES = 64;
export const POSITION_BINS = 50;
/** Longer bursts are counted with these. */
export const LONGEST_COUNTED_BURST = 10;

/** Tables of events have four columns: chances, then substitutions, deletions and insertions as in `Step`. */
export interface ErrorTally {
  /** Errors after a match: a row for each direction of reading, context and base. */
  byContext: Float64Array;
  /** The same errors, a row for each quality. */
  byQuality: Float64Array;
  /** A row for each kind of error: what came right after it. */
  afterError: Float64Array;
  /** All wrong bases, a row for each part of the strand. */
  byPosition: Float64Array;
  /** For each direction, base of the strand and base of the read. */
  substitutions: Float64Array;
  insertions: Float64Array;
  /** By length. */
  deletionBursts: Float64Array;
  insertionBursts: Float64Array;
}

export function emptyTally(): ErrorTally {
  return {
    byContext: new Float64Array(2 * CONTEXTS * 4 * 4),
    byQuality: new Float64Array(QUALITIES * 4),
    afterError: new Float64Array(4 * 4),
    byPosition: new Float64Array(POSITION_BINS * 4),
    substitutions: new Float64Array(2 * 16),
    insertions: new Float64Array(2 * 16),
    deletionBursts: new Float64Array(LONGEST_COUNTED_BURST + 1),
    insertionBursts: new Float64Array(LONGEST_COUNTED_BURST + 1),
  };
}

export function addTally(to: ErrorTally, from: ErrorTally, weight: number = 1): void {
  for (const name of Object.keys(to) as (keyof ErrorTally)[])
    from[name].forEach((count, i) => (to[name][i] += weight * count));
}

/** The sum of one column of a table of events. */
export function columnTotal(table: Float64Array, column: number): number {
  let total = 0;
  for (let at = column; at < table.length; at += 4) total += table[at];
  return total;
}

export interface Alignment {
  strand: Uint8Array;
  read: Uint8Array;
  qualities?: Uint8Array;
  turned: number;
  /** Where in the strand the steps start. Gaps stand as far right as they go, where a run's length is known. */
  start: number;
  steps: Uint8Array;
}

export function countErrors(
  tally: ErrorTally,
  { strand, read, qualities, turned, start, steps }: Alignment,
): void {
  const qualityAt = (place: number): number => Math.min(QUALITIES - 1, qualities?.[place] ?? 0);
  let [position, place, history, previous, burst, row] = [start, 0, 0x1b, Step.match as number, 0, 0];
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const base = strand[step === Step.insertion ? Math.max(0, position - 1) : position];
    const bin = Math.min(POSITION_BINS - 1, Math.floor((position * POSITION_BINS) / strand.length));
    if (step !== Step.insertion) {
      const context = history === (history & 3) * 0x55 ? 64 + (history & 3) : history & 63;
      row = ((turned * CONTEXTS + context) * 4 + base) * 4;
      history = ((history << 2) | base) & 255;
      position++;
      tally.byPosition[4 * bin]++;
    }
    if (step !== Step.match) tally.byPosition[4 * bin + step]++;

    if (previous === Step.match) {
      const quality =
        step === Step.deletion ? Math.min(qualityAt(place - 1), qualityAt(place)) : qualityAt(place);
      if (step !== Step.insertion) tally.byContext[row]++;
      if (step !== Step.match) tally.byContext[row + step]++;
      tally.byQuality[4 * quality]++;
      if (step !== Step.match) tally.byQuality[4 * quality + step]++;
    } else {
      tally.afterError[4 * previous]++;
      if (step !== Step.match) tally.afterError[4 * previous + step]++;
    }

    if (step === Step.substitution && read[place] < 4)
      tally.substitutions[turned * 16 + base * 4 + read[place]]++;
    if (step === Step.insertion && read[place] < 4) tally.insertions[turned * 16 + base * 4 + read[place]]++;
    burst = step === previous ? burst + 1 : 1;
    if (step >= Step.deletion && steps[i + 1] !== step) {
      (step === Step.deletion ? tally.deletionBursts : tally.insertionBursts)[
        Math.min(burst, LONGEST_COUNTED_BURST)
      ]++;
    }
    if (step !== Step.deletion) place++;
    previous = step;
  }
}
