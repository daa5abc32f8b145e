import { sameItems } from './arithmetic.js';
import { checkBelow, checkDigits, checkParameters, checkWord, type BurstParameters, show } from './checks.js';
import { ParameterError } from './errors.js';
import { burstInsertions, distinct, errorBall } from './model/balls.js';
import { isWithinBursts } from './model/bursts.js';
import { packDigits } from './radix.js';
import { rowsPhi } from './sketches/phi.js';
import { psiSketch } from './sketches/psi.js';
import { shortPhi } from './sketches/short-phi.js';
import { noWordFits } from './sketches/sketch.js';

/** The most that the paper's N = q^b·n³ may be: a sketch then takes a few seconds. */
const MAX_NEIGHBOURS = 2 ** 21;

const PRECODES = { rows: rowsPhi, short: shortPhi };

export interface CompressionParameters extends BurstParameters {
  /** The φ of `phiSketch` (`rows`, the default), or of `shortPhiSketch`, which gives 7 log n for every b. */
  precode?: keyof typeof PRECODES;
}

export interface CompressedSyndrome {
  /** φ of the word, which names its one-burst pre-code E. */
  precode: bigint[];
  /** The least modulus in which ψ of the word differs from ψ of each neighbour in E. */
  modulus: bigint;
  residue: bigint;
}

/** Not a `Sketch`: the modulus is found for each word, so its digits have no fixed radices. */
export interface CompressedSketch {
  of(word: Uint8Array): CompressedSyndrome;
  /** `received` is the word less two bursts. */
  recover(received: Uint8Array, syndrome: CompressedSyndrome): Uint8Array;
}

/**
 * Syndrome compression with pre-coding (`lem_sycompress`), the baseline that the main theorems improve on.
 */
export function compressedSketch(parameters: CompressionParameters): CompressedSketch {
  checkParameters(parameters);
  const { q, b, n, precode: name = 'rows' } = parameters;
  if (!Object.hasOwn(PRECODES, name)) {
    throw new ParameterError(`precode must be "rows" or "short", not ${show(name)}`, { precode: name });
  }
  if (q ** b * n ** 3 > MAX_NEIGHBOURS) {
    const longest = Math.floor(Math.cbrt(MAX_NEIGHBOURS / q ** b));
    const advice = longest > 2 * b ? `the longest is ${longest}` : 'no length is short enough';
    throw new ParameterError(
      `syndrome compression lists q^b·n³ words, too many at q = ${q}, b = ${b}, n = ${n}: ${advice}`,
      { q, b, n, longest },
    );
  }
  const precode = PRECODES[name](parameters);
  const psi = psiSketch(parameters);
  const label = (word: Uint8Array): bigint => packDigits(psi.of(word), psi.radices);

  /** The words of E above any of these: one burst is guessed, and φ then fixes the other. */
  function* wordsAbove(ball: Uint8Array[], digits: readonly bigint[]): Generator<Uint8Array> {
    for (const halfway of burstInsertions(ball, q, b)) {
      const word = precode.undo(halfway, digits);
      if (word && isWithinBursts(word, halfway, b) && sameItems(precode.of(word), digits)) yield word;
    }
  }

  return {
    of(word) {
      checkWord(word, q, n);
      const digits = precode.of(word);
      const own = label(word);
      const differences = distinct(wordsAbove(errorBall(word, b), digits))
        .filter((other) => !sameItems(other, word))
        .map((other) => label(other) - own);
      let modulus = 1n;
      while (differences.some((difference) => difference % modulus === 0n)) modulus++;
      return { precode: digits, modulus, residue: own % modulus };
    },
    recover(received, { precode: digits, modulus, residue }) {
      checkWord(received, q, n - 2 * b);
      checkDigits(digits, precode.radices);
      if (typeof modulus !== 'bigint')
        throw new ParameterError(`modulus must be a bigint, not ${show(modulus)}`, { modulus });
      checkBelow('residue', residue, modulus);
      const words = distinct(wordsAbove([received], digits)).filter(
        (word) => label(word) % modulus === residue,
      );
      if (words.length !== 1) throw noWordFits(received, [...digits, modulus, residue]);
      return words[0];
    },
  };
}
