/** How hard the list decoder tries. */
export interface Effort {
  /** The most reads of a cluster that it uses. */
  reads: number;
  /** Rounds of improving the draft with the error model before the lattice is built. */
  redrafts: number;
  /** The beam's width, and how many bits behind the best an option may be. */
  beam: number;
  margin: number;
  /** A window is taken as drafted if the draft leads by this many reads throughout. */
  trustedLead: number;
  /** Each half lists the paths whose chance is at least 2 to the minus `depth`, and at most `paths` of them. */
  depth: number;
  paths: number;
  /** The shares of the doubt to put in the left half, one search for each. */
  splits: readonly number[];
}

/** Each takes about five to ten times as long as the one before. */
export const EFFORTS: readonly Effort[] = [
  { reads: 6, redrafts: 0, beam: 4, margin: 12, trustedLead: 3, depth: 9, paths: 1 << 8, splits: [0.5] },
  { reads: 16, redrafts: 0, beam: 12, margin: 17, trustedLead: 7, depth: 14, paths: 1 << 11, splits: [0.5] },
  { reads: 32, redrafts: 1, beam: 40, margin: 22, trustedLead: 99, depth: 19, paths: 1 << 15, splits: [0.5] },
  {
    reads: 48,
    redrafts: 2,
    beam: 128,
    margin: 28,
    trustedLead: 99,
    depth: 25,
    paths: 1 << 18,
    splits: [0.5, 0.35, 0.65],
  },
];
