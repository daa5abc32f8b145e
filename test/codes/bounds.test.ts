import { describe, expect, it } from 'vitest';
import {
  entropy,
  epsilonLimit,
  optimalRedundancy,
  ParameterError,
  redundancy,
  redundancyTable,
  sizeLowerBound,
  sizeUpperBound,
  theoremRedundancy,
  twoBurstCode,
} from '../../src/codes/index.js';
import { allWords, ballOf, keyOf } from './words.js';

function greedySize(q: number, b: number, n: number): bigint {
  const covered = new Set<string>();
  let size = 0n;
  for (const x of allWords(q, n)) {
    const ball = ballOf(x, b, 2).map(keyOf);
    if (ball.some((key) => covered.has(key))) continue;
    for (const key of ball) covered.add(key);
    size++;
  }
  return size;
}

describe('the lower bound', () => {
  it.each([
    [2, 1, 11],
    [2, 2, 12],
    [3, 2, 8],
    [12, 1, 4],
    [20, 1, 3],
  ])('is met by a greedy code (q = %i, b = %i, n = %i)', (q, b, n) => {
    expect(greedySize(q, b, n)).toBeGreaterThanOrEqual(sizeLowerBound({ q, b, n }).size);
  });

  it('is q^(n − 2b) / C(n,2)², rounded up', () => {
    const bound = sizeLowerBound({ q: 4, b: 2, n: 20 });
    expect(bound.size).toBe(BigInt(Math.ceil(4 ** 16 / 190 ** 2)));
    expect(bound.redundancy).toBeCloseTo(redundancy({ q: 4, n: 20, size: bound.size }), 4);
  });
});

describe('the upper bound', () => {
  it('is the formula of the theorem', () => {
    const n = 10_000;
    const share = ((3 * 4) / (4 ** 2 * 3 ** 2) + 1.121 ** 6 / n) / n ** 2;
    expect(sizeUpperBound({ q: 4, b: 2, n })).toEqual({
      redundancy: expect.closeTo(-Math.log2(share), 9),
      valid: true,
      unmet: [],
    });
  });

  it('names the conditions that a length fails', () => {
    expect(sizeUpperBound({ q: 4, b: 2, n: 20 }).unmet).toHaveLength(3);
    expect(sizeUpperBound({ q: 4, b: 2, n: 2000 })).toMatchObject({
      valid: false,
      unmet: [expect.stringContaining('2/3')],
    });
    expect(() => sizeUpperBound({ q: 4, b: 2, n: 4 })).toThrow(ParameterError);
  });

  it('rests on H_q(1 − 1/q − ε) ≤ 1 − ε²/4 below f(q) (lem_A1)', () => {
    for (let q = 2; q <= 256; q++) {
      expect(entropy(q, 1 - 1 / q)).toBeCloseTo(1, 12);
      for (const share of [0.01, 0.3, 0.7, 0.999]) {
        const epsilon = share * epsilonLimit(q);
        expect(entropy(q, 1 - 1 / q - epsilon)).toBeLessThanOrEqual(1 - epsilon ** 2 / 4);
      }
    }
  });
});

describe('the corollary', () => {
  it('encloses both bounds where it is valid', () => {
    const parameters = { q: 4, b: 2, n: 2 ** 14 };
    const { atLeast, atMost, valid } = optimalRedundancy(parameters);
    expect([atLeast, atMost, valid]).toEqual([expect.closeTo(28 + Math.log2(9), 9), 64, true]);
    expect(sizeUpperBound(parameters).redundancy).toBeGreaterThan(atLeast);
    expect(sizeLowerBound(parameters).redundancy).toBeLessThan(atMost);
  });

  it('asks more of n than the theorem does', () => {
    const parameters = { q: 4, b: 5, n: 2 ** 14 };
    expect([sizeUpperBound(parameters).valid, optimalRedundancy(parameters).valid]).toEqual([true, false]);
  });
});

describe('redundancy', () => {
  it("is stated by the theorems' formulas", () => {
    const stated = [
      [4, 2],
      [2, 3],
      [5, 1],
    ].map(([q, b]) => theoremRedundancy({ q, b, n: 2 ** 16 }));
    expect(stated).toEqual([80 + 70 * 4, 80 + 42 * 4, 80 + 53 * 4]);
  });

  it('is tabulated as the codes really have it', () => {
    const parameters = { q: 4, b: 2, n: 4096 };
    const table = redundancyTable(parameters);
    const { size } = twoBurstCode({ ...parameters, profile: 'literal' });
    expect(table.literal).toBe(redundancy({ ...parameters, size }));
    expect(table.psi).toBeCloseTo(4 * (6 * 11 + 4), 1);
    expect(table.necessary.redundancy).toBeLessThan(table.achievable);
    expect(table.literalCoset).toBeLessThan(table.literal!);
    expect(redundancyTable({ q: 4, b: 2, n: 5 }).literal).toBeUndefined();
  });
});
