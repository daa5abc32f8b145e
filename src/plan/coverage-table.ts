// Written by bench/coverage.js.

export const PARITIES = [0.05, 0.15, 0.3, 0.5];
export const LENGTHS = [150, 300];

/** The least coverage that gave a file back in simulation: a row for each length, an entry for each parity. */
export const LEAST_COVERAGE = {
  nanopore: {
    burst: [
      [11, 5.6, 3.1, 1.9],
      [11, 6.2, 3.5, 2.2],
    ],
    dense: [
      [9.9, 6.1, 3.1, 1.9],
      [12, 6.1, 3.8, 2.1],
    ],
  },
  illumina: {
    burst: [
      [4.5, 2.5, 1.5, 0.77],
      [4.1, 2.5, 1.4, 0.79],
    ],
    dense: [
      [4.5, 2.3, 1.4, 0.79],
      [4.1, 2.3, 1.3, 0.8],
    ],
  },
};
