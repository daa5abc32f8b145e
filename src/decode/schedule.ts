// The order in which the reads that did not decode alone are worked on: the cheapest gains first.
import type { Seeding } from '../reads/clusterer.js';

export interface Pass {
  /** An index into EFFORTS, or a search for two errors in each read alone. */
  effort: 0 | 1 | 2 | 3 | 'mend';
  /** Smaller clusters are left for later. */
  leastReads: number;
}

/** Each round clusters what is left afresh, with more sensitive seeds, and then makes its passes. */
export const ROUNDS: readonly { seeding: Seeding; passes: Pass[] }[] = [
  {
    seeding: 'sparse',
    passes: [
      { effort: 0, leastReads: 3 },
      { effort: 1, leastReads: 3 },
    ],
  },
  {
    seeding: 'dense',
    passes: [
      { effort: 1, leastReads: 2 },
      { effort: 2, leastReads: 3 },
      { effort: 'mend', leastReads: 1 },
    ],
  },
  {
    seeding: 'densest',
    passes: [
      { effort: 2, leastReads: 2 },
      { effort: 2, leastReads: 1 },
      // On a lone read the last effort takes half a second, and hardly ever adds to the one before.
      { effort: 3, leastReads: 2 },
    ],
  },
];

/** Before a round, the run's error rates are learnt from a few good clusters. */
export const LESSON: Pass = { effort: 1, leastReads: 4 };

/** So that a job takes some tens of milliseconds. */
export const CLUSTERS_PER_JOB = { 0: 64, 1: 32, 2: 8, 3: 2, mend: 128 };

/** A pass before the last effort is allowed this multiple of its yield, as later ones add to it. */
const OPTIMISM = 3;

/** Whether a pass that solved so many of the clusters it tried cannot find `wanted` strands in those `left`. */
export function isHopeless(
  { effort }: Pass,
  tried: number,
  solved: number,
  left: number,
  wanted: number,
): boolean {
  if (effort === 0 || effort === 1) return false;
  // About the 95% upper bound of its rate of success.
  const rate = Math.min(1, (solved + 1.7 * Math.sqrt(solved) + 3) / tried);
  return (effort === 3 ? 1 : OPTIMISM) * rate * left < wanted;
}
