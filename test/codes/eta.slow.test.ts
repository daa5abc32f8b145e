/** Corollary 4 of docs/proofs.md on longer words: no collisions up to window 11, and only short ones past it. */
import { describe, expect, it } from 'vitest';
import { countRegular } from '../../src/codes/index.js';
import { etaCandidates, etaModuli, etaSums } from '../../src/codes/sketches/eta-sums.js';
import { Random } from '../../src/core/random.js';
import { ballOf, isSame, regularBits, regularByDefinition, STYLES, text, word } from './words.js';

/** Calls `visit` with each regular word, as bits and as a number, and the least window for which it is regular. */
function eachRegular(
  n: number,
  window: number,
  visit: (bits: Uint8Array, value: number, least: number) => void,
): void {
  const bits = new Uint8Array(n);
  // The last two count the bits at the end that lack 00, and 11.
  const extend = (length: number, value: number, least: number, noZeros: number, noOnes: number): void => {
    least = Math.max(least, noZeros + 1, noOnes + 1);
    if (least > window) return;
    if (length === n) return visit(bits, value, least);
    const last = length > 0 ? value & 1 : -1;
    bits[length] = 0;
    extend(length + 1, 2 * value, least, last === 0 ? 1 : noZeros + 1, noOnes + 1);
    bits[length] = 1;
    extend(length + 1, 2 * value + 1, least, noZeros + 1, last === 1 ? 1 : noOnes + 1);
  };
  extend(0, 0, 0, 0, 0);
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
 * For each window up to `longest`: the widest span in which two regular words differ that share the sums and a
 * subsequence, or 0. A word that is regular for one window is so for all longer ones, so one pass does for all.
 */
function widestCollisions(n: number, longest: number): number[] {
  const moduli = etaModuli(n);
  const count = Number(countRegular({ q: 2, n, window: longest }));
  // The words with the same sums form a linked list, counted from 1.
  const heads = new Int32Array(moduli.reduce((all, modulus) => all * modulus));
  const [values, links, leasts] = [
    new Int32Array(count + 1),
    new Int32Array(count + 1),
    new Uint8Array(count + 1),
  ];
  const [widest, words] = [0, 0].map((zero) => new Array<number>(longest + 1).fill(zero));
  let seen = 0;
  eachRegular(n, longest, (bits, value, least) => {
    const sums = etaSums(bits);
    let label = 0;
    for (let i = 0; i < sums.length; i++) label = label * moduli[i] + sums[i];
    for (let other = heads[label]; other > 0; other = links[other]) {
      if (!meet(value, values[other], n, 2, 2)) continue;
      const differing = value ^ values[other];
      const span = Math.clz32(differing & -differing) - Math.clz32(differing) + 1;
      for (let window = Math.max(least, leasts[other]); window <= longest; window++)
        widest[window] = Math.max(widest[window], span);
    }
    values[++seen] = value;
    leasts[seen] = least;
    links[seen] = heads[label];
    heads[label] = seen;
    words[least]++;
  });
  for (let window = 2, total = words[1]; window <= longest; window++) {
    expect((total += words[window])).toBe(Number(countRegular({ q: 2, n, window })));
  }
  return widest;
}

describe("η's five sums", () => {
  it('are checked with a test of confusability that agrees with the balls', () => {
    const balls = Array.from({ length: 256 }, (_, x) =>
      ballOf(word(x.toString(2).padStart(8, '0')), 1, 2).map(text),
    );
    const byBalls = balls.map((one) => balls.map((other) => one.some((y) => other.includes(y))));
    expect(balls.map((_, x) => balls.map((_, y) => meet(x, y, 8, 2, 2)))).toEqual(byBalls);
  });

  it('never collide for a window up to 11, at any length from it to 25', () => {
    for (let n = 2; n <= 25; n++)
      expect([n, Math.max(...widestCollisions(n, Math.min(n, 11)))]).toEqual([n, 0]);
  });

  it('do collide for window 12, and for words shorter than the window', () => {
    expect(widestCollisions(20, 12)[12]).toBeGreaterThan(0);
    expect(widestCollisions(10, 11)[11]).toBeGreaterThan(0);
  });

  it('collide for each window from 12 to 18 only within a span of 3 less, at length 23', () => {
    const widest = widestCollisions(23, 18);
    for (let window = 12; window <= 18; window++) {
      expect(widest[window]).toBeGreaterThan(0);
      expect(widest[window]).toBeLessThanOrEqual(window - 3);
    }
  });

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
            if (isSame(other, x) || !regularByDefinition(text(other), window)) continue;
            widest = Math.max(widest, other.findLastIndex(differs) - other.findIndex(differs) + 1);
          }
        }
      }
      expect(widest).toBeLessThan(window <= 11 ? 1 : window - 2);
    },
  );
});
