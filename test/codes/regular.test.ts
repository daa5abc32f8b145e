import { describe, expect, it } from 'vitest';
import {
  blockEncoder,
  countRegular,
  DecodeError,
  isRegular,
  ParameterError,
  redundancy,
  regularWindow,
  replacementEncoder,
  unmetRegularConditions,
  upperBits,
  WordError,
} from '../../src/codes/index.js';
import { blocks } from '../../src/codes/regular/blocks.js';
import { weighRegularWords, windowWords } from '../../src/codes/regular/window-words.js';
import { Random } from '../../src/core/random.js';
import { allWords, regularByDefinition, text } from './words.js';

const regular = (x: Uint8Array, q: number, window: number): boolean =>
  regularByDefinition(text(upperBits(x, q)), window);

describe('regular words', () => {
  it.each([
    [2, 12],
    [3, 8],
    [5, 6],
  ])('are told and counted as the definition says, for every word (q = %i, n = %i)', (q, n) => {
    const words = [...allWords(q, n)];
    for (let window = 2; window <= n + 1; window++) {
      const expected = words.filter((x) => regular(x, q, window)).map(text);
      expect(words.filter((x) => isRegular(x, q, window)).map(text)).toEqual(expected);
      expect(countRegular({ q, n, window })).toBe(BigInt(expected.length));
    }
  });

  it.each([2, 3, 4, 5])('are as many as lem_qregular says (q = %i)', (q) => {
    for (const n of [9, 64, 200]) {
      expect(unmetRegularConditions({ q, n })).toEqual([]);
      const count = countRegular({ q, n, window: regularWindow(n, q % 2 ? 10 : 7) });
      expect(count * BigInt(q % 2 ? q : 2)).toBeGreaterThanOrEqual(BigInt(q) ** BigInt(n));
    }
  });

  it("refuses a count that is too dear, and names the lemma's unmet conditions", () => {
    expect(() => countRegular({ q: 2, n: 2 ** 20, window: 140 })).toThrow(ParameterError);
    expect(unmetRegularConditions({ q: 2, n: 8 })).toEqual([expect.stringContaining('is below 12')]);
    expect(unmetRegularConditions({ q: 3, n: 100, d: 9 })).toEqual(['d = 9 is below 10']);
  });
});

describe('blocks', () => {
  it.each(['good', 'bad'] as const)('ranks the %s ones as a look-up table would', (kind) => {
    const ranked = blocks(3, 6, kind);
    const table = [...allWords(3, 6)].filter((x) => regular(x, 3, 6) === (kind === 'good'));
    expect(ranked.size).toBe(BigInt(table.length));
    expect(table.map((_, i) => ranked.wordAt(BigInt(i)))).toEqual(table);
    expect([...allWords(3, 6)].map(ranked.indexOf).filter((i) => i !== undefined)).toEqual(
      table.map((_, i) => BigInt(i)),
    );
  });

  it("has more bad ones for q = 3 than the paper's 2·(0.87q)^m", () => {
    expect(Number(blocks(3, 30, 'bad').size)).toBeGreaterThan(2 * (0.87 * 3) ** 30);
  });
});

describe.each([
  ['blockEncoder', blockEncoder],
  ['replacementEncoder', replacementEncoder],
])('%s', (_, encoderFor) => {
  it.each([
    [2, 64],
    [2, 1000],
    [3, 300],
    [4, 129],
    [5, 500],
    [256, 200],
    [4, 20_000],
  ])('makes any n − 1 symbols d-regular, and undoes it (q = %i, n = %i)', (q, n) => {
    const encoder = encoderFor({ q, n });
    const random = new Random(n);
    const patchy = (): Uint8Array => {
      const start = random.below(n);
      return random.symbols(n - 1, q).fill(random.below(q), start, start + random.below(n));
    };
    const words = [
      new Uint8Array(n - 1),
      new Uint8Array(n - 1).fill(q - 1),
      Uint8Array.from({ length: n - 1 }, (_, i) => (i % 2) * (q - 1)),
      ...Array.from({ length: n < 5000 ? 20 : 1 }, patchy),
    ];
    for (const x of words) {
      const encoded = encoder.encode(x);
      expect([encoded.length, regular(encoded, q, regularWindow(n, encoder.d))]).toEqual([n, true]);
      expect(text(encoder.decode(encoded))).toBe(text(x));
    }
  });

  it('refuses words that it never gives, and wrong lengths', () => {
    const encoder = encoderFor({ q: 2, n: 200 });
    expect(() => encoder.decode(new Uint8Array(200))).toThrow(DecodeError);
    expect(() => encoder.decode(new Uint8Array(200).fill(1))).toThrow(DecodeError);
    expect(() => encoder.encode(new Uint8Array(200))).toThrow(WordError);
  });
});

describe("the encoders' conditions", () => {
  it('are given as the reason for a refusal', () => {
    expect(() => blockEncoder({ q: 4, n: 100, d: 6 })).toThrow('d = 6 is below 7');
    expect(() => blockEncoder({ q: 2, n: 9 })).toThrow('blocks of 11 symbols are shorter than 12');
    expect(() => replacementEncoder({ q: 2, n: 1000, d: 7 })).toThrow(/a block has 23; d = \d+ works/);
    expect(() => replacementEncoder({ q: 2, n: 1000, d: NaN })).toThrow(ParameterError);
  });

  it('do not suffice for the first method at q = 3, d = 10 and n = 2^21', () => {
    expect(unmetRegularConditions({ q: 3, n: 2 ** 21 })).toEqual([]);
    expect(() => blockEncoder({ q: 3, n: 2 ** 21 })).toThrow(/bits short/);
  });

  it('let the second method work where the blocks leave no tail, and are a power of q in number', () => {
    const encoder = replacementEncoder({ q: 2, n: 128, d: 14 });
    for (const fill of [0, 1]) {
      const x = new Uint8Array(127).fill(fill);
      expect(encoder.decode(encoder.encode(x))).toEqual(x);
    }
  });
});

describe('windowWords', () => {
  it.each([
    [2, 7, 20],
    [2, 9, 15],
    [3, 7, 9],
    [4, 8, 8],
  ])('gives each index its own regular word (q = %i, window %i, n = %i)', (q, window, n) => {
    const words = windowWords(weighRegularWords(q, window), n);
    const wrong = Array.from({ length: Number(words.size) }, (_, i) => BigInt(i)).filter((index) => {
      const x = words.wordAt(index);
      return !regular(x, q, window) || words.indexOf(x) !== index;
    });
    expect(words.size).toBeGreaterThan(100n);
    expect(wrong).toEqual([]);
  });

  it.each([
    [2, 7],
    [3, 12],
    [4, 9],
    [4, 20],
    [255, 10],
  ])('is within 2 bits of the exact count at n = 500 (q = %i, window %i)', (q, window) => {
    const n = 500;
    const words = windowWords(weighRegularWords(q, window), n);
    const loss =
      redundancy({ q, n, size: words.size }) - redundancy({ q, n, size: countRegular({ q, n, window }) });
    expect(loss).toBeGreaterThanOrEqual(0);
    expect(loss).toBeLessThan(2);
    for (const index of [0n, words.size / 3n, words.size - 1n])
      expect(words.indexOf(words.wordAt(index))).toBe(index);
  });
});

it('shows a d that is text as text', () => {
  expect(() => regularWindow(100, '7')).toThrow('not "7"');
});
