/** Shares of the bases of an oligo. */
export interface ErrorRates {
  substitutions: number;
  insertions: number;
  deletions: number;
}

export interface BurstLengths {
  /** The shares of bursts of 1, 2, … bases. The rest are longer. */
  shares: readonly number[];
  /** The mean length of those longer ones, which falls off geometrically. */
  longMean: number;
}

/** How one kind of sequencing run goes wrong. docs/input.md says where each figure comes from. */
export interface ErrorProfile extends ErrorRates {
  insertionBursts: BurstLengths;
  deletionBursts: BurstLengths;
  /** The share of substitutions that are A ↔ G or C ↔ T. */
  transitions: number;
  /** How likely a base is to be lost in a run of 1, 2, … equal bases, against the mean. The last holds on. */
  runWeights: readonly number[];
  /** How much the error rate differs from read to read: its standard deviation over its mean. */
  readSpread: number;
  /** The same for the abundance of an oligo. */
  coverageSpread: number;
  /** Pairs of a Phred score and its frequency. Without them, every base has the score of the mean rate. */
  scores?: readonly (readonly [number, number])[];
  /** The share of errors that show in the scores. The others were in the molecule. */
  noticed: number;
}

const SINGLE: BurstLengths = { shares: [1], longMean: 2 };

/** The chance in percent that a nanopore read shortens a run of 1, 2, … bases. */
const RUN_LOSSES = [1.4, 3.2, 7.5, 16, 34, 60];
/** The mean of those chances for a base, in DNA with no run over 3. */
const MEAN_LOSS = 1.585;

/** The frequencies in percent of the scores 2, 3, … 34. */
const NANOPORE_SCORES = [
  0.5, 1.4, 2.3, 2.9, 3.2, 3.1, 2.8, 2.7, 2.5, 2.4, 2.3, 2.3, 2.3, 2.4, 2.4, 2.5, 2.7, 2.9, 3.1, 3.6, 4.1,
  4.7, 5.4, 5.9, 6.1, 5.9, 5.2, 4.2, 3, 1.9, 1.2, 0.7, 1.4,
];

export const PROFILES = {
  nanopore: {
    substitutions: 0.0216,
    insertions: 0.0166,
    deletions: 0.0195,
    insertionBursts: { shares: [0.727, 0.205, 0.048], longMean: 4.5 },
    deletionBursts: { shares: [0.747, 0.203, 0.04], longMean: 4.5 },
    transitions: 0.69,
    runWeights: RUN_LOSSES.map((loss, i) => loss / (i + 1) / MEAN_LOSS),
    readSpread: 0.37,
    coverageSpread: 0.64,
    scores: NANOPORE_SCORES.map((frequency, i) => [i + 2, frequency] as const),
    noticed: 0.8,
  },
  illumina: {
    substitutions: 0.00129,
    insertions: 0.00005,
    deletions: 0.00103,
    insertionBursts: { shares: [0.946, 0.041, 0.007], longMean: 5 },
    deletionBursts: { shares: [0.761, 0.073, 0.045], longMean: 8 },
    transitions: 1 / 3,
    runWeights: [1],
    readSpread: 1.2,
    coverageSpread: 0.52,
    scores: [
      [12, 0.4],
      [24, 1.1],
      [40, 98.5],
    ],
    noticed: 0.3,
  },
  iid: {
    substitutions: 0.0053,
    insertions: 0.0002,
    deletions: 0.0045,
    insertionBursts: SINGLE,
    deletionBursts: SINGLE,
    transitions: 1 / 3,
    runWeights: [1],
    readSpread: 0,
    coverageSpread: 0,
    noticed: 0,
  },
} satisfies Record<string, ErrorProfile>;

export function totalRate({ substitutions, insertions, deletions }: ErrorRates): number {
  return substitutions + insertions + deletions;
}
