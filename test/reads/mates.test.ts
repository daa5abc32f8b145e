import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { batchOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { areMates, isInterleaved, mergeMates } from '../../src/reads/mates.js';
import { parsePrimers } from '../../src/strand/primers.js';
import { eitherStrand, join, lettersIn, matesOf, noisy, oligoOf, times } from './primers/support.js';

const random = new Random(101);
const molecules = (count: number, length: number): Uint8Array[] =>
  times(count, () => oligoOf(parsePrimers('p1'), random.symbols(length - 40, 4)));
const merged = (reads: Uint8Array[]): string[] => lettersIn(mergeMates(batchOf(reads)));

describe('mergeMates', () => {
  test.each([60, 120, 149, 150, 152, 250, 285, 288])('gives back molecules of %i from 2 × 150', (length) => {
    const originals = molecules(50, length);
    expect(merged(originals.flatMap((molecule) => matesOf(molecule)))).toEqual(originals.map(lettersOf));
  });

  test('passes reads that do not overlap, and stays in step after them', () => {
    const [a, b] = molecules(2, 250);
    const apart = molecules(200, 300).flatMap((molecule) => matesOf(molecule));
    const odd = [new Uint8Array(0), new Uint8Array(150).fill(4), random.symbols(5000, 4)];
    expect(merged([...matesOf(a), ...apart, ...odd, ...matesOf(b), a])).toEqual(
      [a, ...apart, ...odd, b, a].map(lettersOf),
    );
  });

  test('takes the better base where the mates differ, and rates it lower', () => {
    const [molecule] = molecules(1, 250);
    const [r1, r2] = matesOf(molecule);
    const [q1, q2] = [new Uint8Array(150).fill(30), new Uint8Array(150).fill(25)];
    [r1[105], q1[105]] = [r1[105] ^ 1, 10];
    r2[105] ^= 1;
    r1[120] = 4;
    const result = mergeMates(batchOf([r1, r2], [q1, q2]));
    expect(lettersIn(result)).toEqual([lettersOf(molecule)]);
    expect([0, 105, 110, 120, 144, 249].map((at) => result.qualities![at])).toEqual([30, 15, 41, 25, 5, 25]);
  });

  test('mends a deletion or an insertion in one mate', () => {
    const originals = molecules(100, 250);
    const reads = originals.flatMap((molecule, i) => {
      const at = 112 + (i % 26);
      const changed =
        i % 4 < 2
          ? join(molecule.slice(0, at), molecule.slice(at + 1))
          : join(molecule.slice(0, at), random.symbols(1, 4), molecule.slice(at));
      const [first, second] = i % 2 ? [changed, molecule] : [molecule, changed];
      return i < 2 ? matesOf(molecule) : [matesOf(first)[0], matesOf(second)[1]];
    });
    expect(merged(reads)).toEqual(originals.map(lettersOf));
  });
});

describe('telling pairs from single reads', () => {
  const originals = molecules(100, 250);
  const pairs = originals.map((molecule) => matesOf(molecule).map((mate) => noisy(mate, 0.004, random)));
  const [r1, r2] = [0, 1].map((side) => pairs.map((pair) => pair[side]));

  test('interleaved pairs, even one pair, or with the first read lost', () => {
    expect(isInterleaved(batchOf(pairs.flat()))).toBe(true);
    expect(isInterleaved(batchOf(matesOf(originals[0])))).toBe(true);
    expect(isInterleaved(batchOf(pairs.flat().slice(1)))).toBe(true);
    expect(isInterleaved(batchOf(molecules(50, 100).flatMap((molecule) => matesOf(molecule))))).toBe(true);
  });

  test('single reads, even with copies of a strand side by side', () => {
    const runs = [2, 10].flatMap((copies) => [
      originals.flatMap((molecule) => times(copies, () => eitherStrand(molecule, random))),
      originals.flatMap((molecule) => times(copies, () => eitherStrand(molecule, random).slice(0, 150))),
    ]);
    const alternating = originals.flatMap((molecule) =>
      [molecule, reverseComplement(molecule)].map((read) => noisy(read, 0.02, random)),
    );
    for (const reads of [[], r1, alternating, ...runs]) expect(isInterleaved(batchOf(reads))).toBe(false);
  });

  test('mate files', () => {
    expect(areMates(batchOf(r1), batchOf(r2))).toBe(true);
    expect(areMates(batchOf(r2.slice(1)), batchOf(r1))).toBe(true);
    expect(areMates(batchOf(r1), batchOf(r1))).toBe(false);
    expect(areMates(batchOf(r1.slice(0, 50)), batchOf(r2.slice(50)))).toBe(false);
    expect(areMates(batchOf(r1), batchOf([]))).toBe(false);
  });
});
