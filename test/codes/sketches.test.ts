import { describe, expect, it } from 'vitest';
import {
  CodeError,
  compressedSketch,
  DecodeError,
  dvtSketch,
  etaSketch,
  intervalSketch,
  isWithinBursts,
  ParameterError,
  phiSketch,
  psiSketch,
  shortPhiSketch,
  type Sketch,
  sketchBits,
  toRows,
  twoRunSketch,
  upperBits,
  WordError,
  xi1Sketch,
  xiSketch,
  locateBursts,
} from '../../src/codes/index.js';
import { primeFrom } from '../../src/codes/arithmetic.js';
import { etaCandidates, etaSums } from '../../src/codes/sketches/eta-sums.js';
import { overlappingWindows } from '../../src/codes/sketches/windows.js';
import { Random } from '../../src/core/random.js';
import { allWords, ballOf, cut, firstMiss, regularBits, STYLES, text, word, wordOver } from './words.js';

const PLAIN: [name: string, sketch: Sketch, q: number, b: number, n: number, bursts: number][] = [
  ['DVT', dvtSketch({ q: 5, n: 30 }), 5, 1, 30, 1],
  ['φ', phiSketch({ q: 4, b: 3, n: 31 }), 4, 3, 31, 1],
  ['the short φ', shortPhiSketch({ q: 4, b: 3, n: 31 }), 4, 3, 31, 1],
  ['the short φ, of wide columns', shortPhiSketch({ q: 251, b: 12, n: 50 }), 251, 12, 50, 1],
  ['ξ', xiSketch({ n: 40 }), 2, 1, 40, 2],
  ['ξ₁', xi1Sketch({ q: 5, n: 25 }), 5, 1, 25, 2],
  ['ψ', psiSketch({ q: 3, b: 3, n: 31 }), 3, 3, 31, 2],
];

describe.each(PLAIN)('%s', (_, sketch, q, b, n, bursts) => {
  it('mends all its damage in random, constant and periodic words', () => {
    const random = new Random(n);
    const periodic = [1, 2, 3, 4].map((period) =>
      Uint8Array.from({ length: n }, (_, i) => (q - 1 + (i % period)) % q),
    );
    for (const x of [
      new Uint8Array(n),
      ...periodic,
      ...Array.from({ length: 6 }, () => random.symbols(n, q)),
    ]) {
      const digits = sketch.of(x);
      expect(
        firstMiss(ballOf(x, b, bursts), (received) => sketch.recover(received, digits), x),
      ).toBeUndefined();
    }
  });

  it('given another word, refuses or gives a word that truly fits', () => {
    const random = new Random(n);
    for (let trial = 0; trial < 200; trial++) {
      const [digits, received] = [sketch.of(random.symbols(n, q)), random.symbols(n - bursts * b, q)];
      let answer;
      try {
        answer = sketch.recover(received, digits);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        continue;
      }
      expect([sketch.of(answer), isWithinBursts(answer, received, b)]).toEqual([digits, true]);
    }
  });

  it('refuses wrong symbols, lengths and digits', () => {
    expect(() => sketch.of(new Uint8Array(n).fill(q))).toThrow(
      `symbol ${q} at index 0 is not below q = ${q}`,
    );
    expect(() => sketch.of(new Uint8Array(n + 1))).toThrow(WordError);
    expect(() => sketch.recover(new Uint8Array(n - bursts * b), sketch.radices)).toThrow(ParameterError);
  });
});

describe('ξ', () => {
  it('takes 6 log n + 4 bits, within the 7 log n that the paper cites', () => {
    expect(sketchBits(xiSketch({ n: 2 ** 16 }))).toBeCloseTo(6 * 16 + 4, 2);
  });

  it('stays exact and quick where its sums pass 2^53', () => {
    const n = 100_000;
    const sketch = xiSketch({ n });
    for (const x of [new Random(1).symbols(n, 2), Uint8Array.from({ length: n }, (_, i) => (i >> 1) & 1)]) {
      expect(
        firstMiss([cut(cut(x, 90_001, 1), 17, 1)], (y) => sketch.recover(y, sketch.of(x)), x),
      ).toBeUndefined();
    }
  });
});

