import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Random } from '../../../src/core/random.js';
import {
  basesOf,
  batchOf,
  lettersOf,
  reverseComplement,
  sequencesOf,
  type SequenceBatch,
} from '../../../src/core/sequences.js';
import type { PrimerPair } from '../../../src/strand/primers.js';

export const KITS = {
  9: { head: basesOf('AATGTACTTCGTTCAGTTACGTATTGCT'), tail: basesOf('GCAATACGTAACTGAACGAAGT') },
  14: { head: basesOf('CCTGTACTTCGTTCAGTTACGTATTGC'), tail: basesOf('AGCAATACGTAACTGAAC') },
};
export const TRUSEQ_R1 = basesOf('AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC');
export const TRUSEQ_R2 = basesOf('AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT');
export const NEXTERA = basesOf('CTGTCTCTTATACACATCTCCGAGCCCACGAGAC');

export const join = (...parts: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(parts));
export const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

export function oligoOf(pair: PrimerPair, strand: Uint8Array): Uint8Array {
  return join(pair.forward, strand, reverseComplement(pair.reverse));
}

export function eitherStrand(bases: Uint8Array, random: Random): Uint8Array {
  return random.below(2) ? bases : reverseComplement(bases);
}

/** Errors at `rate` a base: 40% substitutions, 35% deletions, 25% insertions. */
export function noisy(bases: Uint8Array, rate: number, random: Random): Uint8Array {
  const read: number[] = [];
  for (const base of bases) {
    const draw = random.next() / rate;
    if (draw < 0.4) read.push((base + 1 + random.below(3)) % 4);
    else if (draw < 0.65) read.push(random.below(4), base);
    else if (!(draw < 1)) read.push(base);
  }
  return Uint8Array.from(read);
}

/** A nanopore read of either strand: junk, an adapter that lost its start, the molecule, and the reverse. */
export function ligated(molecule: Uint8Array, rate: number, random: Random, kit: 9 | 14 = 9): Uint8Array {
  const { head, tail } = KITS[kit];
  const adapted = join(
    head.subarray(random.below(8)),
    molecule,
    tail.subarray(0, tail.length - random.below(8)),
  );
  return join(
    random.symbols(random.below(10), 4),
    noisy(adapted, rate, random),
    random.symbols(random.below(4), 4),
  );
}

/** Four lines a record. */
export function readFastq(path: string): SequenceBatch {
  const bytes = readFileSync(path);
  const lines = (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('latin1').trimEnd().split('\n');
  return batchOf(
    lines.filter((_, i) => i % 4 === 1).map(basesOf),
    lines.filter((_, i) => i % 4 === 3).map((line) => Buffer.from(line, 'latin1').map((code) => code - 33)),
  );
}

export function fastqOf(reads: readonly Uint8Array[]): string {
  return reads.map((read) => `@x\n${lettersOf(read)}\n+\n${'I'.repeat(read.length)}\n`).join('');
}

/** R1 and R2 of a molecule, each running on into its adapter if the molecule is short. */
export function matesOf(molecule: Uint8Array, length: number = 150): [Uint8Array, Uint8Array] {
  const dark = new Uint8Array(length).fill(2);
  return [
    join(molecule, TRUSEQ_R1, dark).slice(0, length),
    join(reverseComplement(molecule), TRUSEQ_R2, dark).slice(0, length),
  ];
}

export const lettersIn = (batch: SequenceBatch): string[] => sequencesOf(batch).map(lettersOf);
