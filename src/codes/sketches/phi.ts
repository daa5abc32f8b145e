import { checkParameters, type BurstParameters } from '../checks.js';
import { fromRows, resized, rowOf } from '../model/arrays.js';
import { dvt, undoDeletion } from './dvt.js';
import { type OneBurstSketch, type Sketch, sketchOfOneBurst } from './sketch.js';

/**
 * φ (`lem_singleburst`) of a word of whole columns, at most `maxColumns`: each row's DVT, below q·maxColumns.
 */
export function phi(word: Uint8Array, q: number, b: number, maxColumns: number): number[] {
  const values: number[] = [];
  for (let row = 0; row < b; row++) values.push(dvt(word, q, maxColumns, row, word.length, b));
  return values;
}

/** The word with this φ of which `received` lacks one symbol in each row, as after a burst; or undefined. */
export function undoBurst(
  received: Uint8Array,
  q: number,
  b: number,
  maxColumns: number,
  values: readonly number[],
): Uint8Array | undefined {
  const rows = values.map((value, row) => undoDeletion(rowOf(received, b, row), q, maxColumns, value));
  return rows.every((row) => row !== undefined) ? fromRows(rows) : undefined;
}

export function rowsPhi({ q, b, n }: BurstParameters): OneBurstSketch {
  const columns = Math.ceil(n / b);
  return {
    radices: new Array<bigint>(b).fill(BigInt(q * columns)),
    of: (word) => phi(word, q, b, columns).map(BigInt),
    undo(received, digits) {
      const padded = undoBurst(received, q, b, columns, digits.map(Number));
      return padded && resized(padded, n);
    },
  };
}

/** φ (`lem_singleburst`): corrects one burst of b, with b·log(q·⌈n/b⌉) bits. */
export function phiSketch(parameters: BurstParameters): Sketch {
  checkParameters(parameters, 1);
  return sketchOfOneBurst(parameters, rowsPhi(parameters));
}

/** DVT (`lem_DVT`): corrects one deletion, with log n + log q bits. It is φ for b = 1. */
export function dvtSketch({ q, n }: Omit<BurstParameters, 'b'>): Sketch {
  return phiSketch({ q, b: 1, n });
}
