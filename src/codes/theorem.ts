import { sameItems } from './arithmetic.js';
import { checkDigits, checkWord } from './checks.js';
import { locateBursts, type Location } from './locate.js';
import { firstRowBits, type Interval } from './model/arrays.js';
import { isWithinBursts } from './model/bursts.js';
import { etaModuli, etaSums, recoverRegular } from './sketches/eta-sums.js';
import type { Shape } from './sketches/shape.js';
import { noWordFits } from './sketches/sketch.js';
import { type LocatedSketch, twoRunSketch } from './sketches/two-runs.js';

/** The sketch of `thm_qtwoburst`, or of `thm_qtwodeletion` for b = 1. The first row must be regular. */
export interface BurstSketch {
  /**
   * η's five sums; f (three digits, or two for b = 1); then η's local part and the interval case's sketch.
   */
  readonly radices: readonly bigint[];
  of(word: Uint8Array): bigint[];
  /** `received` is the word less two bursts. Throws `DecodeError` if no word with this sketch explains it. */
  recover(received: Uint8Array, digits: readonly bigint[]): { word: Uint8Array; case: Location['case'] };
}

/** Where the profiles differ: the digits that settle a doubt in one short interval of U(x)₁ or the word. */
export interface ShortRangeSketch extends LocatedSketch<Interval> {
  /** Whether these bits have the local part of η that the digits hold. */
  matchesBits(bits: Uint8Array, digits: readonly bigint[]): boolean;
}

/** Both theorems' proof: η rebuilds U(x)₁, that locates the bursts, and each case's sketch mends them. */
export function burstSketch(shape: Shape, shortRange: ShortRangeSketch): BurstSketch {
  const { q, b, columns, window } = shape;
  const etaRadices = etaModuli(columns).map(BigInt);
  const twoRuns = twoRunSketch(shape);
  const radices = [...etaRadices, ...twoRuns.radices, ...shortRange.radices];
  const shortRangeAt = etaRadices.length + twoRuns.radices.length;

  function of(word: Uint8Array): bigint[] {
    // f goes first, as it checks the word.
    const f = twoRuns.of(word);
    return etaSums(firstRowBits(word, q, b))
      .map(BigInt)
      .concat(f, shortRange.of(word));
  }

  return {
    radices,
    of,
    recover(received, digits) {
      checkWord(received, q, (columns - 2) * b);
      checkDigits(digits, radices);
      const sums = digits.slice(0, etaRadices.length).map(Number);
      const shortRangeDigits = digits.slice(shortRangeAt);

      const receivedBits = firstRowBits(received, q, b);
      const bits = recoverRegular(receivedBits, sums, window, (row) =>
        shortRange.matchesBits(row, shortRangeDigits),
      );
      const location = locateBursts(bits, receivedBits, b);
      const word =
        location.case === 'two-runs'
          ? twoRuns.recover(received, digits.slice(etaRadices.length, shortRangeAt), bits, location.runs)
          : shortRange.recover(received, shortRangeDigits, bits, location.interval);

      const confirmed =
        word.every((symbol) => symbol < q) &&
        sameItems(firstRowBits(word, q, b), bits) &&
        isWithinBursts(word, received, b) &&
        sameItems(of(word), digits);
      if (!confirmed) throw noWordFits(received, digits);
      return { word, case: location.case };
    },
  };
}
