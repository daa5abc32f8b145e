import { log2 } from '../arithmetic.js';
import { ParameterError } from '../errors.js';
import { fromRadix, fromSymbols, toRadix, toSymbols } from '../radix.js';
import type { Enumeration } from './automaton.js';
import { blocks } from './blocks.js';
import { type RegularParameters, unmetRegularConditions } from './count.js';
import { checkedEncoder, type RegularEncoder } from './encoder.js';
import { theoremD } from './regularity.js';

const blockLengthOf = (n: number, d: number): number => Math.floor((d / 2) * Math.log2(n));

/**
 * The set R′: blocks from Q, then a free tail. Any two blocks' length holds a whole block, so it is
 * d-regular.
 */
export function goodBlockWords(q: number, n: number, d: number): Enumeration {
  const length = blockLengthOf(n, d);
  const count = Math.floor(n / length);
  const good = blocks(q, length, 'good');
  const tailAt = count * length;
  const allBlocks = good.size ** BigInt(count);
  return {
    size: allBlocks * BigInt(q) ** BigInt(n - tailAt),
    wordAt(index) {
      const word = new Uint8Array(n);
      const digits = toRadix(index % allBlocks, good.size, count).reverse();
      digits.forEach((digit, i) => word.set(good.wordAt(digit), i * length));
      word.set(toSymbols(index / allBlocks, q, n - tailAt), tailAt);
      return word;
    },
    indexOf(word) {
      const digits = Array.from({ length: count }, (_, i) =>
        good.indexOf(word.subarray(i * length, (i + 1) * length)),
      );
      if (!digits.every((digit) => digit !== undefined)) return undefined;
      return fromSymbols(word.subarray(tailAt), q) * allBlocks + fromRadix(digits.reverse(), good.size);
    },
  };
}

/**
 * The first method of `appendix2`: the word is read as a number, whose digits in base |Q| choose the blocks.
 */
export function blockEncoder({ q, n, d = theoremD(q) }: RegularParameters): RegularEncoder {
  const refusal = (reason: string): ParameterError =>
    new ParameterError(`the block encoder excludes q = ${q}, n = ${n}, d = ${d}: ${reason}`, { q, n, d });
  const unmet = unmetRegularConditions({ q, n, d });
  if (unmet.length > 0) throw refusal(unmet.join(', and '));
  const [length, least] = [blockLengthOf(n, d), q % 2 === 0 ? 12 : 8];
  if (length < least) throw refusal(`its blocks of ${length} symbols are shorter than ${least}`);

  const words = goodBlockWords(q, n, d);
  const messages = BigInt(q) ** BigInt(n - 1);
  // The paper's estimate of |Q| is too high for q = 3 and 5, so its conditions alone do not settle this.
  if (words.size < messages) {
    throw refusal(`R′ is ${(log2(messages) - log2(words.size)).toFixed(2)} bits short of q^(n − 1); raise d`);
  }
  return checkedEncoder(
    { q, n, d },
    (word) => words.wordAt(fromSymbols(word.toReversed(), q)),
    (encoded) => {
      const index = words.indexOf(encoded);
      return index === undefined ? undefined : toSymbols(index, q, n - 1).reverse();
    },
  );
}
