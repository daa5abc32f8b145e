/**
 * For each sketch, over every word of a small length: equal sketches have disjoint balls, and the decoder
 * agrees.
 */
import { describe, expect, it } from 'vitest';
import {
  compressedSketch,
  dvtSketch,
  etaSketch,
  literalSketch,
  locateBursts,
  phiSketch,
  psiSketch,
  type Sketch,
  toRows,
  tunedSketch,
  twoRunSketch,
  upperBits,
  xi1Sketch,
  xiSketch,
} from '../../src/codes/index.js';
import { foldSketch } from '../../src/codes/sketches/fold.js';
import { overlappingWindows, windowSums } from '../../src/codes/sketches/windows.js';
import { allWords, ballOf, collision, regularByDefinition, text, undecoded } from './words.js';

const firstRow = (x: Uint8Array, q: number, b: number): Uint8Array => toRows(upperBits(x, q), b)[0];

const regularLists = new Map<string, Uint8Array[]>();

function regularWords(q: number, b: number, columns: number, window: number): Uint8Array[] {
  const key = [q, b, columns, window].join();
  const isRegular = (x: Uint8Array): boolean => regularByDefinition(text(firstRow(x, q, b)), window);
  if (!regularLists.has(key)) regularLists.set(key, [...allWords(q, columns * b)].filter(isRegular));
  return regularLists.get(key)!;
}

describe('sketches of any word', () => {
  it.each([
    ['DVT', 2, 1, 14, 1, dvtSketch],
    ['DVT', 3, 1, 9, 1, dvtSketch],
    ['DVT', 6, 1, 6, 1, dvtSketch],
    ['φ', 2, 3, 14, 1, phiSketch],
    ['φ', 4, 2, 8, 1, phiSketch],
    ['ξ', 2, 1, 15, 2, xiSketch],
    ['ξ₁', 3, 1, 9, 2, xi1Sketch],
    ['ψ', 2, 2, 15, 2, psiSketch],
    ['ψ', 3, 2, 9, 2, psiSketch],
  ])('%s at q = %i, b = %i, n = %i', (_, q, b, n, bursts, sketchFor) => {
    const sketch = sketchFor({ q, b, n });
    const ball = (x: Uint8Array): Uint8Array[] => ballOf(x, b, bursts);
    expect(collision(allWords(q, n), (x) => sketch.of(x).join(), ball)).toBeUndefined();
    expect(undecoded(allWords(q, n), sketch, ball)).toBeUndefined();
  });

  it('ξ at n = 19, and without its last moment, which shows that the test can fail', () => {
    const sketch = xiSketch({ n: 19 });
    const ball = (x: Uint8Array): Uint8Array[] => ballOf(x, 1, 2);
    const labels = new Map(Array.from(allWords(2, 19), (x) => [x, sketch.of(x).join()]));
    expect(collision(labels.keys(), (x) => labels.get(x)!, ball)).toBeUndefined();
    expect(collision(labels.keys(), (x) => labels.get(x)!.replace(/,\d+$/, ''), ball)).toBeDefined();
  });

  it.each([
    [2, 1, 10, 'rows'],
    [2, 2, 11, 'rows'],
    [3, 2, 7, 'rows'],
    [2, 2, 11, 'short'],
  ] as const)('syndrome compression at q = %i, b = %i, n = %i, with the %s pre-code', (q, b, n, precode) => {
    const sketch = compressedSketch({ q, b, n, precode });
    const labelOf = (x: Uint8Array): string => Object.values(sketch.of(x)).join(' ');
    expect(collision(allWords(q, n), labelOf, (x) => ballOf(x, b, 2))).toBeUndefined();
  });
});

