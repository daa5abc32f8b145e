import { checkInteger, checkWord, MAX_ALPHABET } from '../checks.js';

/** The word less the b symbols from index `at`. */
export function deleteBurst(word: Uint8Array, at: number, b: number): Uint8Array {
  checkWord(word, MAX_ALPHABET);
  checkInteger('b', b, 1, word.length);
  checkInteger('at', at, 0, word.length - b);
  const shorter = new Uint8Array(word.length - b);
  for (let i = 0; i < shorter.length; i++) shorter[i] = word[i < at ? i : i + b];
  return shorter;
}

/** The word with `burst` put in before index `at`. */
export function insertBurst(word: Uint8Array, at: number, burst: ArrayLike<number>): Uint8Array {
  const longer = new Uint8Array(word.length + burst.length);
  for (let i = 0; i < word.length; i++) longer[i < at ? i : i + burst.length] = word[i];
  longer.set(burst, at);
  return longer;
}

/** How many symbols a word and a shorter one share at the start. */
export function commonPrefix(word: Uint8Array, shorter: Uint8Array): number {
  let count = 0;
  while (count < shorter.length && word[count] === shorter[count]) count++;
  return count;
}

/** How many symbols a word and a shorter one share at the end. */
export function commonSuffix(word: Uint8Array, shorter: Uint8Array): number {
  let count = 0;
  while (count < shorter.length && word[word.length - 1 - count] === shorter[shorter.length - 1 - count])
    count++;
  return count;
}

/** Whether `received` is `word` less zero, one or two bursts of exactly b. Linear, and allocates nothing. */
export function isWithinBursts(word: Uint8Array, received: Uint8Array, b: number): boolean {
  const lost = word.length - received.length;
  if (lost !== 0 && lost !== b && lost !== 2 * b) return false;
  const start = commonPrefix(word, received);
  if (start === received.length) return true;
  if (lost === 0) return false;
  const end = received.length - commonSuffix(word, received);
  if (lost === b) return end <= start;
  // What matches at neither end lies between the bursts, so it has moved by exactly one of them.
  for (let i = start; i < end; i++) if (received[i] !== word[i + b]) return false;
  return true;
}
