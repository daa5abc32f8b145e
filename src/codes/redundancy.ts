import { log2 } from './arithmetic.js';
import { type Conditions, sizeLowerBound, sizeUpperBound } from './bounds.js';
import { checkAlphabet, checkInteger, type BurstParameters, show } from './checks.js';
import { twoBurstCosets } from './cosets.js';
import { ParameterError } from './errors.js';
import { checkCodeParameters, literalPlan } from './layout.js';
import { goodBlockWords } from './regular/block-encoder.js';
import { theoremD } from './regular/regularity.js';
import { psiSketch } from './sketches/psi.js';

/** ρ: log(q^n / size), in bits. */
export function redundancy({ q, n, size }: { q: number; n: number; size: bigint }): number {
  checkAlphabet(q);
  checkInteger('n', n, 1);
  if (typeof size !== 'bigint' || size < 1n) {
    throw new ParameterError(`size must be a positive bigint, not ${show(size)}`, { size });
  }
  return n * Math.log2(q) - log2(size);
}

/**
 * The length of a sketch in bits. By the pigeonhole principle, its largest coset has at most this redundancy.
 */
export function sketchBits({ radices }: { radices: readonly bigint[] }): number {
  return radices.reduce((bits, radix) => bits + log2(radix), 0);
}

/** Redundancies in bits. */
export interface RedundancyTable {
  /** Of ψ's largest coset, at most. */
  psi: number;
  /** Of the main theorem's largest coset, at most. */
  literalCoset: number;
  /** Of the systematic code with the literal profile; undefined if n is too short for it. */
  literal: number | undefined;
  /** Some code has no more (`thm_lowerbound`). */
  achievable: number;
  /** No code has less (`thm_upperbound`), if the bound is valid at this length. */
  necessary: { redundancy: number } & Conditions;
}

/** What the paper's constructions cost at one length, beside its bounds. */
export function redundancyTable(parameters: BurstParameters): RedundancyTable {
  checkCodeParameters(parameters);
  const { q, b, n } = parameters;
  const columns = Math.ceil(n / b);
  const regularity = redundancy({ q, n: columns, size: goodBlockWords(q, columns, theoremD(q)).size });
  const literal = literalPlan(parameters);
  return {
    psi: sketchBits(psiSketch(parameters)),
    literalCoset: sketchBits(twoBurstCosets({ q, b, n })) + regularity,
    literal: literal && redundancy({ q, n, size: literal.size }),
    achievable: sizeLowerBound(parameters).redundancy,
    necessary: sizeUpperBound(parameters),
  };
}
