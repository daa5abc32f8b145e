import { describe, expect, it } from 'vitest';
import {
  confusableWords,
  deleteBurst,
  errorBall,
  isWithinBursts,
  ParameterError,
  runs,
  toRows,
  upperBits,
  WordError,
} from '../../src/codes/index.js';
import { burstPairs } from '../../src/codes/model/balls.js';
import { Random } from '../../src/core/random.js';
import { allWords, ballOf, text, word } from './words.js';

const sorted = (words: Uint8Array[]): string[] => words.map(text).sort();

describe("the paper's examples", () => {
  it('100101 has five runs', () => {
    const x = word('100101');
    expect(runs(x).map(({ start, end }) => text(x.subarray(start, end)))).toEqual(['1', '00', '1', '0', '1']);
  });

  it('A(1011010) is padded with zeros', () => {
    expect(toRows(word('1011010'), 2).map(text)).toEqual(['1100', '0110']);
    expect(toRows(word('1011010'), 3).map(text)).toEqual(['110', '000', '110']);
  });

  it('for q = 3, only 2 has u = 1', () => {
    expect(text(upperBits(word('012'), 3))).toBe('001');
  });

  it('0122210112 has U = 01100 over 01001, whose first row has runs that end at 1, 3 and 5', () => {
    const u = upperBits(word('0122210112'), 3);
    expect(text(u)).toBe('0011100001');
    expect(toRows(u, 2).map(text)).toEqual(['01100', '01001']);
    expect(runs(toRows(u, 2)[0]).map((run) => run.end)).toEqual([1, 3, 5]);
  });
});

describe('error balls', () => {
  it('two bursts in turn leave the same words as two disjoint bursts (obs_disjoint)', () => {
    for (const b of [1, 2, 3]) {
      for (const x of allWords(2, 8)) expect(sorted(errorBall(x, b))).toEqual(sorted(ballOf(x, b, 2)));
    }
    expect(sorted(errorBall(word('01201'), 2, 1))).toEqual(['011', '012', '001', '201'].sort());
  });

  it('a row loses the columns that the first row loses, or the ones before (obs_deletionposition)', () => {
    const labels = Uint8Array.from({ length: 18 }, (_, i) => i);
    for (const { received } of burstPairs(labels, 3)) {
      const lost = toRows(received, 3).map((row, r) =>
        [0, 1, 2, 3, 4, 5].filter((c) => !row.includes(3 * c + r)),
      );
      for (const row of lost)
        expect(row.map((c, i) => [0, 1].includes(lost[0][i] - c))).toEqual([true, true]);
    }
  });

  it('each side of a cut can be read as having lost the one burst (obs_singleburst)', () => {
    const u = new Random(1).symbols(12, 4);
    for (const v of ballOf(u, 3, 1)) {
      for (let i = 3; i <= 9; i++) {
        expect(ballOf(u.slice(0, i), 3, 1).map(text)).toContain(text(v.slice(0, i - 3)));
        expect(ballOf(u.slice(i), 3, 1).map(text)).toContain(text(v.slice(i)));
      }
    }
  });

  it.each([
    [2, 1, 7],
    [2, 2, 8],
    [2, 3, 8],
    [3, 2, 5],
  ])('isWithinBursts agrees with the balls on every pair of words (q = %i, b = %i, n = %i)', (q, b, n) => {
    const shorter = Array.from({ length: n + 1 }, (_, length) => [...allWords(q, length)]).flat();
    for (const x of allWords(q, n)) {
      const expected = [0, 1, 2].flatMap((bursts) => ballOf(x, b, bursts));
      expect(sorted(shorter.filter((y) => isWithinBursts(x, y, b)))).toEqual(sorted(expected));
    }
  });

  it('confusable words are those whose balls meet', () => {
    const words = [...allWords(3, 6)];
    for (const x of ['012012', '000000', '201100'].map(word)) {
      const ball = new Set(ballOf(x, 2, 2).map(text));
      const expected = words.filter(
        (y) => text(y) !== text(x) && ballOf(y, 2, 2).some((z) => ball.has(text(z))),
      );
      expect(sorted(confusableWords(x, 3, 2))).toEqual(sorted(expected));
    }
  });

  it('refuses what is out of range or too large to list', () => {
    expect(() => deleteBurst(word('0101'), 3, 2)).toThrow('at must be an integer from 0 to 2, not 3');
    expect(() => errorBall(word('0101'), 2)).toThrow(ParameterError);
    expect(() => errorBall(new Uint8Array(10_000), 2)).toThrow(/too many to list/);
    expect(() => confusableWords(new Random(1).symbols(100, 4), 4, 2)).toThrow(/too many to list/);
    expect(() => upperBits(word('013'), 3)).toThrow(WordError);
  });
});
