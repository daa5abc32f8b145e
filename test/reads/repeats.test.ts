import { expect, test } from 'vitest';
import { lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { unfold } from '../../src/reads/repeats.js';
import { join, Lab, times } from '../decode/support.js';
import { noisy } from './primers/support.js';

const lab = new Lab();
const strand = lab.dna(200);

function copiesIn(read) {
  const spans = [];
  unfold(join(strand, read, strand), 200, 200 + read.length, (start, end) =>
    spans.push([start - 200, end - 200]),
  );
  return spans;
}

test('reads that repeat nothing stay whole, though they repeat the read before', () => {
  for (const read of [strand, strand, reverseComplement(strand), ...lab.junk(200, 600), lab.dna(5)])
    expect(copiesIn(read)).toEqual([[0, read.length]]);
});

test.each([
  ['a simple repeat', join(strand, ...times(30, () => Uint8Array.of(0, 1, 1)))],
  ['two runs of N', join(new Uint8Array(60).fill(4), strand, new Uint8Array(60).fill(4))],
])('%s is no second copy', (_name, read) => {
  expect(copiesIn(read)).toEqual([[0, read.length]]);
});

test.each([0, 70, 199])(
  'each whole copy in a concatemer that starts at base %i is whole in a piece',
  (start) => {
    const read = join(...times(6, () => strand)).subarray(start, -50);
    const spans = copiesIn(read);
    for (let from = (200 - start) % 200; from + 200 <= read.length; from += 200)
      expect(spans.some(([first, end]) => first <= from && from + 200 <= end)).toBe(true);
    expect(Math.max(...spans.map(([first, end]) => end - first))).toBeLessThanOrEqual(400);
  },
);

test('a foldback is cut at its fold: exactly, or with 5% errors nearly', () => {
  const folded = join(strand, reverseComplement(strand));
  expect(copiesIn(folded)).toEqual([
    [0, 200],
    [200, 400],
  ]);
  const isNear = times(100, () => {
    const [out, back] = [strand, reverseComplement(strand)].map((half) => noisy(half, 0.05, lab.random));
    const spans = copiesIn(join(out, back));
    return spans.length === 2 && Math.abs(spans[0][1] - out.length) <= 6;
  });
  expect(isNear.filter(Boolean).length).toBeGreaterThanOrEqual(90);
});

test('two mates in one record are parted', () => {
  const mates = [strand, reverseComplement(strand)].map((end) => end.subarray(0, 150));
  const read = join(...mates);
  const parts = copiesIn(read).map(([start, end]) => lettersOf(read.subarray(start, end)));
  expect(parts).toHaveLength(2);
  // Chance may carry the overlap on for a base or two.
  parts.forEach((part, i) => expect(part).toContain(lettersOf(mates[i].subarray(3, -3))));
});
