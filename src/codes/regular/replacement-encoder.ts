import { symbolsFor } from '../arithmetic.js';
import { checkAlphabet } from '../checks.js';
import { ParameterError } from '../errors.js';
import { resized } from '../model/arrays.js';
import { fromSymbols, toSymbols } from '../radix.js';
import type { Enumeration } from './automaton.js';
import { blocks } from './blocks.js';
import type { RegularParameters } from './count.js';
import { checkedEncoder, type RegularEncoder } from './encoder.js';
import { regularWindow } from './regularity.js';

/**
 * A block that lacks 00 or 11 is replaced by a record as long: its rank among such blocks, its place, 0…0,
 * q−1…q−1.
 */
interface Records {
  length: number;
  count: number;
  bad: Enumeration;
  rankLength: number;
  placeLength: number;
  /** m₁ + m₂, which must be at least 4 for the record itself to hold 00 and 11. */
  spare: number;
}

function recordsFor(q: number, n: number, d: number): Records {
  regularWindow(n, d);
  const length = Math.max(1, Math.floor((d / 3) * Math.log2(n)));
  const count = Math.floor(n / length);
  const bad = blocks(q, length, 'bad');
  const rankLength = symbolsFor(bad.size, q);
  const placeLength = symbolsFor(BigInt(Math.max(1, count)), q);
  return { length, count, bad, rankLength, placeLength, spare: length - rankLength - placeLength };
}

function leastD(q: number, n: number): number {
  let d = 1;
  while (recordsFor(q, n, d).spare < 4) d++;
  return d;
}

/** The second method of `appendix2`, by sequence replacement: `alg_dregular` and `alg_decoder`. */
export function replacementEncoder({ q, n, d }: RegularParameters): RegularEncoder {
  checkAlphabet(q);
  d ??= leastD(q, n);
  const { length, count, bad, rankLength, placeLength, spare } = recordsFor(q, n, d);
  if (spare < 4) {
    throw new ParameterError(
      `the replacement encoder excludes q = ${q}, n = ${n}, d = ${d}: a record needs ` +
        `${rankLength} + ${placeLength} + 4 symbols and a block has ${length}; d = ${leastD(q, n)} works`,
      { q, n, d },
    );
  }
  const lastAt = n - length;

  function encode(message: Uint8Array): Uint8Array {
    const word = resized(message, n);
    for (let place = 0, left = count; place < left;) {
      const at = place * length;
      const rank = bad.indexOf(word.subarray(at, at + length));
      if (rank === undefined) {
        place++;
        continue;
      }
      word.copyWithin(at, at + length);
      word.fill(0, lastAt).fill(q - 1, n - Math.ceil(spare / 2));
      word.set(toSymbols(rank, q, rankLength), lastAt);
      word.set(toSymbols(BigInt(place), q, placeLength), lastAt + rankLength);
      left--;
    }
    return word;
  }

  function decode(encoded: Uint8Array): Uint8Array | undefined {
    const word = new Uint8Array(encoded);
    for (let undone = 0; word[n - 1] === q - 1; undone++) {
      const rank = fromSymbols(word.subarray(lastAt, lastAt + rankLength), q);
      const place = Number(fromSymbols(word.subarray(lastAt + rankLength, n - spare), q));
      if (undone === count || place >= count || rank >= bad.size) return undefined;
      word.copyWithin((place + 1) * length, place * length);
      word.set(bad.wordAt(rank), place * length);
    }
    return resized(word, n - 1);
  }

  return checkedEncoder({ q, n, d }, encode, decode);
}
