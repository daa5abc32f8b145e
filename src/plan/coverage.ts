import type { CodeName } from '../strand/layout.js';
import { LEAST_COVERAGE, LENGTHS, PARITIES } from './coverage-table.js';

export type SuggestedCoverage = Record<keyof typeof LEAST_COVERAGE, number>;

/** The table is of the least that worked, and of a small file, whose one short segment has extra parity. */
const HEADROOM = 1.5;
/** With less parity every strand counts, and no coverage is safe. */
const LEAST_PARITY = 0.005;

/** Along straight lines on log scales, which go on past the ends. */
function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const i = Math.min(
    xs.length - 2,
    Math.max(
      0,
      xs.findLastIndex((known) => known <= x),
    ),
  );
  return ys[i] * (ys[i + 1] / ys[i]) ** (Math.log(x / xs[i]) / Math.log(xs[i + 1] / xs[i]));
}

export function suggestCoverage(code: CodeName, length: number, parity: number): SuggestedCoverage {
  const suggest = (rows: number[][]): number => {
    const [short, long] = rows.map((row) => interpolate(PARITIES, row, Math.max(LEAST_PARITY, parity)));
    // A longer strand never needs fewer reads; where the table says so, that is its noise.
    return Math.ceil(
      HEADROOM * interpolate(LENGTHS, [short, Math.max(short, long)], Math.max(LENGTHS[0], length)),
    );
  };
  return {
    nanopore: suggest(LEAST_COVERAGE.nanopore[code]),
    illumina: suggest(LEAST_COVERAGE.illumina[code]),
  };
}
