import { checkInteger, checkWord } from './checks.js';
import { DecodeError } from './errors.js';
import { type Interval, runs } from './model/arrays.js';
import { commonPrefix, commonSuffix } from './model/bursts.js';

/** Case (1): one loss in each of two runs. */
export interface TwoRuns {
  case: 'two-runs';
  /** j₁ and j₂, counted from 0. */
  runs: [number, number];
  intervals: [Interval, Interval];
}

/** Case (2): both losses in one short interval. */
export interface OneInterval {
  case: 'interval';
  interval: Interval;
}

export type Location = TwoRuns | OneInterval;

/** `lem_positions`: where a binary word can have lost the two bits that `received` lacks. Linear time. */
export function locateDeletions(bits: Uint8Array, received: Uint8Array): Location {
  checkWord(bits, 2);
  checkInteger('length', bits.length, 2);
  checkWord(received, 2, bits.length - 2);
  const latestFirst = commonPrefix(bits, received);
  const earliestSecond = bits.length - 1 - commonSuffix(bits, received);

  // Between the two losses every bit has moved left by one.
  let first = earliestSecond - 1;
  while (first > 0 && bits[first] === received[first - 1]) first--;
  if (first > latestFirst) {
    throw new DecodeError('the received row is not the row less two bits', { bits, received });
  }
  let last = latestFirst + 1;
  while (last < bits.length - 1 && bits[last] === received[last - 1]) last++;

  if (latestFirst < earliestSecond) {
    const all = runs(bits);
    const [j1, j2] = [first, last].map((at) => all.findIndex((run) => at < run.end));
    if (j1 < j2) return { case: 'two-runs', runs: [j1, j2], intervals: [all[j1], all[j2]] };
  }
  return { case: 'interval', interval: { start: first, end: last + 1 } };
}

/**
 * `lem_qpositions`: where a word lost two bursts, in its own indices, from U(x)₁ and the received U(x′)₁.
 * For b > 1 neighbouring runs count as one interval, as in the paper's treatment of case (1).
 */
export function locateBursts(bits: Uint8Array, received: Uint8Array, b: number): Location {
  checkInteger('b', b, 1);
  // A burst that takes a symbol of the first row may begin up to b − 1 symbols before it: I^L ∪ I′.
  const widen = ({ start, end }: Interval): Interval => ({
    start: Math.max(0, (start - 1) * b + 1),
    end: end * b,
  });
  const location = locateDeletions(bits, received);
  if (location.case === 'interval') return { case: 'interval', interval: widen(location.interval) };
  const [one, other] = location.intervals;
  if (b > 1 && one.end === other.start) {
    return { case: 'interval', interval: widen({ start: one.start, end: other.end }) };
  }
  return { ...location, intervals: [widen(one), widen(other)] };
}
