import { mod } from '../arithmetic.js';
import { insertBurst } from '../model/bursts.js';

/**
 * DVT (`lem_DVT`): Σ i·((z_i − z_{i+1}) mod q) modulo q·maxLength, with a 0 after the last symbol.
 * z is every `step`th symbol of `word` from `start` to `end`, so that a row of a run needs no copy.
 */
export function dvt(
  word: Uint8Array,
  q: number,
  maxLength: number,
  start: number = 0,
  end: number = word.length,
  step: number = 1,
): number {
  const modulus = q * maxLength;
  let sum = 0;
  for (let at = start, i = 1; at < end; at += step, i++) {
    const difference = word[at] - (at + step < end ? word[at + step] : 0);
    sum += i * (difference < 0 ? difference + q : difference);
    if (sum >= modulus) sum -= modulus;
  }
  return sum;
}

/** The word with DVT `value` of which `received` lacks one symbol, if there is one. Linear time. */
export function undoDeletion(
  received: Uint8Array,
  q: number,
  maxLength: number,
  value: number,
): Uint8Array | undefined {
  // A new symbol moves each later difference one place up, and splits the difference at its gap in two.
  // The halves add up to the old one, or to q more when the second half exceeds it.
  let gain = mod(value - dvt(received, q, maxLength), q * maxLength);
  for (let gap = received.length; gap >= 0; gap--) {
    const next = gap < received.length ? received[gap] : 0;
    const split = gap > 0 ? mod(received[gap - 1] - next, q) : q - 1;
    const wrapped = gain - gap * q;
    if (gain <= split || (wrapped > split && wrapped < q)) {
      return insertBurst(received, gap, [(next + gain) % q]);
    }
    gain -= split;
  }
  return undefined;
}
