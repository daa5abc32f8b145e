export const PARITIES = [0.05, 0.15, 0.3, 0.5];
export const LENGTHS = [150, 300];
const row = [
  [11, 6, 4, 2],
  [11, 6, 4, 2],
];
export const LEAST_COVERAGE = { nanopore: { burst: row, dense: row }, illumina: { burst: row, dense: row } };
