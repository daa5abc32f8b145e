import { sameItems } from './arithmetic.js';
import { firstRowBits } from './model/arrays.js';
import { localPart } from './sketches/eta.js';
import type { Shape } from './sketches/shape.js';
import { intervalSketch } from './sketches/windows.js';
import { burstSketch, type BurstSketch } from './theorem.js';

/** The paper's own sketch: η's five sums, f, η's local part from sums of ξ, then h⁽⁰⁾ and h⁽¹⁾. */
export function literalSketch(shape: Shape): BurstSketch {
  const h = intervalSketch(shape);
  const { q, b, columns, window } = shape;
  const local = localPart(columns, window, 'literal');
  const split = local.radices.length;
  return burstSketch(shape, {
    radices: [...local.radices, ...h.radices],
    of: (word) => [...local.of(firstRowBits(word, q, b)), ...h.of(word)],
    matchesBits: (bits, digits) => sameItems(local.of(bits), digits.slice(0, split)),
    recover: (received, digits, bits, interval) => h.recover(received, digits.slice(split), bits, interval),
  });
}
