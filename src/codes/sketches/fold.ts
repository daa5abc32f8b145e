import { mod } from '../arithmetic.js';
import { DecodeError } from '../errors.js';
import { addFirstRowBits, halfOf, type Interval, withoutFirstRowBits } from '../model/arrays.js';
import type { Shape } from './shape.js';
import type { LocatedSketch } from './two-runs.js';

/**
 * The most columns that the interval case spans. It is a run, an alternation and a run; one of 00 and 11 is
 * missing from all but the last run, one from all but the first, and a burst may begin one column earlier.
 */
export function foldPeriod(window: number): number {
  return 2 * window - 1;
}

/** The bits combined by XOR, one for each position modulo `period`. */
export function foldBits(bits: Uint8Array, period: number): Uint8Array {
  const folded = new Uint8Array(period);
  for (let i = 0; i < bits.length; i++) folded[i % period] ^= bits[i];
  return folded;
}

/** The received symbols at their old places, with zeros in the interval that lost `lost` symbols. */
export function withErased(received: Uint8Array, { start, end }: Interval, lost: number): Uint8Array {
  const word = new Uint8Array(received.length + lost);
  word.set(received.subarray(0, start));
  word.set(received.subarray(end - lost), end);
  return word;
}

/**
 * The tuned profile's stand-in for h: the symbols combined by position modulo `foldPeriod` columns, by XOR
 * when q is a power of two and else by their sum. The interval's place is known, so it is an erasure, and it
 * meets each position at most once. The first row gives only its v parts.
 */
export function foldSketch({ q, b, window }: Shape): LocatedSketch<Interval> {
  const period = foldPeriod(window) * b;
  const moduli = Array.from({ length: period }, (_, at) => (at % b === 0 ? halfOf(q) : q));
  const byXor = (q & (q - 1)) === 0;

  function fold(word: Uint8Array): number[] {
    const totals = new Array<number>(period).fill(0);
    for (let at = 0, slot = 0; at < word.length; at++, slot = slot + 1 < period ? slot + 1 : 0) {
      totals[slot] = byXor ? totals[slot] ^ word[at] : (totals[slot] + word[at]) % moduli[slot];
    }
    return totals;
  }

  return {
    radices: moduli.map(BigInt),
    of: (word) => fold(withoutFirstRowBits(word, q, b)).map(BigInt),
    recover(received, digits, bits, interval) {
      if (interval.end - interval.start > period) {
        throw new DecodeError(`the interval is wider than the fold's ${period} symbols`, {
          interval,
          period,
        });
      }
      const word = withErased(withoutFirstRowBits(received, q, b), interval, 2 * b);
      const known = fold(word);
      for (let at = interval.start; at < interval.end; at++) {
        const slot = at % period;
        const total = Number(digits[slot]);
        word[at] = byXor ? total ^ known[slot] : mod(total - known[slot], moduli[slot]);
      }
      return addFirstRowBits(word, bits, q, b);
    },
  };
}
