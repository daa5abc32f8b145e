import { describe, expect, it } from 'vitest';
import { literalSketch, regularWindow, tunedSketch } from '../../src/codes/index.js';
import { burstPairs } from '../../src/codes/model/balls.js';
import { overlappingWindows, strideOf } from '../../src/codes/sketches/windows.js';
import { openCode } from '../../src/codes/two-burst-code.js';
import { sampleMessage, verifyCode } from '../../src/codes/verify.js';
import { Random } from '../../src/core/random.js';
import { ballOf, cut, firstMiss, regularBits, STYLES, wordOver } from './words.js';

describe('every burst pair decodes', () => {
  it.each([
    [4, 2, 150, 'tuned'],
    [2, 2, 220, 'tuned'],
    [3, 3, 211, 'tuned'],
    [5, 1, 120, 'tuned'],
    [2, 1, 120, 'tuned'],
    [4, 2, 200, 'literal'],
    [2, 3, 420, 'literal'],
    [6, 1, 160, 'literal'],
    [3, 2, 241, 'literal'],
    [5, 1, 150, 'literal'],
  ] as const)('in the first, the last and two random codewords of (%i, %i, %i, %s)', (q, b, n, profile) => {
    const code = openCode({ q, b, n, profile });
    const random = new Random(n);
    const sampled = [0, 1].map(() => sampleMessage(code.size, (count) => random.symbols(count)));
    const { pairs, decoded, failed } = verifyCode(code, [0n, code.size - 1n, ...sampled]);
    expect([pairs, failed]).toEqual([2 * (n - 2 * b + 1) * (n - 2 * b + 2), 0]);
    for (const count of Object.values(decoded)) expect(count).toBeGreaterThan(0);
  });

  it.each([
    [4, 1, 11],
    [4, 2, 9],
    [4, 2, 16],
    [4, 3, 10],
    [4, 4, 8],
    [7, 2, 12],
  ])(
    'in 28 extreme bodies of the tuned sketch, by both cases (q = %i, b = %i, window %i)',
    (q, b, window) => {
      const columns = 48;
      const sketch = tunedSketch({ q, b, columns, window });
      const random = new Random(window);
      const cases = { 'two-runs': 0, interval: 0 };
      for (let trial = 0; trial < 28; trial++) {
        const x = wordOver(
          regularBits(columns, window, STYLES[trial % 4], random),
          q,
          b,
          random,
          trial % 3 === 0,
        );
        const digits = sketch.of(x);
        const decode = (received: Uint8Array): Uint8Array => {
          const answer = sketch.recover(received, digits);
          cases[answer.case]++;
          return answer.word;
        };
        expect(firstMiss(ballOf(x, b, 2), decode, x)).toBeUndefined();
      }
      expect(Math.min(...Object.values(cases))).toBeGreaterThan(1000);
    },
  );
});

describe('the literal profile with four or more windows J_j', () => {
  it.each([
    [4, 2, 2400],
    [2, 2, 2800],
    [3, 1, 1700],
  ])('decodes near bursts all along a codeword, through every window (q = %i, b = %i, n = %i)', (q, b, n) => {
    const code = openCode({ q, b, n, profile: 'literal' });
    const { bodyColumns: columns, window } = code.frame;
    const stride = strideOf({ q, b, columns, window });
    const windows = overlappingWindows(columns, stride).length;
    expect(windows).toBeGreaterThanOrEqual(4);

    const random = new Random(n);
    const message = sampleMessage(code.size, (count) => random.symbols(count));
    const x = code.encode(message);
    const reached = new Set<number>();
    for (let first = 0; first + 2 * b + 8 <= n; first++) {
      const answer = code.explain(cut(cut(x, first + b + random.below(8), b), first, b));
      expect(answer.message === message).toBe(true);
      if (answer.route === 'interval') reached.add(Math.min(windows - 1, Math.floor(first / b / stride)));
    }
    expect(reached.size).toBe(windows);
  });

  it.each(['runs', 'alternations'] as const)(
    'decodes every pair across the edge of a window in the longest %s',
    (style) => {
      const [q, b, columns] = [4, 2, 900];
      const shape = { q, b, columns, window: regularWindow(columns, 7) };
      const sketch = literalSketch(shape);
      const random = new Random(1);
      const x = wordOver(regularBits(columns, shape.window, style, random), q, b, random);
      const digits = sketch.of(x);
      const start = (2 * strideOf(shape) - 25) * b;
      const damaged = [...burstPairs(x.subarray(start, start + 100), b)].map(({ at }) =>
        cut(cut(x, start + at[1], b), start + at[0], b),
      );
      expect(overlappingWindows(columns, strideOf(shape))).toHaveLength(4);
      expect(firstMiss(damaged, (received) => sketch.recover(received, digits).word, x)).toBeUndefined();
    },
  );
});
