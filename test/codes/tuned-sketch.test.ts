import { describe, expect, it } from 'vitest';
import { DecodeError, ParameterError, WordError } from '../../src/codes/errors.js';
import { tunedSketch } from '../../src/codes/tuned-sketch.js';
import { Random } from '../../src/core/random.js';
import { ballOf, firstMiss, regularBits, STYLES, word, wordOver } from './words.js';

describe('tunedSketch', () => {
  it.each([
    [4, 2, 9],
    [4, 2, 14],
    [4, 1, 11],
    [4, 4, 8],
    [2, 1, 12],
    [2, 2, 11],
    [3, 2, 13],
    [5, 3, 7],
    [6, 1, 12],
  ])('mends every burst pair in extreme words, by both cases (q = %i, b = %i, window %i)', (q, b, window) => {
    const columns = 2 * window + 6;
    const sketch = tunedSketch({ q, b, columns, window });
    const random = new Random(q * b * window);
    const cases = new Set<string>();
    for (const style of STYLES) {
      const body = wordOver(regularBits(columns, window, style, random), q, b, random, style === 'mixed');
      const digits = sketch.of(body);
      const decode = (received: Uint8Array): Uint8Array => {
        const answer = sketch.recover(received, digits);
        cases.add(answer.case);
        return answer.word;
      };
      expect(firstMiss(ballOf(body, b, 2), decode, body)).toBeUndefined();
    }
    expect([...cases].sort()).toEqual(['interval', 'two-runs']);
  });

  it('has the digits that the definitions give, worked by hand', () => {
    // U = 0011001, so the ranks are 0011223; the runs' φ are 1·12 + 7, 2·12 + 0, 1·12 + 0 and 1·12 +
    // 2, of N = 72.
    const sketch = tunedSketch({ q: 4, b: 2, columns: 7, window: 5 });
    const fold = [1, 1, 0, 2, 1, 0, 1, 0, 1, 0, 0, 0, 1, 2, 0, 0, 0, 0];
    const f = [0 + 24 + 14, 19 + 12, 2 * 24 + 3 * 14 + 143 * (19 + 2 * 12)];
    expect(sketch.of(word('11023030100032')).map(Number)).toEqual([0, 1, 14, 30, 9, ...f, ...fold]);
    expect(sketch.radices.slice(0, 10).map(Number)).toEqual([3, 3, 15, 49, 29, 144, 144, 9 * 72 * 72, 2, 4]);
  });

  it('stays exact where its digits pass 2^53', () => {
    const random = new Random(1);
    const sketch = tunedSketch({ q: 256, b: 6, columns: 10, window: 8 });
    const body = wordOver(regularBits(10, 8, 'random', random), 256, 6, random);
    const digits = sketch.of(body);
    expect(digits[7]).toBeGreaterThan(2n ** 100n);
    expect(
      firstMiss(ballOf(body, 6, 2), (received) => sketch.recover(received, digits).word, body),
    ).toBeUndefined();
  });

  it('refuses bad shapes, irregular bodies and other damage', () => {
    const sketch = tunedSketch({ q: 2, b: 1, columns: 12, window: 6 });
    const digits = sketch.of(word('001100110011'));
    expect(() => tunedSketch({ q: 2, b: 1, columns: 12, window: 4 })).toThrow(ParameterError);
    expect(() => sketch.of(word('001101010011'))).toThrow(WordError);
    expect(() => sketch.recover(word('1111111111'), digits)).toThrow(DecodeError);
    expect(() => sketch.recover(word('0011001100'), digits.slice(1))).toThrow(ParameterError);
  });
});
