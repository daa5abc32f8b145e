import { halfOf } from '../model/arrays.js';

/** Reads u bits from state 0. Entry 2·state + bit is the next state, or −1 if the word is refused. */
export type Automaton = Int32Array;

/** Numbers from 0 to `size` − 1 as words, one to one. */
export interface Enumeration {
  readonly size: bigint;
  wordAt(index: bigint): Uint8Array;
  /** Undoes `wordAt`. Any other word gives undefined, or an index that `wordAt` does not map back to it. */
  indexOf(word: Uint8Array): bigint | undefined;
}

/** How many symbols have u = 0, and how many u = 1. */
export function symbolCounts(q: number): [number, number] {
  return [halfOf(q), q - halfOf(q)];
}

/** Accepts the words that are regular for `window`, with about window² states. */
export function regularAutomaton(window: number): Automaton {
  // The last bit (2 at the start), and the lengths of the longest endings without 00 and without 11.
  const states = [[2, 0, 0]];
  const known = new Int32Array(2 * window * window);
  const next: number[] = [];
  for (const [last, no00, no11] of states) {
    for (let bit = 0; bit < 2; bit++) {
      const low = bit === 0 && last === 0 ? 1 : no00 + 1;
      const high = bit === 1 && last === 1 ? 1 : no11 + 1;
      if (low >= window || high >= window) next.push(-1);
      else next.push((known[(low * window + high) * 2 + bit] ||= states.push([bit, low, high]) - 1));
    }
  }
  return Int32Array.from(next);
}

/** From each state's count of words of one length, those of the next length. */
export function extendCounts(automaton: Automaton, q: number, counts: readonly bigint[]): bigint[] {
  const [lows, highs] = symbolCounts(q).map(BigInt);
  const after = (edge: number): bigint => (automaton[edge] < 0 ? 0n : counts[automaton[edge]]);
  return counts.map((_, state) => lows * after(2 * state) + highs * after(2 * state + 1));
}
