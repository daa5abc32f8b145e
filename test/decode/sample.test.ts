import { expect, test } from 'vitest';
import { batchOf, lettersOf, sequencesOf } from '../../src/core/sequences.js';
import { FairSample } from '../../src/decode/sample.js';
import { LONGEST_SAMPLED } from '../../src/decode/tuning.js';
import { batchesOf, join, Lab } from './support.js';

const lab = new Lab();

function sampleOf(reads, size, batchSize) {
  const sample = new FairSample(size);
  for (const batch of batchesOf(reads, batchSize)) sample.add(batch);
  return sequencesOf(sample.take()).map(lettersOf);
}

test('a small run is taken whole, with its copies', () => {
  const reads = [...lab.copies(lab.junk(10, 50), 3), new Uint8Array(0), lab.dna(5)];
  expect(sampleOf(reads, 100).sort()).toEqual(reads.map(lettersOf).sort());
});

test('neither order nor batches change a sample, and a smaller one is the start of a larger', () => {
  const reads = lab.copies(lab.junk(150, 60), 20);
  const sample = sampleOf(reads, 200);
  expect(sample).toHaveLength(200);
  expect(sampleOf(lab.mix(reads), 200, 7)).toEqual(sample);
  expect(sampleOf(reads, 50)).toEqual(sample.slice(0, 50));
});

const [head, tail] = lab.junk(2, 20);

test.each([
  ['distinct reads', lab.junk(2000, 61)],
  ['copies of two reads', lab.copies(lab.junk(2, 61), 1000)],
  ['reads with the same flanks', lab.junk(2000, 21).map((insert) => join(head, insert, tail))],
])('%s that are a fifth of a run are a fifth of its sample, at its start or its end', (_name, own) => {
  const rest = lab.junk(8000, 60);
  for (const reads of [
    [...own, ...rest],
    [...rest, ...own],
  ]) {
    const count = sampleOf(reads, 1000).filter(({ length }) => length === 61).length;
    // Four standard deviations.
    expect(Math.abs(count - 200)).toBeLessThan(50);
  }
});

test('it can be taken, added to and taken again, and keeps its own copy of only so much of a read', () => {
  const reads = [lab.dna(3 * LONGEST_SAMPLED), ...lab.junk(500, 60)];
  const [sample, first] = [new FairSample(100), batchOf(reads.slice(0, 50))];
  sample.add(first);
  first.bases.fill(0);
  expect(sample.take().bases).toHaveLength(LONGEST_SAMPLED + 49 * 60);
  sample.add(batchOf(reads.slice(50)));
  expect(sequencesOf(sample.take()).map(lettersOf)).toEqual(sampleOf(reads, 100));
});