describe('η', () => {
  it('lists exactly the words that a search finds, for every word of 10 bits', () => {
    const above = new Map<string, string[]>();
    for (const x of allWords(2, 10)) {
      for (const y of ballOf(x, 1, 2)) {
        const key = `${text(y)} ${etaSums(x).join(' ')}`;
        above.set(key, [...(above.get(key) ?? []), text(x)]);
      }
    }
    const wrong = [...above].filter(([key, words]) => {
      const [y, ...sums] = key.split(' ');
      return etaCandidates(word(y), sums.map(Number)).map(text).sort().join() !== words.join();
    });
    expect(wrong).toEqual([]);
    expect([...above.values()].some((words) => words.length > 1)).toBe(true);
  });

  it.each([
    [40, 7, 'tuned'],
    [40, 11, 'literal'],
    [50, 12, 'tuned'],
    [70, 12, 'literal'],
    [60, 25, 'tuned'],
    [30, 35, 'literal'],
  ] as const)('mends every two deletions in extreme words (n = %i, window %i, %s)', (n, window, profile) => {
    const sketch = etaSketch({ n, window, profile });
    const random = new Random(window);
    for (const style of STYLES) {
      const x = word(regularBits(n, window, style, random));
      const digits = sketch.of(x);
      expect(firstMiss(ballOf(x, 1, 2), (received) => sketch.recover(received, digits), x)).toBeUndefined();
    }
  });

  it.each(['tuned', 'literal'] as const)(
    'tells apart by its %s local part two words whose sums agree',
    (profile) => {
      const pair = ['1101011110', '1011110101'].map(word);
      const common = ballOf(pair[0], 1, 2).find((y) => isWithinBursts(pair[1], y, 1))!;
      expect(etaSums(pair[0])).toEqual(etaSums(pair[1]));
      const sketch = etaSketch({ n: 10, window: 11, profile });
      for (const x of pair) expect(sketch.recover(common, sketch.of(x))).toEqual(x);
    },
  );

  it('is quick on a long periodic word, where Σ C(i,2)·x_i agrees at many placements', () => {
    const n = 400_000;
    const x = Uint8Array.from({ length: n }, (_, i) => (i >> 1) & 1);
    const sketch = etaSketch({ n, window: 9 });
    const damaged = [0, 1, 2, 3, 4, 5].map((apart) => cut(cut(x, 1000 + apart, 1), 1000, 1));
    const start = performance.now();
    expect(firstMiss(damaged, (y) => sketch.recover(y, sketch.of(x)), x)).toBeUndefined();
    // Checking each placement in full would take minutes.
    expect(performance.now() - start).toBeLessThan(20_000);
  });

  it('says where a word is not regular', () => {
    expect(() => etaSketch({ n: 12, window: 6 }).of(word('001101010011'))).toThrow(
      'the 6 columns from 1 lack 00 or 11',
    );
  });
});

describe('f and h, each alone', () => {
  it('lays the windows J_j as the paper does, the last ending at the last column', () => {
    expect(overlappingWindows(23, 5).map(({ start, end }) => [start + 1, end])).toEqual([
      [1, 10],
      [6, 15],
      [11, 20],
      [16, 23],
    ]);
    expect(overlappingWindows(4, 5)).toEqual([{ start: 0, end: 4 }]);
  });

  it.each([
    [4, 2],
    [2, 2],
    [3, 1],
  ])('mends every burst pair of its case, over four windows (q = %i, b = %i)', (q, b) => {
    const shape = { q, b, columns: 90, window: 7 };
    const [f, h] = [twoRunSketch(shape), intervalSketch(shape)];
    const random = new Random(q);
    const x = wordOver(regularBits(90, 7, 'mixed', random), q, b, random);
    const firstRow = (y: Uint8Array): Uint8Array => toRows(upperBits(y, q), b)[0];
    const [bits, fDigits, hDigits] = [firstRow(x), f.of(x), h.of(x)];
    const decode = (received: Uint8Array): Uint8Array => {
      const location = locateBursts(bits, firstRow(received), b);
      return location.case === 'two-runs'
        ? f.recover(received, fDigits, bits, location.runs)
        : h.recover(received, hDigits, bits, location.interval);
    };
    expect(firstMiss(ballOf(x, b, 2), decode, x)).toBeUndefined();
    expect(() => f.recover(x.subarray(2 * b), fDigits, bits, [3, 3])).toThrow(ParameterError);
    expect(() => h.recover(x.subarray(2 * b), hDigits, bits, { start: 0, end: 60 * b })).toThrow(
      ParameterError,
    );
  });
});

