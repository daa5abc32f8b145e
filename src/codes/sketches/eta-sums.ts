import { choose2, mod, sameItems } from '../arithmetic.js';
import { DecodeError } from '../errors.js';
import { insertBurst } from '../model/bursts.js';
import { firstIrregular } from '../regular/regularity.js';
import { noWordFits } from './sketch.js';

/** Up to this window the five sums alone tell apart regular words of a window or more: docs/proofs.md. */
const MAX_PLAIN_WINDOW = 11;

export function needsLocalPart(length: number, window: number): boolean {
  return window > MAX_PLAIN_WINDOW || length < window;
}

export function etaModuli(m: number): number[] {
  return [3, 3, 2 * m + 1, m * m, 4 * m + 1];
}

/**
 * The five sums of η (`lem_rtwodeletion`), reduced for words of length m: the ones, (R − 1)/2, Σ i·x_i, Σ
 * C(i,2)·x_i and Σ r_i. The rank r_i counts changes of value from a 0 before the word; R is that of a 1 after
 * it.
 */
export function etaSums(bits: Uint8Array, m: number = bits.length): number[] {
  const square = m * m;
  let ones = 0;
  let first = 0;
  let second = 0;
  let rank = 0;
  let ranks = 0;
  for (let i = 0; i < bits.length; i++) {
    const bit = bits[i];
    rank += bit ^ (rank & 1);
    ranks += rank;
    ones += bit;
    first += bit * (i + 1);
    second += bit * choose2(i + 1);
    if (second >= square) second -= square;
  }
  return [ones % 3, (rank >> 1) % 3, first % (2 * m + 1), second, ranks % (4 * m + 1)];
}

/** A plain array is far quicker to make than a typed one. */
const zeros = (length: number): number[] => new Array<number>(length).fill(0);

/**
 * Every word with these five sums of which `received` lacks two bits, in linear time.
 *
 * Each such word arises once if a new bit always differs from the old bit after it. The ones fix the pair of
 * new bits, and for each place of the first, Σ i·x_i fixes the place of the second. Σ C(i,2)·x_i and Σ r_i
 * then take constant time to check, and leave next to none to check in full. (The first alone leaves many in
 * a periodic word.)
 */
export function etaCandidates(received: Uint8Array, sums: readonly number[]): Uint8Array[] {
  const end = received.length;
  const m = end + 2;
  const moduli = etaModuli(m);
  const [newOnes, , firstGain, secondGain, rankGain] = etaSums(received, m).map((sum, i) =>
    mod(sums[i] - sum, moduli[i]),
  );

  // For each gap, the count of the ones after it and the sum of their positions.
  const ones = zeros(end + 1);
  const positions = zeros(end + 1);
  for (let gap = end - 1; gap >= 0; gap--) {
    ones[gap] = ones[gap + 1] + received[gap];
    positions[gap] = positions[gap + 1] + received[gap] * (gap + 1);
  }
  const fits = (bit: number, gap: number): boolean => gap === end || received[gap] !== bit;
  // What one new bit adds to Σ i·x_i. No two ways to add one bit agree in it: this is Levenshtein's decoder.
  const gainOf = (bit: number, gap: number): number => ones[gap] + bit * (gap + 1);
  const gapOfGain = zeros(m);
  for (let gap = 0; gap <= end; gap++) {
    for (let bit = 0; bit < 2; bit++) if (fits(bit, gap)) gapOfGain[gainOf(bit, gap)] = gap;
  }

  // A new bit adds its own rank to Σ r_i; if it splits a run, it also lifts each later rank by 2.
  const ranks = zeros(end + 1);
  for (let i = 0; i < end; i++) ranks[i + 1] = ranks[i] + (received[i] ^ (ranks[i] & 1));
  const rankGainOf = (bit: number, gap: number, laterBit: number, laterGap: number): number => {
    const splits = bit ^ (ranks[gap] & 1);
    const first = ranks[gap] + splits + 2 * splits * (end - gap);
    if (gap === laterGap) return first + ranks[gap] + splits + (bit ^ laterBit);
    const laterSplits = laterBit ^ (ranks[laterGap] & 1);
    return first + ranks[laterGap] + 2 * splits + laterSplits + 2 * laterSplits * (end - laterGap);
  };

  const found: Uint8Array[] = [];
  for (let bit = Math.max(0, newOnes - 1); bit <= Math.min(1, newOnes); bit++) {
    const laterBit = newOnes - bit;
    for (let gap = 0; gap <= end; gap++) {
      const rest = firstGain - gainOf(bit, gap) - laterBit;
      if (!fits(bit, gap) || rest < 0 || rest >= m) continue;
      const laterGap = gapOfGain[rest];
      if (laterGap < gap || !fits(laterBit, laterGap) || gainOf(laterBit, laterGap) !== rest) continue;
      const moved = positions[gap] + positions[laterGap] + ones[laterGap];
      if ((moved + bit * choose2(gap + 1) + laterBit * choose2(laterGap + 2)) % moduli[3] !== secondGain)
        continue;
      if (rankGainOf(bit, gap, laterBit, laterGap) !== rankGain) continue;
      const word = insertBurst(insertBurst(received, laterGap, [laterBit]), gap, [bit]);
      if (sameItems(etaSums(word), sums)) found.push(word);
    }
  }
  return found;
}

/** The one regular word with these sums, and the right local part, of which `received` lacks two bits. */
export function recoverRegular(
  received: Uint8Array,
  sums: readonly number[],
  window: number,
  hasLocalPart: (bits: Uint8Array) => boolean,
): Uint8Array {
  const words = etaCandidates(received, sums).filter(
    (bits) => firstIrregular(bits, 2, window) < 0 && hasLocalPart(bits),
  );
  if (words.length === 0) throw noWordFits(received, sums);
  if (words.length > 1)
    throw new DecodeError(`${words.length} regular words share this η`, { words, window });
  return words[0];
}
