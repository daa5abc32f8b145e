import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Random } from '../dist/core/random.js';
import {
  encode,
  joinSegments,
  parseSequences,
  RecoveryError,
  recoverSegments,
  simulateReads,
} from '../dist/index.js';

const FILE_BYTES = 30_000;
const SEEDS = [1, 2, 3];
/** Coverages are tried in steps of this ratio. */
const STEP = 1.1;

async function comesBack(options, channel, coverage) {
  for (const seed of SEEDS) {
    const data = Buffer.from(new Random(100 + seed).symbols(FILE_BYTES));
    const stages = [
      parseSequences(),
      simulateReads({ ...channel, coverage, seed }),
      recoverSegments({ threads: 1 }),
      joinSegments(),
    ];
    try {
      if (!data.equals(await pipeline([await encode(data, options)], ...stages, buffer)))
        throw new Error('wrong bytes');
    } catch (error) {
      if (error instanceof RecoveryError) return false;
      throw error;
    }
  }
  return true;
}

/** Walks from a guess to the edge between the coverages that work for every seed and those that do not. */
export async function leastCoverage(options, channel, guess) {
  let coverage = guess;
  if (await comesBack(options, channel, coverage)) {
    while (await comesBack(options, channel, coverage / STEP)) coverage /= STEP;
  } else {
    do coverage *= STEP;
    while (!(await comesBack(options, channel, coverage)));
  }
  return Number(coverage.toPrecision(2));
}
