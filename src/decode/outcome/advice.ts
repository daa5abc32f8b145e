// How much more to sequence. Reads per strand are taken as negative binomial, as in real runs, and a strand as
// found once it has some number of reads, which is fitted to this run.

const DISPERSION = 3;

/** The share of strands that have `needed` reads, which may be a fraction, at a mean of `coverage`. */
function shareWith(needed: number, coverage: number): number {
  const odds = coverage / (coverage + DISPERSION);
  let share = 1;
  for (let reads = 0, chance = (1 - odds) ** DISPERSION; reads < needed; reads++) {
    share -= chance * Math.min(1, needed - reads);
    chance *= (odds * (reads + DISPERSION)) / (reads + 1);
  }
  return share;
}

/** The least value in a range for which `holds` is true. */
function threshold(low: number, high: number, holds: (value: number) => boolean): number {
  for (let round = 0; round < 40; round++) {
    const middle = Math.sqrt(low * high);
    if (holds(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** The mean coverage at which this share of strands has `needed` reads. */
export function coverageFor(needed: number, share: number): number {
  return threshold(1e-6, 1e5, (mean) => shareWith(needed, mean) >= share);
}

/** How many times as many reads would find the share `wanted` of strands, when `coverage` found `found`. */
export function moreCoverageFor(coverage: number, found: number, wanted: number): number {
  const needed = threshold(1, 1e3, (reads) => shareWith(reads, coverage) <= found);
  const factor =
    coverageFor(needed, Math.min(0.999, wanted)) /
    Math.min(coverageFor(needed, Math.max(found, 1e-6)), Math.max(coverage, 1e-6) * 1e3);
  return Number(Math.max(1.1, factor).toPrecision(2));
}
