// What users may ask of every oligo, besides the run limit.
import { OptionError } from '../core/errors.js';

export interface SequenceRules {
  /** The least and the most G and C, in percent. */
  gc: readonly [number, number];
  /** Motifs in IUPAC letters, kept out of both strands. */
  avoid: readonly string[];
}

export const DEFAULT_RULES: SequenceRules = { gc: [40, 60], avoid: [] };

const LONGEST_MOTIF = 32;
/** The letter at index i stands for the bases whose bits are set in i: A = 1, C = 2, G = 4, T = 8. */
const IUPAC = ' ACMGRSVTWYHKDBN';

function setsOf(motif: string): number[] {
  const sets = [...motif.toUpperCase().replaceAll('U', 'T')].map((letter) => IUPAC.indexOf(letter));
  if (sets.some((set) => set < 1))
    throw new OptionError(`the motif "${motif}" has a letter that is not an IUPAC base`);
  if (sets.length < 1 || sets.length > LONGEST_MOTIF) {
    throw new OptionError(`the motif "${motif}" has ${sets.length} bases; it needs 1 to ${LONGEST_MOTIF}`);
  }
  return sets;
}

function bothStrandsOf(motif: string): number[][] {
  const sets = setsOf(motif);
  const other = sets
    .map((set) => ((set & 1) << 3) | ((set & 2) << 1) | ((set & 4) >> 1) | (set >> 3))
    .reverse();
  return String(sets) === String(other) ? [sets] : [sets, other];
}

export function holdsMotif(bases: Uint8Array, motif: string): boolean {
  return bothStrandsOf(motif).some((sets) =>
    bases.some(
      (_, at) => at + sets.length <= bases.length && sets.every((set, i) => set & (1 << bases[at + i])),
    ),
  );
}

/** Packs motifs side by side into the words of the kernel's shift-and search: six masks a word. */
export function motifMasks(motifs: readonly string[]): Uint32Array {
  const masks: number[] = [];
  let used = LONGEST_MOTIF;
  for (const sets of motifs.flatMap(bothStrandsOf)) {
    if (used + sets.length > LONGEST_MOTIF) {
      masks.push(0, 0, 0, 0, 0, 0);
      used = 0;
    }
    const word = masks.length - 6;
    masks[word + 4] |= 1 << used;
    for (const set of sets) {
      for (let base = 0; base < 4; base++) masks[word + base] |= ((set >> base) & 1) << used;
      used++;
    }
    masks[word + 5] |= 1 << (used - 1);
  }
  return Uint32Array.from(masks);
}
