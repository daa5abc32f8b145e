import { describe, expect, it } from 'vitest';
import {
  DecodeError,
  intervalSketch,
  literalSketch,
  ParameterError,
  replacementEncoder,
  toRows,
  twoBurstCosets,
  upperBits,
  WordError,
} from '../../src/codes/index.js';
import { overlappingWindows, strideOf } from '../../src/codes/sketches/windows.js';
import { Random } from '../../src/core/random.js';
import { ballOf, cut, firstMiss, regularBits, STYLES, wordOver } from './words.js';

describe('twoBurstCosets', () => {
  it.each([
    [4, 2, 71],
    [2, 3, 40],
    [3, 1, 60],
    [2, 1, 40],
    [4, 2, 5],
  ])('decodes zero, one or two bursts in the coset of extreme words (q = %i, b = %i, n = %i)', (q, b, n) => {
    const cosets = twoBurstCosets({ q, b, n });
    const random = new Random(n);
    for (const style of STYLES) {
      const x = wordOver(regularBits(Math.ceil(n / b), cosets.window, style, random), q, b, random).slice(
        0,
        n,
      );
      const coset = cosets.coset(cosets.syndromeOf(x));
      const changed = x.with(n - 1, (x[n - 1] + 1) % q);
      expect([coset.has(x), coset.has(changed)]).toEqual([true, false]);
      expect(
        firstMiss(
          [0, 1, 2].flatMap((bursts) => ballOf(x, b, bursts)),
          coset.decode,
          x,
        ),
      ).toBeUndefined();
      expect(() => coset.decode(changed)).toThrow(DecodeError);
    }
  });

  it("takes the d of `replacementEncoder`, whose words the theorem's d may refuse", () => {
    const [q, n] = [4, 1000];
    const encoder = replacementEncoder({ q, n, d: 30 });
    // Each block of 99 needs a 00 and a 11, which leaves stretches of over 70 with neither.
    const x = encoder.encode(Uint8Array.from({ length: n - 1 }, (_, i) => (i % 99 < 2 ? 3 : 0)));
    expect(() => twoBurstCosets({ q, b: 1, n }).syndromeOf(x)).toThrow(WordError);

    const cosets = twoBurstCosets({ q, b: 1, n, d: encoder.d });
    const { decode } = cosets.coset(cosets.syndromeOf(x));
    const damaged = [0, 98, 99, 500, 997].flatMap((at) => [cut(x, at, 2), cut(cut(x, 998, 1), at, 1)]);
    expect([cosets.window, firstMiss(damaged, decode, x)]).toEqual([299, undefined]);
  });

  it.each([0, NaN, 0.1, 1000])('refuses d = %d', (d) => {
    expect(() => twoBurstCosets({ q: 4, b: 2, n: 512, d })).toThrow(/^d /);
  });

  it("has the paper's window, and holds no irregular word", () => {
    expect([4, 3].map((q) => twoBurstCosets({ q, b: 2, n: 512 }).window)).toEqual([7 * 8, 10 * 8]);
    const cosets = twoBurstCosets({ q: 4, b: 2, n: 512 });
    expect(cosets.coset(cosets.radices.map(() => 0n)).has(new Uint8Array(512))).toBe(false);
    expect(() => cosets.syndromeOf(new Uint8Array(512))).toThrow(WordError);
    expect(() => cosets.coset([0n])).toThrow(ParameterError);
  });
});

describe("the literal sketch with the paper's window and five windows J_j", () => {
  it.each([
    [4, 2, 1200, 72],
    [2, 2, 1200, 72],
    [3, 1, 1700, 108],
  ])('mends bursts inside each window from its own sum alone (q = %i, b = %i)', (q, b, columns, window) => {
    const shape = { q, b, columns, window };
    expect(twoBurstCosets({ q, b, n: columns * b }).window).toBe(window);
    const windows = overlappingWindows(columns, strideOf(shape));
    expect(windows).toHaveLength(5);

    const sketch = literalSketch(shape);
    const random = new Random(q);
    const x = wordOver(regularBits(columns, window, 'random', random), q, b, random);
    const digits = sketch.of(x);
    windows.forEach(({ start }, index) => {
      // Adjacent bursts are always the interval case.
      const received = cut(x, (start + 100) * b + 1, 2 * b);
      expect(sketch.recover(received, digits)).toEqual({ word: x, case: 'interval' });

      // h⁽⁰⁾ and h⁽¹⁾ are the last digits. A wrong sum of this window's parity leaves it nothing to
      // decode from.
      const h = intervalSketch(shape);
      const bits = toRows(upperBits(x, q), b)[0];
      const interval = { start: (start + 99) * b, end: (start + 104) * b };
      const [own, other] = [(index + 1) % 2, index % 2].map((parity) => digits.slice(-2).with(parity, 0n));
      expect(h.recover(received, other, bits, interval)).toEqual(x);
      expect(() => h.recover(received, own, bits, interval)).toThrow(DecodeError);
    });
  });
});
