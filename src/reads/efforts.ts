/** How hard the list decoder tries. */
export interface Effort {
  /** The most reads of a cluster that vote, and the most rounds of voting. */
  reads: number;
  votes: number;
  /** Where the draft leads by this many reads throughout, a window's options come from the votes alone. */
  trustedLead: number;
  /** In other windows: the most reads that the pair HMM weighs, and the spare cells on each side of its band. */
  weighedReads: number;
  slack: number;
  /** Rounds of improving the draft with the error model before the lattice is built. */
  redrafts: number;
  /** The beam's width, and how many bits behind the best an option may be. */
  beam: number;
  margin: number;
  /** Each half lists the paths whose chance is at least 2 to the minus `depth`, and at most `paths` of them. */
  depth: number;
  paths: number;
  /** The shares of the doubt to put in the left half, one search for each. */
  splits: readonly number[];
}

/** Each takes about five times as long as the one before. The first finds nine strands in ten from a dozen nanopore reads. */
export const EFFORTS: readonly Effort[] = [
  {
    reads: 16,
    votes: 2,
    trustedLead: 1,
    weighedReads: 6,
    slack: 2,
    redrafts: 0,
    beam: 8,
    margin: 16,
    depth: 14,
    paths: 1 << 10,
    splits: [0.5],
  },
  {
    reads: 24,
    votes: 4,
    trustedLead: 4,
    weighedReads: 16,
    slack: 2,
    redrafts: 0,
    beam: 18,
    margin: 19,
    depth: 18,
    paths: 1 << 12,
    splits: [0.5],
  },
  {
    reads: 32,
    votes: 4,
    trustedLead: 99,
    weighedReads: 32,
    slack: 3,
    redrafts: 1,
    beam: 48,
    margin: 23,
    depth: 22,
    paths: 1 << 15,
    splits: [0.5],
  },
  {
    reads: 48,
    votes: 4,
    trustedLead: 99,
    weighedReads: 48,
    slack: 5,
    redrafts: 2,
    beam: 128,
    margin: 28,
    depth: 25,
    paths: 1 << 18,
    splits: [0.5, 0.35, 0.65],
  },
];
