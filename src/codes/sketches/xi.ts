import { choose2, mod, sameItems } from '../arithmetic.js';
import { checkParameters } from '../checks.js';
import { insertBurst } from '../model/bursts.js';
import { checkedSketch, noWordFits, type Sketch } from './sketch.js';

export function xiRadices(length: number): bigint[] {
  const n = BigInt(length);
  return [3n, 4n * n + 1n, 2n * n * (n + 1n) + 1n, (2n * (n + 1n) * n * (n - 1n)) / 3n + 1n];
}

/** (R − 1)/2, Σ r_i, Σ i·r_i and Σ C(i,2)·r_i, reduced. The ranks r_i and R are those of η. */
export function rankMoments(bits: Uint8Array, radices: readonly bigint[]): bigint[] {
  const firstModulus = Number(radices[2]);
  let rank = 0;
  let plain = 0;
  let first = 0;
  let second = 0;
  let secondOverflow = 0n;
  for (let i = 1; i <= bits.length; i++) {
    rank += bits[i - 1] ^ (rank & 1);
    plain += rank;
    first += i * rank;
    if (first >= firstModulus) first -= firstModulus;
    const sum = second + choose2(i) * rank;
    if (sum <= Number.MAX_SAFE_INTEGER) second = sum;
    else secondOverflow += BigInt(choose2(i)) * BigInt(rank);
  }
  return [BigInt(rank >> 1), BigInt(plain), BigInt(first), BigInt(second) + secondOverflow].map(
    (sum, i) => sum % radices[i],
  );
}

/** One way to add a bit to a word. */
interface Insertion {
  gap: number;
  bit: number;
  rank: number;
  /** What every later rank grows by: 2 if the bit splits a run, else 0. */
  lift: number;
  /** What Σ r_i and Σ i·r_i grow by. */
  plain: number;
  first: number;
}

/** Each longer word once, at the index of what it adds to Σ r_i; no two add the same. */
function insertionsByGain(bits: Uint8Array): (Insertion | undefined)[] {
  const end = bits.length;
  const table = new Array<Insertion | undefined>(2 * end + 2).fill(undefined);
  let laterRanks = 0;
  for (let i = 0, rank = 0; i < end; i++) laterRanks += rank += bits[i] ^ (rank & 1);
  for (let gap = 0, before = 0; gap <= end; gap++) {
    for (let bit = 0; bit < 2; bit++) {
      if (gap < end && bits[gap] === bit) continue;
      const rank = before + (bit ^ (before & 1));
      const lift = 2 * (rank - before);
      const plain = rank + lift * (end - gap);
      const first = (gap + 1) * rank + laterRanks + lift * (choose2(end + 2) - choose2(gap + 2));
      table[plain] = { gap, bit, rank, lift, plain, first };
    }
    if (gap < end) laterRanks -= before += bits[gap] ^ (before & 1);
  }
  return table;
}

/**
 * The word with these moments of which `received` lacks two bits, in linear time. For each place of the first
 * new bit, Σ r_i fixes the second; Σ i·r_i takes constant time to check, and leaves next to none to check in
 * full.
 */
export function undoTwoDeletions(received: Uint8Array, moments: readonly bigint[]): Uint8Array {
  const end = received.length;
  const radices = xiRadices(end + 2);
  const own = rankMoments(received, radices);
  const [plainGain, firstGain] = [1, 2].map((i) => mod(Number(moments[i] - own[i]), Number(radices[i])));
  const firstModulus = Number(radices[2]);

  const candidates: Uint8Array[] = [];
  const insertions = insertionsByGain(received);
  for (const one of insertions) {
    if (!one) continue;
    // Both bits in one gap: two equal ones, or at the end also two unequal ones.
    if (one.plain + one.rank === plainGain)
      candidates.push(insertBurst(received, one.gap, [one.bit, one.bit]));
    if (one.gap === end && 2 * one.rank + 1 === plainGain) {
      candidates.push(insertBurst(received, end, [one.bit, 1 - one.bit]));
    }
    const rest = plainGain - one.plain - one.lift;
    const other = rest >= 0 ? insertions[rest] : undefined;
    if (!other || other.gap <= one.gap) continue;
    if ((one.first + other.first + other.plain + one.lift * (end + 2)) % firstModulus !== firstGain) continue;
    candidates.push(insertBurst(insertBurst(received, other.gap, [other.bit]), one.gap, [one.bit]));
  }
  const word = candidates.find((bits) => sameItems(rankMoments(bits, radices), moments));
  if (!word) throw noWordFits(received, moments);
  return word;
}

/** ξ (`lem_twodeletion`): corrects two deletions in any binary word, with about 6 log n + 4 bits. */
export function xiSketch({ n }: { n: number }): Sketch {
  const parameters = { q: 2, b: 1, n };
  checkParameters(parameters);
  const radices = xiRadices(n);
  return checkedSketch(parameters, 2, {
    radices,
    of: (bits) => rankMoments(bits, radices),
    recover: undoTwoDeletions,
  });
}
