import { checkAlphabet, checkInteger, checkWord, MAX_ALPHABET } from '../checks.js';

/** The indices from `start` up to, but without, `end`, counted from 0. The paper writes [start + 1, end]. */
export interface Interval {
  start: number;
  end: number;
}

/** Row `index` (from 0) of A(x, b), with a 0 where the last column is short. */
export function rowOf(word: Uint8Array, b: number, index: number): Uint8Array {
  const row = new Uint8Array(Math.ceil(word.length / b));
  for (let at = index, column = 0; at < word.length; at += b) row[column++] = word[at];
  return row;
}

/** A(x, b): the word written column by column into b rows. */
export function toRows(word: Uint8Array, b: number): Uint8Array[] {
  checkWord(word, MAX_ALPHABET);
  checkInteger('b', b, 1);
  return Array.from({ length: b }, (_, index) => rowOf(word, b, index));
}

/** The word whose array has these rows. */
export function fromRows(rows: readonly Uint8Array[]): Uint8Array {
  const word = new Uint8Array(rows.length * rows[0].length);
  rows.forEach((row, index) => {
    for (let column = 0; column < row.length; column++) word[column * rows.length + index] = row[column];
  });
  return word;
}

/** A copy cut, or filled with zeros, to `length`. */
export function resized(word: Uint8Array, length: number): Uint8Array {
  const copy = new Uint8Array(length);
  copy.set(word.length > length ? word.subarray(0, length) : word);
  return copy;
}

/** ⌈q/2⌉. A symbol is u·⌈q/2⌉ + v, with u a bit. */
export function halfOf(q: number): number {
  return (q + 1) >> 1;
}

/** U(x)₁: the u bits of the first row. */
export function firstRowBits(word: Uint8Array, q: number, b: number): Uint8Array {
  const half = halfOf(q);
  const bits = new Uint8Array(Math.ceil(word.length / b));
  for (let column = 0; column < bits.length; column++) bits[column] = word[column * b] >= half ? 1 : 0;
  return bits;
}

/** u(x): 1 for each symbol in the upper half of the alphabet. */
export function upperBits(word: Uint8Array, q: number): Uint8Array {
  checkAlphabet(q);
  checkWord(word, q);
  return firstRowBits(word, q, 1);
}

/** A copy whose first row keeps only its v parts: what is left to protect once U(x)₁ is known. */
export function withoutFirstRowBits(word: Uint8Array, q: number, b: number): Uint8Array {
  const half = halfOf(q);
  const copy = new Uint8Array(word);
  for (let at = 0; at < copy.length; at += b) if (copy[at] >= half) copy[at] -= half;
  return copy;
}

/** Undoes `withoutFirstRowBits`, in place. */
export function addFirstRowBits(word: Uint8Array, bits: Uint8Array, q: number, b: number): Uint8Array {
  const half = halfOf(q);
  for (let column = 0; column < bits.length; column++) word[column * b] += bits[column] * half;
  return word;
}

/** The runs of a word, the paper's I_j, in order. Their number is r(x). */
export function runs(word: Uint8Array): Interval[] {
  checkWord(word, MAX_ALPHABET);
  const found: Interval[] = [];
  for (let start = 0, end = 1; end <= word.length; end++) {
    if (end < word.length && word[end] === word[start]) continue;
    found.push({ start, end });
    start = end;
  }
  return found;
}
