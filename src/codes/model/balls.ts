import { sameItems } from '../arithmetic.js';
import { checkAlphabet, checkInteger, checkWord, MAX_ALPHABET } from '../checks.js';
import { ParameterError } from '../errors.js';
import { deleteBurst, insertBurst } from './bursts.js';

/** The most symbols that a listing may write, repeats included: a few seconds, and some hundred megabytes. */
const MAX_LISTED_SYMBOLS = 2 ** 28;

/** What a word costs beyond its symbols. */
const WORD_OVERHEAD = 128;

function checkListable(what: string, words: number, n: number): void {
  if (words * (n + WORD_OVERHEAD) <= MAX_LISTED_SYMBOLS) return;
  throw new ParameterError(`${what} may hold ${words} words of ${n} symbols, too many to list`, { words, n });
}

/** Each word once, in the order met. */
export function distinct(words: Iterable<Uint8Array>): Uint8Array[] {
  const found = new Map<string, Uint8Array>();
  const decoder = new TextDecoder('latin1');
  for (const word of words) found.set(decoder.decode(word), word);
  return [...found.values()];
}

/**
 * The word less two bursts, for every pair of places. By `obs_disjoint`, pairs that do not overlap are all.
 */
export function* burstPairs(
  word: Uint8Array,
  b: number,
): Generator<{ at: [number, number]; received: Uint8Array }> {
  for (let first = 0; first + 2 * b <= word.length; first++) {
    const once = deleteBurst(word, first, b);
    for (let second = first; second + b <= once.length; second++) {
      yield { at: [first, second + b], received: deleteBurst(once, second, b) };
    }
  }
}

/** Every way to put a burst of b into each word, repeats included. */
export function* burstInsertions(words: Iterable<Uint8Array>, q: number, b: number): Generator<Uint8Array> {
  const bursts = Array.from({ length: q ** b }, (_, value) =>
    Array.from({ length: b }, (_, i) => Math.floor(value / q ** i) % q),
  );
  for (const word of words) {
    for (let at = 0; at <= word.length; at++) {
      // A burst that begins like the symbol after it gives the same word as another one, put in one
      // place later.
      for (const burst of bursts) if (burst[0] !== word[at]) yield insertBurst(word, at, burst);
    }
  }
}

/** The error ball B_t^b(x): every word that `bursts` bursts of b can leave. */
export function errorBall(word: Uint8Array, b: number, bursts: 1 | 2 = 2): Uint8Array[] {
  checkWord(word, MAX_ALPHABET);
  checkInteger('bursts', bursts, 1, 2);
  checkInteger('b', b, 1);
  checkInteger('length', word.length, bursts * b + 1);
  checkListable('the ball', word.length ** bursts / bursts, word.length);
  if (bursts === 2) return distinct(Array.from(burstPairs(word, b), (pair) => pair.received));
  return distinct(Array.from({ length: word.length - b + 1 }, (_, at) => deleteBurst(word, at, b)));
}

/** N(x): the other words whose two-burst ball meets that of `word`. Filter it for the paper's N_E(x). */
export function confusableWords(word: Uint8Array, q: number, b: number): Uint8Array[] {
  checkAlphabet(q);
  checkWord(word, q);
  const ball = errorBall(word, b);
  const ways = word.length * q ** b;
  checkListable('the neighbourhood', ball.length * ways, word.length);
  const halfway = distinct(burstInsertions(ball, q, b));
  checkListable('the neighbourhood', halfway.length * ways, word.length);
  return distinct(burstInsertions(halfway, q, b)).filter((other) => !sameItems(other, word));
}
