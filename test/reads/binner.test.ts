import { expect, test } from 'vitest';
import { batchOf, reverseComplement } from '../../src/core/sequences.js';
import { SEEDINGS } from '../../src/decode/tuning.js';
import { Binner, NO_BIN } from '../../src/reads/binner.js';
import { join, Lab } from '../decode/support.js';
import { withError } from '../strand/damage.js';

function labelsOf(reads, seeding = 'sparse', binner = new Binner(22)) {
  const batch = batchOf(reads);
  binner.open(SEEDINGS[seeding](reads.length, batch.bases.length / reads.length), batch.bases.length);
  return binner.assign(batch);
}

const binsIn = (labels) => new Set(labels.map((label) => label >> 1)).size;

// One pass never unites two bins, so it splits more strands than a round does: see decode/piling.test.ts.
test.each([
  ['sparse', 15, 8, 450],
  ['noisy', 45, 20, 900],
])('%s seeds bin and orient reads with %i errors in 300 bases', (seeding, errors, coverage, mostBins) => {
  const lab = new Lab();
  const strands = lab.junk(300, 300);
  const sources = lab.copies([...strands.keys()], coverage).map((strand) => [strand, lab.below(2)]);
  const reads = sources.map(([strand, turned]) => {
    let read = turned ? reverseComplement(strands[strand]) : strands[strand];
    for (let i = 0; i < errors; i++) read = withError(read, 1, lab.random);
    return read;
  });
  const labels = labelsOf(reads, seeding);
  const pairs = new Set(sources.map(([strand, turned], i) => `${strand} ${labels[i] ^ turned}`));
  // No bin holds two strands or two directions.
  expect(binsIn(labels)).toBe(pairs.size);
  expect(pairs.size).toBeLessThan(mostBins);
});

test('a chain of short overlaps ends in one bin', () => {
  const strands = new Lab().junk(50, 200);
  const reads = [0, 40, 80, 120].flatMap((from) => strands.map((strand) => strand.subarray(from, from + 80)));
  const labels = labelsOf(reads, 'overlaps');
  // By design, about one piece in a hundred overlaps another by chance.
  expect(binsIn(labels)).toBeGreaterThanOrEqual(47);
  expect([...labels]).toEqual([...labels].map((_, i) => labels[i % 50]));
});

test('a chimera does not unite the bins of its halves', () => {
  const [a, b] = new Lab().junk(2, 300);
  const labels = labelsOf([a, b, join(a.subarray(0, 150), b.subarray(150)), a, b]);
  expect(labels[0] >> 1).not.toBe(labels[1] >> 1);
  expect([labels[3], labels[4]]).toEqual([labels[0], labels[1]]);
});

test('once closed it founds no bin, and once opened again it has forgotten all', () => {
  const [a, b] = new Lab().junk(2, 300);
  const binner = new Binner(16);
  const [label] = labelsOf([a], 'sparse', binner);
  binner.close();
  expect([...binner.assign(batchOf([b, a, reverseComplement(a)]))]).toEqual([NO_BIN, label, label ^ 1]);
  labelsOf([b], 'sparse', binner);
  binner.close();
  expect([...binner.assign(batchOf([a]))]).toEqual([NO_BIN]);
});
