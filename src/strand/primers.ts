import { OptionError } from '../core/errors.js';
import { basesOf, lettersOf, reverseComplement } from '../core/sequences.js';
import { PRIMER_TABLE } from './primer-table.js';

/** Both primers 5'→3', as ordered. An oligo is forward + strand + reverseComplement(reverse). */
export interface PrimerPair {
  /** `p1` to `p128`, or `FWD,REV` for a custom pair. */
  name: string;
  forward: Uint8Array;
  reverse: Uint8Array;
}

export const BUILT_IN_COUNT = PRIMER_TABLE.length;
export const BUILT_IN_LENGTH = 20;
export const SHORTEST_PRIMER = 10;
export const LONGEST_PRIMER = 60;

let builtIn: readonly PrimerPair[] | undefined;

/** `p1` first. */
export function builtInPairs(): readonly PrimerPair[] {
  return (builtIn ??= PRIMER_TABLE.map((letters, index) => pairFrom(letters, `p${index + 1}`)));
}

/** The pair of these primers, under its built-in name if it has one. */
export function pairOf(forward: Uint8Array, reverse: Uint8Array): PrimerPair {
  const letters = `${lettersOf(forward)},${lettersOf(reverse)}`;
  const index = PRIMER_TABLE.indexOf(letters);
  return { name: index < 0 ? letters : `p${index + 1}`, forward, reverse };
}

export function isBuiltIn(pair: PrimerPair): boolean {
  return !pair.name.includes(',');
}

/** The same oligos, read from the other strand. */
export function swapped(pair: PrimerPair): PrimerPair {
  return pairOf(pair.reverse, pair.forward);
}

/** What stands before and after the strand in an oligo. */
export function flanksOf(pair: PrimerPair): { head: Uint8Array; tail: Uint8Array } {
  return { head: pair.forward, tail: reverseComplement(pair.reverse) };
}

/** Reads a built-in name (`p7`, `P007`, `7`) or `FWD,REV`. */
export function parsePrimers(text: string): PrimerPair {
  const digits = /^p?(\d+)$/i.exec(text.trim())?.[1];
  if (digits !== undefined) {
    const letters = PRIMER_TABLE[Number(digits) - 1];
    if (letters) return pairFrom(letters, `p${Number(digits)}`);
    throw new OptionError(
      `there is no primer pair ${text.trim()}: the built-in ones are p1 to p${BUILT_IN_COUNT}`,
    );
  }
  const parts = text.split(',');
  if (parts.length !== 2) {
    throw new OptionError(
      `primers must be a name from p1 to p${BUILT_IN_COUNT} or two sequences as FWD,REV, not "${text}"`,
    );
  }
  return pairOf(parsePrimer(parts[0], 'forward'), parsePrimer(parts[1], 'reverse'));
}

function parsePrimer(text: string, role: string): Uint8Array {
  // Vendors print primers in groups of three.
  const letters = text.replace(/\s/g, '');
  const stray = /[^ACGT]/iu.exec(letters)?.[0];
  if (stray) throw new OptionError(`the ${role} primer holds "${stray}"; only A, C, G and T are allowed`);
  if (letters.length < SHORTEST_PRIMER || letters.length > LONGEST_PRIMER) {
    throw new OptionError(
      `the ${role} primer has ${letters.length} bases; it needs ${SHORTEST_PRIMER} to ${LONGEST_PRIMER}`,
    );
  }
  return basesOf(letters);
}

function pairFrom(letters: string, name: string): PrimerPair {
  // Not basesOf: the whole table is read at start-up. A, C, G and T are 65, 67, 71 and 84.
  const both = new Uint8Array(letters.length);
  for (let i = 0; i < both.length; i++)
    both[i] = ((letters.charCodeAt(i) >> 1) ^ (letters.charCodeAt(i) >> 2)) & 3;
  const comma = letters.indexOf(',');
  return { name, forward: both.slice(0, comma), reverse: both.slice(comma + 1) };
}
