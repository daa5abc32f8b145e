import { describe, expect, it } from 'vitest';
import {
  burstErasureSketch,
  DecodeError,
  type ErasureSketch,
  pairErasureSketch,
  ParameterError,
  sketchBits,
  WordError,
} from '../../src/codes/index.js';
import { allWords } from './words.js';

const pairsBelow = (limit: number, apart: number): number[][] =>
  Array.from({ length: limit }, (_, j) =>
    Array.from({ length: Math.max(0, j + 1 - apart) }, (_, i) => [i, j]),
  ).flat();

function misses(sketch: ErasureSketch, alphabet: number, length: number, patterns: number[][]): string[] {
  return [...allWords(alphabet, length)].flatMap((symbols) => {
    const values = Array.from(symbols, BigInt);
    const digits = sketch.of(values);
    const fails = (erased: number[]): boolean =>
      sketch
        .recover(
          values.map((value, i) => (erased.includes(i) ? undefined : value)),
          digits,
        )
        .join() !== values.join();
    return patterns.filter(fails).map((erased) => `${values.join('')} at ${erased.join()}`);
  });
}

describe('the erasure sketches', () => {
  it.each([
    [2, 9],
    [3, 7],
    [4, 6],
    [5, 5],
  ])('fill in every two bursts of two in every word (N = %i, n = %i)', (alphabet, length) => {
    const patterns = pairsBelow(length - 1, 2).map(([i, j]) => [i, i + 1, j, j + 1]);
    expect(patterns.length).toBe(((length - 2) * (length - 3)) / 2);
    expect(
      misses(burstErasureSketch({ alphabet: BigInt(alphabet), length }), alphabet, length, patterns),
    ).toEqual([]);
  });

  it.each([
    [2, 7],
    [3, 5],
    [7, 4],
  ])('fill in every two erasures in every word (N = %i, n = %i)', (alphabet, length) => {
    const sketch = pairErasureSketch({ alphabet: BigInt(alphabet), length });
    expect(misses(sketch, alphabet, length, pairsBelow(length, 1))).toEqual([]);
  });

  it("have the paper's sizes: log n + 4 log N + 2 bits, and a prime from n to below 2n", () => {
    expect(sketchBits(burstErasureSketch({ alphabet: 32n, length: 1024 }))).toBe(10 + 4 * 5 + 2);
    expect(pairErasureSketch({ alphabet: 32n, length: 1024 }).radices).toEqual([64n, 1031n]);
  });

  it('refuse other erasures, values and sketches', () => {
    const sketch = burstErasureSketch({ alphabet: 3n, length: 6 });
    const _ = undefined;
    expect(() => sketch.recover([_, 1n, _, _, 1n, _], [0n, 0n, 0n])).toThrow(
      '[0, 2, 3, 5] are not two bursts',
    );
    expect(() => sketch.recover([_, _, _, _, 0n, 0n], [5n, 0n, 0n])).toThrow(DecodeError);
    expect(() => sketch.of([0n, 3n])).toThrow(WordError);
    expect(() => pairErasureSketch({ alphabet: 1n, length: 6 })).toThrow(ParameterError);
  });
});
