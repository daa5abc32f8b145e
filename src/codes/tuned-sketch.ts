import { firstRowBits, halfOf } from './model/arrays.js';
import { needsLocalPart } from './sketches/eta-sums.js';
import { foldBits, foldPeriod, foldSketch } from './sketches/fold.js';
import { checkShape, type Shape } from './sketches/shape.js';
import { burstSketch, type BurstSketch, type ShortRangeSketch } from './theorem.js';

/** The fold, with η's local part, where it is needed, as the u bit of each digit of the first row. */
function foldWithLocalPart(shape: Shape): ShortRangeSketch {
  const { q, b, columns, window } = shape;
  const fold = foldSketch(shape);
  if (!needsLocalPart(columns, window)) return { ...fold, matchesBits: () => true };

  const half = BigInt(halfOf(q));
  const period = foldPeriod(window);
  return {
    radices: fold.radices.map((radix, at) => (at % b === 0 ? 2n * radix : radix)),
    of(word) {
      const digits = fold.of(word);
      foldBits(firstRowBits(word, q, b), period).forEach(
        (bit, column) => bit && (digits[column * b] += half),
      );
      return digits;
    },
    matchesBits: (bits, digits) =>
      foldBits(bits, period).every((bit, column) => bit === Number(digits[column * b] >= half)),
    recover(received, digits, bits, interval) {
      const folded = digits.map((digit, at) => digit % fold.radices[at]);
      return fold.recover(received, folded, bits, interval);
    },
  };
}

/** The tuned profile's sketch: η's five sums, f, and a fold of (2·window − 1)·b digits. */
export function tunedSketch(shape: Shape): BurstSketch {
  checkShape(shape);
  return burstSketch(shape, foldWithLocalPart(shape));
}