describe('the short φ', () => {
  it.each([
    [2, 1],
    [4, 2],
    [2, 8],
    [256, 16],
  ])('has log n + O(1) bits (q = %i, b = %i)', (q, b) => {
    const [short, long] = [12, 24].map((log) => sketchBits(shortPhiSketch({ q, b, n: 2 ** log })));
    expect(long - short).toBeCloseTo(12);
    expect(short).toBeLessThan(12 + 6 * b * Math.log2(q) + 13);
  });

  it('takes the least prime, as trial division does', () => {
    const isPrime = (n: number): boolean =>
      Array.from({ length: Math.sqrt(n) - 1 }).every((_, i) => n % (i + 2) > 0);
    // The large ones pass the Miller–Rabin test for the first one to four bases.
    for (const floor of [...Array(2100).keys(), 1_373_653, 25_326_001, 3_215_031_751].slice(2)) {
      let prime = floor;
      while (!isPrime(prime)) prime++;
      expect(primeFrom(BigInt(floor))).toBe(BigInt(prime));
    }
    expect(shortPhiSketch({ q: 2, b: 126, n: 200 }).radices[2]).toBe(2n ** 127n - 1n);
  });

  it('mends a burst in a long word, and refuses a burst that is too long', () => {
    const sketch = shortPhiSketch({ q: 4, b: 4, n: 100_001 });
    const x = new Random(1).symbols(100_001, 4);
    expect(
      firstMiss([cut(x, 77_777, 4)], (received) => sketch.recover(received, sketch.of(x)), x),
    ).toBeUndefined();
    expect(() => shortPhiSketch({ q: 2, b: 257, n: 1000 })).toThrow(ParameterError);
  });
});

describe('syndrome compression', () => {
  it.each([
    [2, 1, 18, undefined],
    [2, 2, 19, undefined],
    [4, 2, 14, undefined],
    [3, 3, 13, undefined],
    [2, 2, 19, 'short'],
    [3, 3, 13, 'short'],
  ] as const)(
    'mends every burst pair with a modulus far below ψ (q = %i, b = %i, n = %i, pre-code %s)',
    (q, b, n, precode) => {
      const sketch = compressedSketch({ q, b, n, precode });
      const phi = (precode ? shortPhiSketch : phiSketch)({ q, b, n });
      const random = new Random(n);
      for (let trial = 0; trial < 2; trial++) {
        const x = random.symbols(n, q);
        const syndrome = sketch.of(x);
        expect(
          firstMiss(ballOf(x, b, 2), (received) => sketch.recover(received, syndrome), x),
        ).toBeUndefined();
        expect(syndrome.precode).toEqual(phi.of(x));
        expect(Number(syndrome.modulus)).toBeLessThan(q ** b * n ** 3);
      }
    },
  );

  it('refuses a pre-code that it does not have', () => {
    expect(() => compressedSketch({ q: 2, b: 2, n: 9, precode: 'toString' as never })).toThrow(
      /"rows" or "short"/,
    );
  });

  it('names the longest length that it can run', () => {
    expect(() => compressedSketch({ q: 4, b: 2, n: 300 })).toThrow(/n = 300: the longest is 50$/);
    expect(() => compressedSketch({ q: 4, b: 500, n: 2 ** 20 })).toThrow(CodeError);
  });
});
