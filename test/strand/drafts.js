// Ways to make a draft out of a strand.
import { reverseComplement } from '../../dist/core/sequences.js';

export const N = 4;
export const joined = (...parts) => Uint8Array.from(parts.flatMap((part) => [...part]));

/** Every known column is as sure as three good reads make it. */
export const draftOf = (bases) => ({ bases, leads: bases.map((base) => (base === N ? 0 : 24)) });

export const turned = ({ bases, leads }) => ({ bases: reverseComplement(bases), leads: leads.toReversed() });

export const flanked = (bases, before, after, random) =>
  joined(random.symbols(before, 4), bases, random.symbols(after, 4));

export const somePlaces = (count, length, random) =>
  random.shuffle([...Array(length).keys()]).slice(0, count);

export function withUnknown(bases, count, random) {
  const result = bases.slice();
  for (const at of somePlaces(count, bases.length, random)) result[at] = N;
  return result;
}

/** Makes some columns doubtful, and the first `wrong` of them wrong. */
export function withDoubts(bases, doubts, wrong, random) {
  const draft = draftOf(bases.slice());
  somePlaces(doubts, bases.length, random).forEach((at, i) => {
    draft.leads[at] = 1 + random.below(6);
    if (i < wrong) draft.bases[at] ^= 1 + random.below(3);
  });
  return draft;
}

/** Two mates joined by one N. They overlap if `gap` is negative. */
export function matesOf(bases, gap) {
  const end = (bases.length - gap) >> 1;
  return joined(bases.subarray(0, end), [N], bases.subarray(end + gap));
}
