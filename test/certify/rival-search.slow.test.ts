import { describe, expect, test } from 'vitest';
import { RivalSearch } from '../../src/certify/rival-search.js';
import { Random } from '../../src/core/random.js';
import { reverseComplement } from '../../src/core/sequences.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { planStrand } from '../../src/strand/planner.js';
import { isSame } from '../strand/damage.js';
import {
  bytesOf,
  letPass,
  passingWords,
  randomKeys,
  readsOf,
  repetitiveWord,
  valueOf,
  withBurstsMoved,
  wordOf,
} from './checks.js';

/** The dense code's own keys, whose tail spells the check, for a body far shorter than any real one. */
function denseKeys(length, bits, burst) {
  const layout = { ...planStrand('dense', 60, burst), length, bodyLength: length - bits / 2 };
  return new BigUint64Array(new StrandCode(layout).keys().slice().buffer);
}

describe.each([
  ['dense', 13, 1, 16],
  ['random', 12, 1, 15],
  ['dense', 14, 2, 18],
  ['random', 14, 2, 19],
  ['random', 14, 3, 20],
])('with %s keys, %i bases, b = %i and a check of %i bits', (kind, length, b, bits) => {
  test('the search agrees with brute force on every word that passes, and on its other strand', () => {
    const keys = kind === 'dense' ? denseKeys(length, bits, b) : randomKeys(length, bits, new Random(bits));
    const words = passingWords(keys);
    const sources = new Map();
    for (const word of words)
      for (const read of readsOf(word, length, b)) sources.set(read, (sources.get(read) ?? 0) + 1);
    const mostSources = (word) =>
      Math.max(...[...readsOf(word, length, b)].map((read) => sources.get(read) ?? 0));

    const search = new RivalSearch(bytesOf(keys), b);
    const strands = words.map((word) => wordOf(word, length));
    const turned = strands.map(reverseComplement);
    for (const [found, expected] of [
      [strands.map((strand) => search.hasRival(strand)), words.map((word) => mostSources(word) > 1)],
      [turned.map((word) => search.isNearAny(word)), turned.map((word) => mostSources(valueOf(word)) > 0)],
    ]) {
      expect(found).toEqual(expected);
      for (const answer of [true, false])
        expect(expected.filter((each) => each === answer).length).toBeGreaterThan(10);
    }
  });
});

describe('with a check of 64 bits, which only a planted word passes', () => {
  test.each([
    [40, 1, 150],
    [40, 2, 150],
    [30, 3, 60],
    [20, 4, 30],
    [299, 2, 6],
  ])(
    'it is found, however near the edits and repetitive the word (%i bases, b = %i)',
    (length, b, trials) => {
      const random = new Random(length + b);
      for (let trial = 0; trial < trials; trial++) {
        const word = repetitiveWord(length, 1 + random.below(2 * b), [0, 0.5, 0.9][trial % 3], random);
        const rival = withBurstsMoved(word, b, trial % 2 ? length : 2 * b + random.below(6), random);
        if (isSame(word, rival)) continue;
        const at = word.findIndex((base, i) => base !== rival[i]);
        const keys = randomKeys(length, 64, random);
        const searchNow = () => new RivalSearch(bytesOf(keys), b);
        const answers = [searchNow().isNearAny(word)];
        letPass(keys, rival, at);
        answers.push(searchNow().isNearAny(word));
        letPass(keys, word, at);
        answers.push(searchNow().hasRival(word));
        keys[4 * at + rival[at]] ^= 1n << BigInt(random.below(64));
        answers.push(searchNow().hasRival(word), searchNow().isNearAny(word));
        expect([trial, ...answers]).toEqual([trial, false, true, true, false, true]);
      }
    },
  );
});
