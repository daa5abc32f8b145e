import { checkParameters, type BurstParameters } from '../checks.js';
import { resized } from '../model/arrays.js';
import { checkedSketch, type Sketch } from './sketch.js';
import { rankMoments, undoTwoDeletions, xiRadices } from './xi.js';

/** ξ of each bit plane of each row from `firstRow` on, with no checks. Recovery leaves the earlier rows 0. */
export function planeSketch(q: number, b: number, columns: number, firstRow: number = 0): Sketch {
  const depth = 32 - Math.clz32(q - 1);
  const planes = Array.from({ length: (b - firstRow) * depth }, (_, i) => ({
    row: firstRow + Math.floor(i / depth),
    shift: i % depth,
  }));
  const radices = xiRadices(columns);

  function planeOf(word: Uint8Array, row: number, shift: number): Uint8Array {
    const bits = new Uint8Array(Math.ceil(word.length / b));
    for (let at = row, column = 0; at < word.length; at += b) bits[column++] = (word[at] >> shift) & 1;
    return bits;
  }

  return {
    radices: planes.flatMap(() => radices),
    of(word) {
      const digits: bigint[] = [];
      for (const { row, shift } of planes) digits.push(...rankMoments(planeOf(word, row, shift), radices));
      return digits;
    },
    recover(received, digits) {
      const word = new Uint8Array(columns * b);
      planes.forEach(({ row, shift }, i) => {
        const moments = digits.slice(i * radices.length, (i + 1) * radices.length);
        const bits = undoTwoDeletions(planeOf(received, row, shift), moments);
        for (let column = 0; column < columns; column++) word[column * b + row] |= bits[column] << shift;
      });
      return word;
    },
  };
}

/** ψ (`lem_trivial2burst`): corrects two bursts of b in any word. It is ξ₁ of each row. */
export function psiSketch(parameters: BurstParameters): Sketch {
  checkParameters(parameters);
  const { q, b, n } = parameters;
  const planes = planeSketch(q, b, Math.ceil(n / b));
  return checkedSketch(parameters, 2, {
    ...planes,
    recover: (received, digits) => resized(planes.recover(received, digits), n),
  });
}

/** ξ₁ (`lem_trivial2deletion`): corrects two deletions in any q-ary word. It is ξ of each bit plane. */
export function xi1Sketch({ q, n }: Omit<BurstParameters, 'b'>): Sketch {
  return psiSketch({ q, b: 1, n });
}
