import { halfOf } from '../model/arrays.js';
import { type Automaton, type Enumeration, extendCounts, symbolCounts } from './automaton.js';

/**
 * A state is 3·seen + previous: `seen` has a bit for each of 00 and 11, and `previous` is the last u bit plus
 * 1.
 */
const PAIRS_SEEN: Automaton = Int32Array.from({ length: 24 }, (_, edge) => {
  const [seen, previous, bit] = [Math.floor(edge / 6), (edge >> 1) % 3, edge & 1];
  return 3 * (previous === bit + 1 ? seen | (1 << bit) : seen) + bit + 1;
});
const BOTH_SEEN = 9;

/**
 * The appendix's set Q of the blocks whose u bits hold both 00 and 11, or all the others, in lexicographic
 * order. Counting each prefix's completions stands in for the paper's look-up table, which has q^length
 * entries.
 */
export function blocks(q: number, length: number, kind: 'good' | 'bad'): Enumeration {
  const half = halfOf(q);
  const lows = BigInt(symbolCounts(q)[0]);
  const counts = [Array.from({ length: 12 }, (_, state) => BigInt(state >= BOTH_SEEN === (kind === 'good')))];
  while (counts.length <= length) counts.push(extendCounts(PAIRS_SEEN, q, counts[counts.length - 1]));
  const completions = (at: number, state: number, bit: number): bigint =>
    counts[length - 1 - at][PAIRS_SEEN[2 * state + bit]];

  return {
    size: counts[length][0],
    wordAt(index) {
      const block = new Uint8Array(length);
      for (let at = 0, state = 0; at < length; at++) {
        const allLow = lows * completions(at, state, 0);
        const bit = index < allLow ? 0 : 1;
        if (bit) index -= allLow;
        const each = completions(at, state, bit);
        block[at] = bit * half + Number(index / each);
        index %= each;
        state = PAIRS_SEEN[2 * state + bit];
      }
      return block;
    },
    indexOf(block) {
      let index = 0n;
      let state = 0;
      for (let at = 0; at < length; at++) {
        const bit = block[at] < half ? 0 : 1;
        if (bit) index += lows * completions(at, state, 0);
        index += BigInt(block[at] - bit * half) * completions(at, state, bit);
        state = PAIRS_SEEN[2 * state + bit];
      }
      return counts[0][state] ? index : undefined;
    },
  };
}
