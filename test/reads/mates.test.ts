import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import {
  basesOf,
  batchOf,
  lettersOf,
  reverseComplement,
  type SequenceBatch,
} from '../../src/core/sequences.js';
import { isInterleaved, slipBetween } from '../../src/reads/mates/evidence.js';
import { Neighbours } from '../../src/reads/mates/neighbours.js';
import { WaitingRoom } from '../../src/reads/mates/waiting-room.js';
import { parsePrimers } from '../../src/strand/primers.js';
import { eitherStrand, join, lettersIn, matesOf, noisy, oligoOf, times } from './primers/support.js';

const random = new Random(101);
const molecules = (count: number, length: number): Uint8Array[] =>
  times(count, () => oligoOf(parsePrimers('p1'), random.symbols(length - 40, 4)));
function mergeMates(batch: SequenceBatch): SequenceBatch {
  const neighbours = new Neighbours({ leastReads: Infinity });
  neighbours.push(batch);
  return neighbours.end()[0];
}
const merged = (reads: Uint8Array[]): string[] => lettersIn(mergeMates(batchOf(reads)));

describe('merging neighbours', () => {
  test.each([60, 120, 149, 150, 152, 250, 285, 288])('gives back molecules of %i from 2 × 150', (length) => {
    const originals = molecules(50, length);
    expect(merged(originals.flatMap((molecule) => matesOf(molecule)))).toEqual(originals.map(lettersOf));
  });

  test('passes reads that do not overlap, and stays in step after them', () => {
    const [before, after] = [molecules(100, 250), molecules(100, 250)];
    const apart = molecules(200, 300).flatMap((molecule) => matesOf(molecule));
    const odd = [new Uint8Array(0), new Uint8Array(150).fill(4), random.symbols(5000, 4)];
    const [first, last] = [before, after].map((group) => group.flatMap((molecule) => matesOf(molecule)));
    expect(merged([...first, ...apart, ...odd, ...last, before[0]])).toEqual(
      [...before, ...apart, ...odd, ...after, before[0]].map(lettersOf),
    );
  });

  test('cuts a very short molecule out of its adapters, but not out of other bases', () => {
    const originals = times(60, (i) => join(random.symbols(12 + (i % 10), 4), basesOf('TTCTTTCT')));
    const chance = originals
      .slice(0, 10)
      .flatMap((word) => [word, reverseComplement(word)].map((start) => join(start, random.symbols(120, 4))));
    expect(merged([...originals.flatMap((molecule) => matesOf(molecule)), ...chance])).toEqual(
      [...originals, ...chance].map(lettersOf),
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
    const names = Float64Array.from(reads, (_, i) => 4 * (i >> 1) + 1 + (i % 2));
    expect(lettersIn(mergeMates({ ...batchOf(reads), names }))).toEqual(originals.map(lettersOf));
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
    expect(slipBetween(batchOf(r1), batchOf(r2))).toBe(0);
    expect(slipBetween(batchOf(r2.slice(1)), batchOf(r1))).toBe(-1);
    expect(slipBetween(batchOf(r1), batchOf(r1))).toBeUndefined();
    expect(slipBetween(batchOf(r1.slice(0, 50)), batchOf(r2.slice(50)))).toBeUndefined();
    expect(slipBetween(batchOf(r1), batchOf([]))).toBeUndefined();
  });
});

test('a full waiting room lets the oldest reads go alone, and still pairs the rest', () => {
  const originals = molecules(100, 250);
  const room = new WaitingRoom(30 * 150);
  const outputs = [0, 1].flatMap((mate) =>
    times(10, (k) => {
      const reads = batchOf(originals.slice(10 * k, 10 * k + 10).map((molecule) => matesOf(molecule)[mate]));
      const names = Float64Array.from(times(10, (i) => 4 * (10 * k + i) + mate + 1));
      return [...room.push({ ...reads, names }, true)].flatMap(lettersIn);
    }).flat(),
  );
  const alone = originals.slice(0, 70).map((molecule) => matesOf(molecule).map(lettersOf));
  expect(outputs.slice(0, 70)).toEqual(alone.map(([first]) => first));
  expect([...outputs, ...[...room.release()].flatMap(lettersIn)].sort()).toEqual(
    [...alone.flat(), ...originals.slice(70).map(lettersOf)].sort(),
  );
});
