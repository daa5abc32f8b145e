import { bigMod, inverse, primeFrom } from '../arithmetic.js';
import { checkDigits, checkInteger, show } from '../checks.js';
import { DecodeError, ParameterError, WordError } from '../errors.js';

/**
 * A sketch of at most `length` numbers below `alphabet`, that fills in some of them when they are
 * `undefined`.
 */
export interface ErasureSketch {
  readonly radices: readonly bigint[];
  of(values: readonly bigint[]): bigint[];
  recover(values: readonly (bigint | undefined)[], digits: readonly bigint[]): bigint[];
}

export interface ErasureParameters {
  /** N. */
  alphabet: bigint;
  length: number;
}

/** Solves for the erased values, given their indices and what they add to each digit. */
type Solver = (erased: number[], missing: bigint[]) => bigint[];

/**
 * A sketch whose digits are linear in the values, so that the erased ones can be taken for 0 and then solved
 * for.
 */
function linearSketch(
  { alphabet, length }: ErasureParameters,
  radices: bigint[],
  sums: (values: readonly bigint[]) => bigint[],
  solve: Solver,
): ErasureSketch {
  const inRange = (value: bigint): boolean => typeof value === 'bigint' && value >= 0n && value < alphabet;
  const of = (values: readonly bigint[]): bigint[] => {
    if (values.length > length) {
      throw new WordError(`there are ${values.length} values, over ${length}`, { length: values.length });
    }
    const index = values.findIndex((value) => !inRange(value));
    if (index >= 0) {
      const value = values[index];
      throw new WordError(`${show(value)} at index ${index} is not a bigint below ${alphabet}`, {
        value,
        index,
      });
    }
    return sums(values).map((sum, i) => sum % radices[i]);
  };
  return {
    radices,
    of,
    recover(values, digits) {
      checkDigits(digits, radices);
      const erased: number[] = [];
      const filled = Array.from(values, (value, index) => {
        if (value === undefined) erased.push(index);
        return value ?? 0n;
      });
      const missing = of(filled).map((known, i) => bigMod(digits[i] - known, radices[i]));
      const solved = solve(erased, missing);
      erased.forEach((index, i) => (filled[index] = solved[i]));
      if (!solved.every(inRange) || sums(filled).some((sum, i) => sum % radices[i] !== digits[i])) {
        throw new DecodeError(`no values at ${erased.join(', ')} give this sketch`, { erased, digits });
      }
      return filled;
    },
  };
}

function checkErasureParameters({ alphabet, length }: ErasureParameters): void {
  checkInteger('length', length, 2, Number.MAX_SAFE_INTEGER);
  if (typeof alphabet !== 'bigint' || alphabet < 2n) {
    throw new ParameterError(`alphabet must be a bigint of at least 2, not ${show(alphabet)}`, { alphabet });
  }
}

/** `lem_tberasures`: fills in two bursts of two erasures, with log n + 4 log N + 2 bits. */
export function burstErasureSketch(parameters: ErasureParameters): ErasureSketch {
  checkErasureParameters(parameters);
  const { alphabet, length } = parameters;
  const modulus = BigInt(length) * alphabet * alphabet;
  const scale = 2n * alphabet - 1n;
  const columnOf = (index: number): bigint => BigInt((index >> 1) + 1);

  // The two rows of A(x, 2): the sum of each, and Syn(row 1) + (2N − 1)·Syn(row 2).
  const sums = (values: readonly bigint[]): bigint[] => {
    const plain = [0n, 0n];
    const weighted = [0n, 0n];
    // Adding up the tail sums weighs each value by its column, without a multiplication.
    for (let i = values.length - 1; i >= 0; i--) weighted[i & 1] += plain[i & 1] += values[i];
    return [plain[0], plain[1], weighted[0] + scale * weighted[1]];
  };

  return linearSketch(parameters, [2n * alphabet, 2n * alphabet, modulus], sums, (erased, missing) => {
    if (erased.length !== 4 || erased[1] !== erased[0] + 1 || erased[3] !== erased[2] + 1) {
      throw new WordError(`the erasures at [${erased.join(', ')}] are not two bursts of two`, { erased });
    }
    const [[i1, i2], [i3, i4]] = [0, 1].map((row) =>
      erased.filter((index) => (index & 1) === row).map(columnOf),
    );
    // The paper's Δ′ = (i₂ − i₁)·α₁ + (2N − 1)(i₄ − i₃)·α₂, where the first term is below the second's step.
    const delta = bigMod(i2 * missing[0] + scale * i4 * missing[1] - missing[2], modulus);
    const step = scale * (i4 - i3);
    const earlier = [(delta % step) / (i2 - i1), delta / step];
    return erased.map((index, i) => (i < 2 ? earlier[index & 1] : missing[index & 1] - earlier[index & 1]));
  });
}

/**
 * The sums behind f₀ and f₁ (`eq_delrun`): Σ x_j mod 2N and Σ j·x_j mod a prime Q. They fill in any two
 * erasures.
 */
export function pairErasureSketch(parameters: ErasureParameters): ErasureSketch {
  checkErasureParameters(parameters);
  const { alphabet, length } = parameters;
  checkInteger('alphabet', Number(alphabet), 2, 2 ** 40);
  const prime = primeFrom(BigInt(Math.max(length, Number(alphabet))));

  const sums = (values: readonly bigint[]): bigint[] => {
    let plain = 0n;
    let weighted = 0n;
    for (let i = values.length - 1; i >= 0; i--) weighted += plain += values[i];
    return [plain, weighted];
  };

  return linearSketch(parameters, [2n * alphabet, prime], sums, (erased, [plain, weighted]) => {
    if (erased.length !== 2) throw new WordError(`there are ${erased.length} erasures, not 2`, { erased });
    const [j1, j2] = erased.map((index) => BigInt(index + 1));
    const later = bigMod((weighted - j1 * plain) * inverse(j2 - j1, prime), prime);
    return [plain - later, later];
  });
}