describe('sketches of regular words', () => {
  it.each([
    [12, 'tuned'],
    [12, 'literal'],
    [20, 'tuned'],
    [20, 'literal'],
  ] as const)('η with its local part, window %i, %s', (window, profile) => {
    const ball = (x: Uint8Array): Uint8Array[] => ballOf(x, 1, 2);
    const [long, short] = [18, 13].map((n) => etaSketch({ n, window, profile }));
    expect(collision(regularWords(2, 1, 18, window), (x) => long.of(x).join(), ball)).toBeUndefined();
    expect(undecoded(regularWords(2, 1, 13, window), short, ball)).toBeUndefined();
  });

  it.each([
    [2, 2, 8, 7],
    [4, 1, 8, 7],
    [3, 1, 9, 8],
  ])('f, given U and the two runs, at q = %i, b = %i, %i columns, window %i', (q, b, columns, window) => {
    const f = twoRunSketch({ q, b, columns, window });
    const labelOf = (x: Uint8Array): string => `${text(firstRow(x, q, b))} ${f.of(x).join()}`;
    const ball = (x: Uint8Array): Uint8Array[] =>
      ballOf(x, b, 2).filter(
        (y) => locateBursts(firstRow(x, q, b), firstRow(y, q, b), b).case === 'two-runs',
      );
    const words = regularWords(q, b, columns, window);
    expect(collision(words, labelOf, ball)).toBeUndefined();
    expect(collision(words, (x) => text(firstRow(x, q, b)), ball)).toBeDefined();
  });

  it.each([
    [2, 2, 8, 7],
    [3, 1, 9, 8],
    [4, 1, 8, 7],
  ])('both whole sketches at q = %i, b = %i, %i columns, window %i', (q, b, columns, window) => {
    const words = regularWords(q, b, columns, window);
    const ball = (x: Uint8Array): Uint8Array[] => ballOf(x, b, 2);
    for (const whole of [tunedSketch, literalSketch].map((sketchFor) =>
      sketchFor({ q, b, columns, window }),
    )) {
      expect(collision(words, (x) => whole.of(x).join(), ball)).toBeUndefined();
      const sketch: Sketch = {
        ...whole,
        recover: (received, digits) => whole.recover(received, digits).word,
      };
      expect(undecoded(words, sketch, ball)).toBeUndefined();
    }
  });
});

describe('sketches for a known interval, with periods cut down so that they wrap', () => {
  const ballWithin =
    (b: number, start: number, end: number) =>
    (x: Uint8Array): Uint8Array[] =>
      ballOf(x.slice(start * b, end * b), b, 2).map((part) => {
        const received = x.slice(2 * b);
        for (let i = 0; i < start * b + part.length; i++)
          received[i] = i < start * b ? x[i] : part[i - start * b];
        return received;
      });

  it.each([
    [2, 1, 15, 3],
    [3, 1, 9, 2],
  ])('h⁽⁰⁾ and h⁽¹⁾ over four windows at q = %i, b = %i, %i columns, P = %i', (q, b, columns, stride) => {
    const h = windowSums({ q, b, columns }, stride, 0);
    const windows = overlappingWindows(columns, stride);
    expect(windows).toHaveLength(4);
    const words = [...allWords(q, columns * b)];
    const digits = new Map(words.map((x) => [x, h.of(x)]));
    const of = (x: Uint8Array): bigint[] => digits.get(x)!;
    for (const { start, end } of windows) {
      const ball = ballWithin(b, start, end);
      const interval = { start: start * b, end: end * b };
      const sketch: Sketch = {
        ...h,
        of,
        recover: (received, digits) => h.recover(received, digits, interval),
      };
      expect(collision(words, (x) => of(x).join(), ball)).toBeUndefined();
      expect(undecoded(words, sketch, ball)).toBeUndefined();
    }
  });

  it.each([
    [2, 2, 7],
    [3, 1, 8],
    [4, 1, 7],
  ])('the fold with period 3, given U, at q = %i, b = %i, %i columns', (q, b, columns) => {
    const fold = foldSketch({ q, b, columns, window: 2 });
    const labelOf = (x: Uint8Array): string => `${text(firstRow(x, q, b))} ${fold.of(x).join()}`;
    for (let start = 0; start + 3 <= columns; start++) {
      expect(collision(allWords(q, columns * b), labelOf, ballWithin(b, start, start + 3))).toBeUndefined();
    }
    expect(collision(allWords(q, columns * b), labelOf, ballWithin(b, 0, columns))).toBeDefined();
  });
});
