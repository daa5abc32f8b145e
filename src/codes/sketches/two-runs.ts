import { product } from '../arithmetic.js';
import { checkInteger, checkWord } from '../checks.js';
import {
  addFirstRowBits,
  firstRowBits,
  fromRows,
  halfOf,
  rowOf,
  runs,
  withoutFirstRowBits,
} from '../model/arrays.js';
import { unpackDigits } from '../radix.js';
import { checkRegular, longestRun } from '../regular/regularity.js';
import { dvt, undoDeletion } from './dvt.js';
import { burstErasureSketch, pairErasureSketch } from './erasures.js';
import { checkShape, type Shape } from './shape.js';
import { noWordFits } from './sketch.js';

/** A sketch that needs U(x)₁, as `bits`, and the place of the bursts, as `locateBursts` gives it. */
export interface LocatedSketch<Place> {
  readonly radices: readonly bigint[];
  of(word: Uint8Array): bigint[];
  recover(received: Uint8Array, digits: readonly bigint[], bits: Uint8Array, place: Place): Uint8Array;
}

/**
 * f (`lem_qruns`), or f₀ and f₁ for b = 1 (`lem_2deletion1`): mends bursts in two known runs of U(x)₁.
 * The columns of each run give one number, their φ. An erasure code restores the φ of the runs that were hit.
 */
export function twoRunSketch(shape: Shape): LocatedSketch<readonly [number, number]> {
  checkShape(shape);
  const { q, b, columns, window } = shape;
  const maxRun = longestRun(columns, window);
  const alphabets = Array.from({ length: b }, (_, row) => (row === 0 ? halfOf(q) : q));
  const phiRadices = alphabets.map((alphabet) => BigInt(alphabet * maxRun));
  const alphabet = product(phiRadices);
  // For b > 1 a burst can reach into the run before its own, so a dummy goes before the first run.
  const dummies = b > 1 ? [0n] : [];
  const erasures =
    b > 1
      ? burstErasureSketch({ alphabet, length: columns + 2 })
      : pairErasureSketch({ alphabet, length: columns });

  function phiOfColumns(word: Uint8Array, start: number, end: number): bigint {
    let value = BigInt(dvt(word, alphabets[0], maxRun, start * b, end * b, b));
    for (let row = 1; row < b; row++) {
      value = value * phiRadices[row] + BigInt(dvt(word, q, maxRun, start * b + row, end * b, b));
    }
    return value;
  }

  function undoBurst(part: Uint8Array, value: bigint): Uint8Array {
    const digits = unpackDigits(value, phiRadices);
    const rows = digits.map((digit, row) =>
      undoDeletion(rowOf(part, b, row), alphabets[row], maxRun, Number(digit)),
    );
    if (!rows.every((row) => row !== undefined)) throw noWordFits(part, digits);
    return fromRows(rows);
  }

  return {
    radices: erasures.radices,
    of(word) {
      checkWord(word, q, columns * b);
      const bits = firstRowBits(word, q, b);
      checkRegular(bits, window);
      const rest = withoutFirstRowBits(word, q, b);
      return erasures.of([...dummies, ...runs(bits).map(({ start, end }) => phiOfColumns(rest, start, end))]);
    },
    recover(received, digits, bits, [j1, j2]) {
      checkWord(received, q, (columns - 2) * b);
      checkWord(bits, 2, columns);
      const all = runs(bits);
      checkInteger('j1', j1, 0, all.length - 1);
      checkInteger('j2', j2, j1 + 1 + dummies.length, all.length - 1);
      const rest = withoutFirstRowBits(received, q, b);
      const hit = b > 1 ? [j1 - 1, j1, j2 - 1, j2] : [j1, j2];
      const shiftOf = (j: number): number => Number(j > j1) + Number(j > j2);
      const known = all.map(({ start, end }, j) =>
        hit.includes(j) ? undefined : phiOfColumns(rest, start - shiftOf(j), end - shiftOf(j)),
      );
      const values = erasures.recover([...(hit[0] < 0 ? [undefined] : dummies), ...known], digits);

      const word = new Uint8Array(columns * b);
      all.forEach(({ start, end }, j) => {
        const shift = shiftOf(j) * b;
        if (known[j] !== undefined) {
          for (let at = start * b; at < end * b; at++) word[at] = rest[at - shift];
        } else {
          // `obs_singleburst`: whichever of two neighbours lost the burst, each can be read as having
          // lost one.
          const part = rest.subarray(start * b - shift, (end - 1) * b - shift);
          word.set(undoBurst(part, values[j + dummies.length]), start * b);
        }
      });
      return addFirstRowBits(word, bits, q, b);
    },
  };
}
