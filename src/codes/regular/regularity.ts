import { checkAlphabet, checkInteger, checkWord, show } from '../checks.js';
import { ParameterError, WordError } from '../errors.js';
import { halfOf } from '../model/arrays.js';

/** Where the first `window` symbols begin whose u bits lack 00 or 11, or −1. */
export function firstIrregular(word: Uint8Array, q: number, window: number): number {
  const half = halfOf(q);
  // Where the stretches without a 00, and without a 11, begin.
  let lowFree = 0;
  let highFree = 0;
  for (let i = 1; i < word.length; i++) {
    if (word[i] < half && word[i - 1] < half) lowFree = i;
    if (word[i] >= half && word[i - 1] >= half) highFree = i;
    const start = Math.min(lowFree, highFree);
    if (i + 1 - start >= window) return start;
  }
  return -1;
}

/** Whether every `window` consecutive bits of u(x) hold both 00 and 11. */
export function isRegular(word: Uint8Array, q: number, window: number): boolean {
  checkAlphabet(q);
  checkWord(word, q);
  checkInteger('window', window, 2);
  return firstIrregular(word, q, window) < 0;
}

export function checkRegular(bits: Uint8Array, window: number): void {
  const column = firstIrregular(bits, 2, window);
  if (column < 0) return;
  throw new WordError(`the word is not regular: the ${window} columns from ${column} lack 00 or 11`, {
    column,
    window,
  });
}

/** ⌈d log n⌉: a word of length n is d-regular when it is regular for this window. */
export function regularWindow(n: number, d: number): number {
  checkInteger('n', n, 2);
  if (!Number.isFinite(d) || d <= 0)
    throw new ParameterError(`d must be a positive number, not ${show(d)}`, { d });
  return Math.ceil(d * Math.log2(n));
}

/** The d of both main theorems. */
export function theoremD(q: number): number {
  return q % 2 === 0 ? 7 : 10;
}

/** The longest run that a regular binary word can have. One shorter than the window is not constrained. */
export function longestRun(length: number, window: number): number {
  return length < window ? length : window - 2;
}
