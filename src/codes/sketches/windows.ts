import { bigMod, product } from '../arithmetic.js';
import { checkDigits, checkInteger, checkWord } from '../checks.js';
import { ParameterError } from '../errors.js';
import type { Interval } from '../model/arrays.js';
import { packDigits, unpackDigits } from '../radix.js';
import { withErased } from './fold.js';
import { planeSketch } from './psi.js';
import { checkShape, type Shape } from './shape.js';
import type { LocatedSketch } from './two-runs.js';

/**
 * The windows J_j, in columns: each 2·stride wide and `stride` after the last, so any `stride` columns lie in
 * one.
 */
export function overlappingWindows(columns: number, stride: number): Interval[] {
  const count = Math.max(1, Math.ceil(columns / stride) - 1);
  return Array.from({ length: count }, (_, j) => ({
    start: j * stride,
    end: Math.min(columns, (j + 2) * stride),
  }));
}

interface WindowSums {
  /** A sum of no windows has radix 1. */
  radices: bigint[];
  of(word: Uint8Array): bigint[];
  /**
   * Mends two bursts inside `stride` known columns. The rows before `firstRow` come back as 0 in that window.
   */
  recover(received: Uint8Array, digits: readonly bigint[], interval: Interval): Uint8Array;
}

/** Sums modulo N₂ of g_j, ξ₁ of the rows from `firstRow` in J_j: one over the even j, one over the odd. */
export function windowSums(
  { q, b, columns }: Omit<Shape, 'window'>,
  stride: number,
  firstRow: number,
): WindowSums {
  const windows = overlappingWindows(columns, stride);
  const last = windows.length - 1;
  const [full, final] = [windows[0], windows[last]].map(({ start, end }) =>
    planeSketch(q, b, end - start, firstRow),
  );
  const modulus = product(full.radices);
  // The paper counts the windows from 1.
  const parityOf = (j: number): number => (j + 1) & 1;

  function sumOf(word: Uint8Array, parity: number, skipped?: number): bigint {
    let sum = 0n;
    for (let j = 1 - parity; j <= last; j += 2) {
      if (j === skipped) continue;
      const g = j === last ? final : full;
      sum += packDigits(g.of(word.subarray(windows[j].start * b, windows[j].end * b)), g.radices);
    }
    return sum % modulus;
  }

  return {
    radices: [last > 0 ? modulus : 1n, modulus],
    of: (word) => [sumOf(word, 0), sumOf(word, 1)],
    recover(received, digits, interval) {
      const j = Math.min(last, Math.floor(interval.start / b / stride));
      const hit = { start: windows[j].start * b, end: windows[j].end * b };
      if (interval.end > hit.end) {
        throw new ParameterError(`no window holds the symbols from ${interval.start} to ${interval.end}`, {
          interval,
        });
      }
      // Windows of one parity do not overlap, so the others are whole and this one's g_j is what remains.
      const word = withErased(received, hit, 2 * b);
      const value = bigMod(digits[parityOf(j)] - sumOf(word, parityOf(j), j), modulus);
      const g = j === last ? final : full;
      word.set(
        g.recover(received.subarray(hit.start, hit.end - 2 * b), unpackDigits(value, g.radices)),
        hit.start,
      );
      return word;
    },
  };
}

/** The paper's P: three windows of regularity, and for b > 1 the column in which a burst may begin. */
export function strideOf({ b, window }: Shape): number {
  return 3 * window + (b > 1 ? 1 : 0);
}

/** h⁽⁰⁾ and h⁽¹⁾ (`lem_qinterval`, or `lem_2deletion2` for b = 1): mend two bursts in one known interval. */
export function intervalSketch(shape: Shape): LocatedSketch<Interval> {
  checkShape(shape);
  const { q, b, columns } = shape;
  // For q = 2 the first row is U(x)₁, which is known by then.
  const sums = windowSums(shape, strideOf(shape), q === 2 ? 1 : 0);
  return {
    radices: sums.radices,
    of(word) {
      checkWord(word, q, columns * b);
      return sums.of(word);
    },
    recover(received, digits, bits, interval) {
      checkWord(received, q, (columns - 2) * b);
      checkWord(bits, 2, columns);
      checkDigits(digits, sums.radices);
      checkInteger('start', interval.start, 0, (columns - 2) * b);
      checkInteger('end', interval.end, interval.start + 2 * b, columns * b);
      const word = sums.recover(received, digits, interval);
      if (q === 2) bits.forEach((bit, column) => (word[column * b] = bit));
      return word;
    },
  };
}
