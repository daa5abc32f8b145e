/** Theorem 5 of docs/proofs.md, whose names these are. */
import { bigMod, primeFrom } from '../arithmetic.js';
import { checkInteger, checkParameters, MAX_BURST, type BurstParameters } from '../checks.js';
import { insertBurst } from '../model/bursts.js';
import { toSymbols } from '../radix.js';
import { type OneBurstSketch, type Sketch, sketchOfOneBurst } from './sketch.js';

export function shortPhi({ q, b, n }: BurstParameters): OneBurstSketch {
  checkInteger('b', b, 1, MAX_BURST);
  const m = Math.ceil(n / b);
  const weights = Array.from({ length: b }, (_, row) => BigInt(q) ** BigInt(b - 1 - row));
  const Q = BigInt(q) ** BigInt(b);
  const p = primeFrom(Q > 3n ? 2n * Q - 1n : 5n);
  const radices = [4n, 2n * Q * BigInt(m), p, p, p, p, p];

  /** Column `index`, from 0, as a number. A short one is filled with zeros, and after the last comes Q − 1. */
  function columnOf(word: Uint8Array, index: number): bigint {
    if (index * b >= word.length) return Q - 1n;
    let column = 0n;
    for (let row = 0; row < b; row++) column += weights[row] * BigInt(word[index * b + row] ?? 0);
    return column;
  }

  /** The least height from this one on that is the column modulo Q. */
  const climb = (height: bigint, column: bigint): bigint => height + bigMod(column - height, Q);

  /** The digits before they are reduced: the descents, then ΣH, ΣH², ΣiH, ΣH³, ΣiH² and Σi²H. */
  function sumsOf(word: Uint8Array): bigint[] {
    let [H, h, hh, ih, hhh, ihh, iih] = new Array<bigint>(7).fill(0n);
    for (let index = 0, i = 1n; index * b < word.length; index++, i++) {
      H = climb(H, columnOf(word, index));
      const square = H * H;
      const moment = i * H;
      h += H;
      hh += square;
      ih += moment;
      hhh += square * H;
      ihh += square * i;
      iih += moment * i;
    }
    return [H / Q, h, hh, ih, hhh, ihh, iih];
  }

  function undo(received: Uint8Array, digits: readonly bigint[]): Uint8Array | undefined {
    const [descents, h, hh, ih, hhh, ihh, iih] = sumsOf(received).map((sum, i) => digits[i] - sum);
    // With K_i = H_i − slope·i, the word's ΣK, ΣK² and ΣK³ exceed those of `received` by these gains.
    const slope = (bigMod(descents + 1n, 4n) - 1n) * Q;
    const drop = slope * BigInt(m);
    const firstGain = h - drop;
    const secondGain = hh - 2n * slope * ih + drop ** 2n;
    const thirdGain = hhh - 3n * slope * ihh + 3n * slope ** 2n * iih - drop ** 3n;
    const explainsGains = (A: bigint, B: bigint, C: bigint): boolean =>
      (B + C - A - firstGain) % radices[1] === 0n &&
      (B * B + C * C - A * A - secondGain) % p === 0n &&
      (B * B * B + C * C * C - A * A * A - thirdGain) % p === 0n;

    const lostColumn = bigMod(h, Q);
    const lost = toSymbols(lostColumn, q, b);
    for (let j = 1, before = 0n, height = columnOf(received, 0); j < m; j++) {
      const after = climb(height, columnOf(received, j));
      const fall = slope * BigInt(j);
      // Column j was two. The first has the lost symbols from the burst's row on, and the second has the rest.
      const both = (height % Q) + lostColumn;
      for (let row = 0, first = lostColumn, at = (j - 1) * b; ; row++, at++) {
        const lower = climb(before, first);
        const upper = climb(lower, both - first);
        if (
          explainsGains(height - fall, lower - fall, upper - fall - slope) &&
          climb(upper, after) === after + slope
        ) {
          return insertBurst(received, at, [...lost.subarray(row), ...lost.subarray(0, row)]);
        }
        if (row === b || at === received.length) break;
        first += weights[row] * BigInt(received[at] - lost[row]);
      }
      [before, height] = [height, after];
    }
    return undefined;
  }

  return { radices, of: (word) => sumsOf(word).map((sum, i) => sum % radices[i]), undo };
}

/** φ as `lem_singleburst` states it: corrects one burst of b, with at most log n + 6b·log q + 13 bits. */
export function shortPhiSketch(parameters: BurstParameters): Sketch {
  checkParameters(parameters, 1);
  return sketchOfOneBurst(parameters, shortPhi(parameters));
}
