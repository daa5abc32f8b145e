import { choose2 } from './arithmetic.js';
import { checkAlphabet, checkParameters, type BurstParameters, show } from './checks.js';
import { ParameterError } from './errors.js';

/** A bound holds only if it is `valid`; else `unmet` names the conditions that fail. */
export interface Conditions {
  valid: boolean;
  unmet: string[];
}

/**
 * `thm_lowerbound`: some code has at least `size` = ⌈q^(n − 2b) / C(n,2)²⌉ words, so at most this redundancy.
 */
export function sizeLowerBound(parameters: BurstParameters): { size: bigint; redundancy: number } {
  checkParameters(parameters);
  const { q, b, n } = parameters;
  const pairs = BigInt(choose2(n)) ** 2n;
  return {
    size: (BigInt(q) ** BigInt(n - 2 * b) + pairs - 1n) / pairs,
    redundancy: 2 * b * Math.log2(q) + 2 * Math.log2(choose2(n)),
  };
}

/** H_q, the q-ary entropy function. */
export function entropy(q: number, x: number): number {
  checkAlphabet(q);
  if (!(x >= 0 && x <= 1)) throw new ParameterError(`x must be from 0 to 1, not ${show(x)}`, { x });
  const term = (share: number): number => (share > 0 ? share * Math.log(share) : 0);
  return (x * Math.log(q - 1) - term(x) - term(1 - x)) / Math.log(q);
}

/** f(q). For every ε below it, `lem_A1` gives H_q(1 − 1/q − ε) ≤ 1 − ε²/4. */
export function epsilonLimit(q: number): number {
  checkAlphabet(q);
  const third = ((q - 1) ** 2 / (q * q - 3 * q + 6)) * (1 / q - ((q - 1) * Math.log(q)) / (2 * q ** 3));
  return Math.min(1 / q, (q - 1) / (2 * q), third);
}

/** The logarithm of the upper bound's two terms, 3b²/(q^(2b − 2)·(q − 1)²) and 1.121^(3b)/n. */
function logTerms({ q, b, n }: BurstParameters): [number, number] {
  const manyRuns = Math.log2(3 * b * b) - (2 * b - 2) * Math.log2(q) - 2 * Math.log2(q - 1);
  return [manyRuns, 3 * b * Math.log2(1.121) - Math.log2(n)];
}

/** `thm_upperbound`: no code has more than q^n / 2^redundancy words. */
export function sizeUpperBound(parameters: BurstParameters): { redundancy: number } & Conditions {
  checkParameters(parameters);
  const { q, b, n } = parameters;
  const epsilon = Math.sqrt((12 * Math.log2(n)) / (n * Math.log2(q)));
  const slack = (Math.max(0, 1 - (q / (q - 1)) * epsilon) * (1 - b / n)) ** 2;
  const unmet: string[] = [];
  if (n < 30) unmet.push(`n = ${n} is below 30`);
  if (epsilon >= epsilonLimit(q)) {
    unmet.push(`ε = ${epsilon.toFixed(4)} is not below f(q) = ${epsilonLimit(q).toFixed(4)}`);
  }
  if (slack < 2 / 3) unmet.push(`(1 − qε/(q − 1))²·(1 − b/n)² = ${slack.toFixed(4)} is below 2/3`);

  const [smaller, larger] = logTerms(parameters).sort((one, other) => one - other);
  const redundancy = 2 * Math.log2(n) - larger - Math.log2(1 + 2 ** (smaller - larger));
  return { redundancy, valid: unmet.length === 0, unmet };
}

/** The corollary of both bounds: the best code's redundancy is between `atLeast` and `atMost`. */
export function optimalRedundancy(
  parameters: BurstParameters,
): { atLeast: number; atMost: number } & Conditions {
  const { unmet } = sizeUpperBound(parameters);
  const { q, b, n } = parameters;
  const [manyRuns, fewRuns] = logTerms(parameters);
  const third = manyRuns - Math.log2(3);
  // The paper prints 1.21 in this condition; its proof needs only the theorem's 1.121.
  if (fewRuns > third) unmet.push(`n = ${n} is below 1.121^(3b)·q^(2b − 2)·(q − 1)²/b²`);
  return {
    atLeast: 2 * Math.log2(n) - third - 2,
    atMost: 4 * Math.log2(n) + 2 * b * Math.log2(q),
    valid: unmet.length === 0,
    unmet,
  };
}

/** The redundancy that `thm_qtwoburst` (`thm_qtwodeletion` for b = 1) states, without its O(1). */
export function theoremRedundancy(parameters: BurstParameters): number {
  checkParameters(parameters);
  const { q, b, n } = parameters;
  const [log, logLog, depth] = [Math.log2(n), Math.log2(Math.log2(n)), Math.ceil(Math.log2(q))];
  // For binary words with b = 1 the paper uses η alone. Our code also stores f₀ and f₁ there, so has 5 log n.
  if (q === 2) return b === 1 ? 4 * log + 10 * logLog : 5 * log + 14 * b * logLog;
  return 5 * log + (14 * b * depth + (b === 1 ? 11 : 14)) * logLog;
}
