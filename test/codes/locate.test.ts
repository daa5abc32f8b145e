import { describe, expect, it } from 'vitest';
import {
  DecodeError,
  locateBursts,
  locateDeletions,
  runs,
  toRows,
  upperBits,
} from '../../src/codes/index.js';
import { burstPairs } from '../../src/codes/model/balls.js';
import { Random } from '../../src/core/random.js';
import { allWords, regularBits, regularByDefinition, STYLES, text, word, wordOver } from './words.js';

describe('locateDeletions', () => {
  it("places the paper's 000111 → 0011 in two runs", () => {
    expect(locateDeletions(word('000111'), word('0011'))).toEqual({
      case: 'two-runs',
      runs: [0, 1],
      intervals: [
        { start: 0, end: 3 },
        { start: 3, end: 6 },
      ],
    });
  });

  it("places the paper's 10010101110 → 100101110 in the substring 001010111", () => {
    const location = locateDeletions(word('10010101110'), word('100101110'));
    expect(location).toEqual({ case: 'interval', interval: { start: 1, end: 10 } });
  });

  it('holds every way to lose the two bits, and nothing wider, for every word of 9 bits', () => {
    for (const x of allWords(2, 9)) {
      const ways = new Map<string, [number, number][]>();
      for (const { at, received } of burstPairs(x, 1))
        ways.set(text(received), [...(ways.get(text(received)) ?? []), at]);
      const runAt = (at: number): number => runs(x).findIndex((run) => at < run.end);
      for (const [received, pairs] of ways) {
        const runPairs = [...new Set(pairs.map((pair) => pair.map(runAt).join()))];
        const [j1, j2] = pairs[0].map(runAt);
        const interval = { start: Math.min(...pairs.flat()), end: Math.max(...pairs.flat()) + 1 };
        expect(locateDeletions(x, word(received))).toMatchObject(
          runPairs.length === 1 && j1 < j2
            ? { case: 'two-runs', runs: [j1, j2] }
            : { case: 'interval', interval },
        );
      }
    }
  });

  it('refuses a word that is no subsequence', () => {
    expect(() => locateDeletions(word('000111'), word('1100'))).toThrow(DecodeError);
  });
});

describe('locateBursts', () => {
  it("gives the paper's I^L ∪ I′ for the first and last run of 01100", () => {
    const location = locateBursts(word('01100'), word('110'), 2);
    expect(location).toMatchObject({
      intervals: [
        { start: 0, end: 2 },
        { start: 5, end: 10 },
      ],
    });
  });

  it.each([1, 2, 3])('holds the true bursts of %i in extreme words', (b) => {
    const random = new Random(b);
    const firstRow = (x: Uint8Array): Uint8Array => toRows(upperBits(x, 4), b)[0];
    for (const style of STYLES) {
      const x = wordOver(regularBits(24, 9, style, random), 4, b, random);
      const outside = [...burstPairs(x, b)].filter(({ at, received }) => {
        const location = locateBursts(firstRow(x), firstRow(received), b);
        const intervals =
          location.case === 'interval' ? [location.interval, location.interval] : location.intervals;
        return at.some((start, i) => start < intervals[i].start || start + b > intervals[i].end);
      });
      expect(outside).toEqual([]);
    }
  });

  it('never needs more than the 2W − 1 columns of the fold, for every regular row of 14 bits', () => {
    const window = 7;
    let widest = 0;
    for (const x of allWords(2, 14)) {
      if (!regularByDefinition(text(x), window)) continue;
      for (const { received } of burstPairs(x, 1)) {
        const location = locateBursts(x, received, 2);
        if (location.case === 'interval')
          widest = Math.max(widest, location.interval.end - location.interval.start);
      }
    }
    expect(widest).toBeGreaterThan(2 * window);
    expect(widest).toBeLessThanOrEqual(2 * (2 * window - 1));
  });
});
