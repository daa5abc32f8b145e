import { sameItems } from './arithmetic.js';
import { checkDigits, checkWord, type BurstParameters } from './checks.js';
import { ParameterError } from './errors.js';
import { checkCodeParameters } from './layout.js';
import { literalSketch } from './literal-sketch.js';
import { firstRowBits, resized } from './model/arrays.js';
import { isWithinBursts } from './model/bursts.js';
import { firstIrregular, regularWindow, theoremD } from './regular/regularity.js';
import { MAX_WINDOW, MIN_WINDOW } from './sketches/shape.js';
import { noWordFits } from './sketches/sketch.js';

/** One code C₁, or C₂ for b = 1: the words with a regular first row and one syndrome. */
export interface Coset {
  has(word: Uint8Array): boolean;
  /** The member of which `received` lacks zero, one or two bursts. Else throws a `CodeError`. */
  decode(received: Uint8Array): Uint8Array;
}

export interface CosetParameters extends BurstParameters {
  /** The first row must be d-regular. By default the theorems' 7, or 10 for odd q; a regular encoder has its own. */
  d?: number;
}

export interface Cosets {
  /** ⌈d log ⌈n/b⌉⌉, for which the first row must be regular. */
  readonly window: number;
  /** A syndrome has the digits of `literalSketch`. */
  readonly radices: readonly bigint[];
  syndromeOf(word: Uint8Array): bigint[];
  coset(syndrome: readonly bigint[]): Coset;
}

/** `thm_qtwoburst` and `thm_qtwodeletion` as the paper states them: a code for each value of the syndrome. */
export function twoBurstCosets(parameters: CosetParameters): Cosets {
  checkCodeParameters(parameters);
  const { q, b, n, d = theoremD(q) } = parameters;
  const columns = Math.ceil(n / b);
  const window = regularWindow(columns, d);
  if (window < MIN_WINDOW || window > MAX_WINDOW) {
    throw new ParameterError(
      `d = ${d} gives ${columns} columns a window of ${window}, which must be from ${MIN_WINDOW} to ${MAX_WINDOW}`,
      { d, columns, window },
    );
  }
  const sketch = literalSketch({ q, b, columns, window });

  function syndromeOf(word: Uint8Array): bigint[] {
    checkWord(word, q, n);
    return sketch.of(resized(word, columns * b));
  }

  function coset(given: readonly bigint[]): Coset {
    checkDigits(given, sketch.radices);
    const syndrome = [...given];
    const has = (word: Uint8Array): boolean => {
      checkWord(word, q, n);
      return firstIrregular(firstRowBits(word, q, b), 2, window) < 0 && sameItems(syndromeOf(word), syndrome);
    };
    const decode = (received: Uint8Array): Uint8Array => {
      checkWord(received, q, n, n - b, n - 2 * b);
      // Padding restores the zeros of A(x), and cutting adds the bursts that did not happen.
      const { word: padded } = sketch.recover(resized(received, (columns - 2) * b), syndrome);
      const word = resized(padded, n);
      if (padded.subarray(n).some(Boolean) || !isWithinBursts(word, received, b))
        throw noWordFits(received, syndrome);
      return word;
    };
    return { has, decode };
  }

  return { window, radices: sketch.radices, syndromeOf, coset };
}
