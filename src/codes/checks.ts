import { ParameterError, WordError } from './errors.js';

/** Symbols are bytes. */
export const MAX_ALPHABET = 256;

/** Up to here the sums of η are exact in doubles. */
export const MAX_LENGTH = 2 ** 24;

/** Past this burst length a sketch's digits alone take seconds to multiply out. */
export const MAX_BURST = 256;

/** Alphabet size, burst length and word length, named as in the paper. */
export interface BurstParameters {
  q: number;
  b: number;
  n: number;
}

/**
 * A value as a message shows it. A message of a long code has a million digits, so it gives only its size.
 */
export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'object' && value !== null) return Object.prototype.toString.call(value);
  if (typeof value !== 'bigint' || BigInt.asIntN(128, value) === value) return String(value);
  return `a ${value < 0n ? 'negative ' : ''}number of ${(value < 0n ? -value : value).toString(2).length} bits`;
}

export function checkInteger(name: string, value: number, min: number, max: number = MAX_LENGTH): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new ParameterError(`${name} must be an integer from ${min} to ${max}, not ${show(value)}`, {
    [name]: value,
    min,
    max,
  });
}

export function checkAlphabet(q: number): void {
  checkInteger('q', q, 2, MAX_ALPHABET);
}

/** Checks q and b, and that n leaves something after `bursts` bursts. */
export function checkParameters(parameters: BurstParameters, bursts: number = 2): void {
  if (typeof parameters !== 'object' || parameters === null) {
    throw new ParameterError(`the parameters must be { q, b, n }, not ${show(parameters)}`, { parameters });
  }
  checkAlphabet(parameters.q);
  checkInteger('b', parameters.b, 1, MAX_LENGTH / 4);
  checkInteger('n', parameters.n, bursts * parameters.b + 1);
}

export function checkBelow(name: string, value: bigint, limit: bigint): void {
  if (typeof value === 'bigint' && value >= 0n && value < limit) return;
  throw new ParameterError(`${name} must be a bigint from 0 to below ${show(limit)}, not ${show(value)}`, {
    [name]: value,
    limit,
  });
}

export function checkDigits(digits: readonly bigint[], radices: readonly bigint[]): void {
  if (!Array.isArray(digits) || digits.length !== radices.length) {
    const given = Array.isArray(digits) ? digits.length : show(digits);
    throw new ParameterError(`the sketch must have ${radices.length} digits, not ${given}`, {
      digits,
      radices,
    });
  }
  for (let i = 0; i < radices.length; i++) checkBelow('digit', digits[i], radices[i]);
}

/** Checks that `word` is over q symbols and, if any `lengths` are given, has one of them. */
export function checkWord(word: Uint8Array, q: number, ...lengths: number[]): void {
  if (!(word instanceof Uint8Array)) {
    throw new WordError(`a word must be a Uint8Array, not ${show(word)}`, { word });
  }
  if (lengths.length > 0 && !lengths.includes(word.length)) {
    throw new WordError(`the word has ${word.length} symbols, not ${lengths.join(' or ')}`, {
      length: word.length,
      lengths,
    });
  }
  for (let index = 0; index < word.length; index++) {
    const symbol = word[index];
    if (symbol >= q) {
      throw new WordError(`symbol ${symbol} at index ${index} is not below q = ${q}`, { symbol, index, q });
    }
  }
}
