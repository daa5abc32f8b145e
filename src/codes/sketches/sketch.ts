import { sameItems } from '../arithmetic.js';
import { checkDigits, checkWord, type BurstParameters } from '../checks.js';
import { DecodeError } from '../errors.js';
import { isWithinBursts } from '../model/bursts.js';

/** A short function of a word from which, with a damaged copy, the word can be rebuilt. */
export interface Sketch {
  /** Digit i of a sketch is below `radices[i]`. */
  readonly radices: readonly bigint[];
  of(word: Uint8Array): bigint[];
  /**
   * The word with this sketch of which `received` is a damaged copy. Throws `DecodeError` if there is none.
   */
  recover(received: Uint8Array, digits: readonly bigint[]): Uint8Array;
}

export function noWordFits(received: Uint8Array, digits: readonly (bigint | number)[]): DecodeError {
  return new DecodeError(`no word with this sketch explains the ${received.length} symbols received`, {
    received,
    digits,
  });
}

/**
 * Adds what every public sketch does: it checks its arguments, and returns only an answer that it has
 * confirmed.
 */
export function checkedSketch({ q, b, n }: BurstParameters, bursts: number, sketch: Sketch): Sketch {
  return {
    radices: sketch.radices,
    of(word) {
      checkWord(word, q, n);
      return sketch.of(word);
    },
    recover(received, digits) {
      checkWord(received, q, n - bursts * b);
      checkDigits(digits, sketch.radices);
      const word = sketch.recover(received, digits);
      const confirmed =
        word.every((symbol) => symbol < q) &&
        isWithinBursts(word, received, b) &&
        sameItems(sketch.of(word), digits);
      if (!confirmed) throw noWordFits(received, digits);
      return word;
    },
  };
}

/** A φ with no checks. Where no word fits, `undo` gives undefined or a wrong word, which is cheaper than an error. */
export interface OneBurstSketch extends Omit<Sketch, 'recover'> {
  undo(received: Uint8Array, digits: readonly bigint[]): Uint8Array | undefined;
}

export function sketchOfOneBurst(parameters: BurstParameters, { radices, of, undo }: OneBurstSketch): Sketch {
  return checkedSketch(parameters, 1, {
    radices,
    of,
    recover(received, digits) {
      const word = undo(received, digits);
      if (!word) throw noWordFits(received, digits);
      return word;
    },
  });
}
