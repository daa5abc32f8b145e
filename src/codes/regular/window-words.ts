/**
 * Nearly all the words that are regular for a short window, numbered in near-linear time.
 *
 * Exact ranking needs a table of long integers for every state and position. Instead, a state with k symbols
 * to go is given an interval of width weight(state)·scale(k), where the weights are the automaton's leading
 * eigenvector and the scale grows by its eigenvalue, both rounded down. So the intervals of the next symbols
 * always cover their parent's, and every index finds a word; and a whole word's interval is at most 1 wide,
 * so no two indices find the same.
 */
import { halfOf } from '../model/arrays.js';
import { fromSymbols, toSymbols } from '../radix.js';
import { type Automaton, type Enumeration, regularAutomaton, symbolCounts } from './automaton.js';

/** A weight, a scale and one symbol's 8 bits together fill a double's 53. */
const WEIGHT_BITS = 24;
const SCALE_BITS = 20;

/** The width that stands for 1. */
const UNIT_BITS = BigInt(WEIGHT_BITS + SCALE_BITS);

export interface WeightedAutomaton {
  q: number;
  automaton: Automaton;
  /** State s has entry s + 1, so that a refusal has the 0 in front. */
  weights: Float64Array;
  /** The words multiply by at least this with each symbol. */
  growth: number;
}

export function weighRegularWords(q: number, window: number): WeightedAutomaton {
  const automaton = regularAutomaton(window);
  const states = automaton.length / 2;
  const [lows, highs] = symbolCounts(q);
  const extend = (from: Float64Array, into: Float64Array): void => {
    let largest = 0;
    for (let s = 0; s < states; s++) {
      into[s + 1] = lows * from[automaton[2 * s] + 1] + highs * from[automaton[2 * s + 1] + 1];
      largest = Math.max(largest, into[s + 1]);
    }
    for (let s = 1; s <= states; s++) into[s] /= largest;
  };

  // Too few rounds would only lower the growth, which is measured on the rounded weights.
  let [vector, spare] = [new Float64Array(states + 1).fill(1, 1), new Float64Array(states + 1)];
  for (let round = 0; round < 100 + 2 * window; round++) {
    extend(vector, spare);
    [vector, spare] = [spare, vector];
  }
  const weights = vector.map((share) => Math.floor(share * 2 ** WEIGHT_BITS));
  let growth = q;
  for (let s = 0; s < states; s++) {
    const next = lows * weights[automaton[2 * s] + 1] + highs * weights[automaton[2 * s + 1] + 1];
    if (weights[s + 1] > 0) growth = Math.min(growth, next / weights[s + 1]);
  }
  // The margin outweighs the rounding of that division, and of each product with it.
  return { q, automaton, weights, growth: growth * (1 - 2 ** -48) };
}

export function windowWords({ q, automaton, weights, growth }: WeightedAutomaton, n: number): Enumeration {
  const half = halfOf(q);
  // The scale after symbol `at` is scales[at + 1], in units 2^shifts[at] times finer than the one before it.
  const scales = new Int32Array(n + 1).fill(2 ** SCALE_BITS);
  const shifts = new Uint8Array(n);
  let totalShift = 0;
  for (let at = n - 1; at >= 0; at--) {
    const grown = Math.floor(scales[at + 1] * growth);
    totalShift += shifts[at] = Math.max(0, 31 - SCALE_BITS - Math.clz32(grown));
    scales[at] = grown >> shifts[at];
  }
  const width = (at: number, state: number, bit: number): number =>
    weights[automaton[2 * state + bit] + 1] * scales[at + 1];
  const roundUp = (fine: bigint): bigint => -(-fine >> UNIT_BITS);

  return {
    size: roundUp(BigInt(weights[1] * scales[0]) << BigInt(totalShift)),
    wordAt(index) {
      const fine = index << UNIT_BITS;
      const bits = toSymbols(BigInt.asUintN(totalShift, fine), 2, totalShift);
      const word = new Uint8Array(n);
      let rest = Number(fine >> BigInt(totalShift));
      for (let at = 0, state = 0, read = 0; at < n; at++) {
        for (let i = 0; i < shifts[at]; i++) rest = 2 * rest + bits[read++];
        const allLow = half * width(at, state, 0);
        const bit = rest < allLow ? 0 : 1;
        rest -= bit * allLow;
        const each = width(at, state, bit);
        const part = Math.floor(rest / each);
        rest -= part * each;
        word[at] = bit * half + part;
        state = automaton[2 * state + bit];
      }
      return word;
    },
    indexOf(word) {
      const offsets = new Float64Array(n);
      for (let at = 0, state = 0; at < n; at++) {
        const bit = word[at] < half ? 0 : 1;
        offsets[at] = bit * half * width(at, state, 0) + (word[at] - bit * half) * width(at, state, bit);
        state = automaton[2 * state + bit];
        if (state < 0) return undefined;
      }
      const bits = new Uint8Array(totalShift);
      let carry = 0;
      for (let at = n - 1, write = totalShift; at >= 0; at--) {
        carry += offsets[at];
        for (let i = 0; i < shifts[at]; i++) {
          const halved = Math.floor(carry / 2);
          bits[--write] = carry - 2 * halved;
          carry = halved;
        }
      }
      return roundUp((BigInt(carry) << BigInt(totalShift)) + fromSymbols(bits, 2));
    },
  };
}
