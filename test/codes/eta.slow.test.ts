/** η's five sums rest on these checks: no collisions up to window 11, and only short ones past it. */
import { describe, expect, it } from 'vitest';
import { countRegular } from '../../src/codes/index.js';
import { etaCandidates, etaModuli, etaSums } from '../../src/codes/sketches/eta-sums.js';
import { Random } from '../../src/core/random.js';
import { ballOf, regularBits, regularByDefinition, STYLES, text, word } from './words.js';

/** Calls `visit` with each regular word, as bits and as a number. */
function eachRegular(n: number, window: number, visit: (bits: Uint8Array, value: number) => void): void {
  const bits = new Uint8Array(n);
  const pairsInWindow = 2 ** (window - 1) - 1;
  const extend = (length: number, value: number): void => {
    const [ones, zeros] = [value & (value >> 1), ~value & ~(value >> 1)];
    if (length >= window && !(ones & pairsInWindow && zeros & pairsInWindow)) return;
    if (length === n) return visit(bits, value);
    for (let bit = 0; bit < 2; bit++) {
      bits[length] = bit;
      extend(length + 1, 2 * value + bit);
    }
  };
  extend(0, 0);
}

/** Whether words of these lengths become equal when x loses `xLoses` bits and y loses `yLoses`. */
function meet(x: number, y: number, xLength: number, xLoses: number, yLoses: number): boolean {
  const shared = 31 - Math.clz32((x ^ y) & -(x ^ y));
  if (x === y || shared >= xLength - xLoses) return true;
  return (
    (xLoses > 0 && meet(x >> (shared + 1), y >> shared, xLength - shared - 1, xLoses - 1, yLoses)) ||
    (yLoses > 0 && meet(x >> shared, y >> (shared + 1), xLength - shared, xLoses, yLoses - 1))
  );
}

/**
 * Over all regular words: how many pairs share the sums and a subsequence, and the widest span they differ
 * in.
 */
function collisions(n: number, window: number): { pairs: number; widest: number } {
  const moduli = etaModuli(n);
  const count = Number(countRegular({ q: 2, n, window }));
  // The words with the same sums form a linked list, counted from 1.
  const heads = new Int32Array(moduli.reduce((all, modulus) => all * modulus));
  const [values, links] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  const result = { pairs: 0, widest: 0 };
  let seen = 0;
  eachRegular(n, window, (bits, value) => {
    const label = etaSums(bits).reduce((all, sum, i) => all * moduli[i] + sum, 0);
    for (let other = heads[label]; other > 0; other = links[other]) {
      if (!meet(value, values[other], n, 2, 2)) continue;
      const differing = value ^ values[other];
      result.pairs++;
      result.widest = Math.max(result.widest, Math.clz32(differing & -differing) - Math.clz32(differing) + 1);
    }
    values[++seen] = value;
    links[seen] = heads[label];
    heads[label] = seen;
  });
  expect(seen).toBe(count);
  return result;
}

describe("η's five sums", () => {
  it('are checked with a test of confusability that agrees with the balls', () => {
    const balls = Array.from({ length: 256 }, (_, x) =>
      ballOf(word(x.toString(2).padStart(8, '0')), 1, 2).map(text),
    );
    const byBalls = balls.map((one) => balls.map((other) => one.some((y) => other.includes(y))));
    expect(balls.map((_, x) => balls.map((_, y) => meet(x, y, 8, 2, 2)))).toEqual(byBalls);
  });

  it.each([2, 3, 4, 5, 6, 7, 8, 9, 10, 11])(
    'never collide for window %i, at any length from it to 25',
    (window) => {
      for (let n = window; n <= 25; n++) expect([n, collisions(n, window).pairs]).toEqual([n, 0]);
    },
  );

  it('do collide for window 12, and for words shorter than the window', () => {
    expect(collisions(20, 12).pairs).toBeGreaterThan(0);
    expect(collisions(10, 11).pairs).toBeGreaterThan(0);
  });

  it.each([12, 13, 14, 16, 18])(
    'collide for window %i only within a span under it, at length 23',
    (window) => {
      const { pairs, widest } = collisions(23, window);
      expect(pairs).toBeGreaterThan(0);
      expect(widest).toBeLessThan(window);
    },
  );

  it.each([7, 9, 11, 12, 16, 24, 40])(
    'keep to that for window %i in 100 sampled words of 120 bits',
    (window) => {
      const random = new Random(window);
      let widest = 0;
      for (let trial = 0; trial < 100; trial++) {
        const x = word(regularBits(120, window, STYLES[trial % 2 ? 3 : (trial >> 1) % 3], random));
        const sums = etaSums(x);
        for (const received of ballOf(x, 1, 2)) {
          for (const other of etaCandidates(received, sums)) {
            const differs = (bit: number, i: number): boolean => bit !== x[i];
            if (!other.some(differs) || !regularByDefinition(text(other), window)) continue;
            widest = Math.max(widest, other.findLastIndex(differs) - other.findIndex(differs) + 1);
          }
        }
      }
      expect(widest).toBeLessThan(window <= 11 ? 1 : window);
    },
  );
});
