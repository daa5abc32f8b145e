// No strand has four equal bases in a row, so such runs tell reads of other DNA, and how noisy those of strands are.
import { countOf, type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';

/** Runs of four start at this share of places in random DNA. */
const RANDOM_RATE = 3 / 256;
/** Errors of 6% make a fifth of that rate. Twice as many are allowed: five such reads in six pass, and one random read in seven. */
const SIEVE_SHARE = 0.4;

function runsIn(bases: Uint8Array, start: number, end: number): number {
  let runs = 0;
  // Five bases in a row, at three bits each.
  for (let at = start, last = -1; at < end; at++) {
    const base = bases[at];
    last = (last << 3) | base;
    const differing = (last ^ (last >> 3)) & 0xfff;
    if ((differing & 0x1ff) === 0 && differing !== 0 && base !== UNKNOWN_BASE) runs++;
  }
  return runs;
}

/** The runs of four in these reads, as a share of those in random DNA. */
export function runShare(reads: SequenceBatch): number {
  const { bases, offsets } = reads;
  let runs = 0;
  for (let i = 0; i < countOf(reads); i++) runs += runsIn(bases, offsets[i], offsets[i + 1]);
  return runs / Math.max(1, bases.length) / RANDOM_RATE;
}

export function looksLikeStrand({ bases, offsets }: SequenceBatch, index: number): boolean {
  const [start, end] = [offsets[index], offsets[index + 1]];
  return runsIn(bases, start, end) <= SIEVE_SHARE * RANDOM_RATE * (end - start);
}
