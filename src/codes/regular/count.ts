import { checkAlphabet, checkInteger } from '../checks.js';
import { ParameterError } from '../errors.js';
import { MAX_WINDOW } from '../sketches/shape.js';
import { extendCounts, regularAutomaton } from './automaton.js';
import { regularWindow, theoremD } from './regularity.js';

/** The most machine words that a count may add up: some seconds. */
const MAX_COUNT_WORK = 2 ** 31;

/** What a bigint operation costs beyond its machine words. */
const OPERATION_OVERHEAD = 32;

/** The exact number of q-ary words of length n that are regular for `window`: |R_{q,n,d}| for ⌈d log n⌉. */
export function countRegular({ q, n, window }: { q: number; n: number; window: number }): bigint {
  checkAlphabet(q);
  checkInteger('n', n, 0);
  checkInteger('window', window, 2, MAX_WINDOW);
  if (window * window * n * (OPERATION_OVERHEAD + (n * Math.log2(q)) / 64) > MAX_COUNT_WORK) {
    throw new ParameterError(`an exact count at n = ${n} with window ${window} would take too long`, {
      n,
      window,
    });
  }
  const automaton = regularAutomaton(window);
  let counts = new Array<bigint>(automaton.length / 2).fill(1n);
  for (let length = 0; length < n; length++) counts = extendCounts(automaton, q, counts);
  return counts[0];
}

export interface RegularParameters {
  q: number;
  n: number;
  /** By default the least that the paper's conditions allow. */
  d?: number;
}

/**
 * The conditions of `lem_qregular` (`lem_numberregular` for q = 2) that these parameters do not meet.
 * With none, the lemma says that at least q^(n − 1) words are d-regular, and for even q at least half.
 */
export function unmetRegularConditions({ q, n, d = theoremD(q) }: RegularParameters): string[] {
  checkAlphabet(q);
  regularWindow(n, d);
  const [exponent, least] =
    q % 2 === 0 ? [0.15 * d - 1, 12] : [-1 - (d / 2) * Math.log2(0.87), 200 / 87 / (1 - 1 / q)];
  const value = Math.floor((d / 2) * Math.log2(n)) * n ** exponent;
  const unmet: string[] = [];
  if (d < theoremD(q)) unmet.push(`d = ${d} is below ${theoremD(q)}`);
  if (value < least) {
    unmet.push(`⌊(d/2) log n⌋·n^${exponent.toFixed(3)} = ${value.toFixed(2)} is below ${least.toFixed(2)}`);
  }
  return unmet;
}
