// Checks of any length for the search to work on, and what brute force says of them.
import { splice } from '../strand/damage.js';

/** Random keys of `bits` bits, for each position and base. */
export function randomKeys(length, bits, random) {
  const keys = new BigUint64Array(random.symbols(32 * length).slice().buffer);
  return keys.map((key) => BigInt.asUintN(bits, key));
}

export const bytesOf = (keys) => new Uint8Array(keys.buffer);

export const sumOf = (keys, word) => word.reduce((sum, base, i) => sum ^ keys[4 * i + base], 0n);

/** Changes one key of the word, at `at`, so that it passes. */
export function letPass(keys, word, at) {
  keys[4 * at + word[at]] ^= sumOf(keys, word);
}

/** A word whose bases repeat the one `period` before with this chance, so that edits can slide. */
export function repetitiveWord(length, period, chance, random) {
  const word = random.symbols(length, 4);
  for (let i = period; i < length; i++) if (random.below(100) < 100 * chance) word[i] = word[i - period];
  return word;
}

/** Every word that passes, as a number with its first base lowest. Halves with equal sums make one. */
export function passingWords(keys) {
  const length = keys.length / 4;
  const half = length >> 1;
  const sumsOf = (from, to) => {
    let sums = [0];
    for (let i = from; i < to; i++) {
      const earlier = sums;
      sums = [0, 1, 2, 3].flatMap((base) => earlier.map((sum) => sum ^ Number(keys[4 * i + base])));
    }
    return sums;
  };
  const starts = new Map();
  sumsOf(0, half).forEach((sum, start) => starts.get(sum)?.push(start) ?? starts.set(sum, [start]));
  return sumsOf(half, length).flatMap((sum, end) =>
    (starts.get(sum) ?? []).map((start) => start + end * 4 ** half),
  );
}

export const wordOf = (value, length) =>
  Uint8Array.from({ length }, (_, i) => Math.floor(value / 4 ** i) % 4);

export const valueOf = (word) => word.reduceRight((value, base) => 4 * value + base, 0);

/** What any burst and then any other leave of a word, as numbers. */
export function readsOf(value, length, b) {
  const less = (word, at) => (word % 4 ** at) + Math.floor(word / 4 ** (at + b)) * 4 ** at;
  const reads = new Set();
  for (let first = 0; first + b <= length; first++) {
    const once = less(value, first);
    for (let second = 0; second + 2 * b <= length; second++) reads.add(less(once, second));
  }
  return reads;
}

/** The word less two bursts and with two others, all within `reach` bases of each other. */
export function withBurstsMoved(word, b, reach, random) {
  const start = [0, word.length - reach, random.below(word.length - reach + 1)][random.below(3)];
  let part = word.subarray(start, start + reach);
  for (let i = 0; i < 2; i++) part = splice(part, random.below(part.length - b + 1), b);
  for (let i = 0; i < 2; i++) part = splice(part, random.below(part.length + 1), 0, random.symbols(b, 4));
  return splice(word, start, reach, part);
}
