import { expect, test } from 'vitest';
import { reverseComplement } from '../../src/core/sequences.js';
import { StrandIndex } from '../../src/reads/strand-index.js';
import { join, Lab } from '../decode/support.js';

const lab = new Lab();
const strands = lab.junk(500, 300);

function indexOf(stride, mostEntries = 1 << 20) {
  const index = new StrandIndex(mostEntries);
  strands.forEach((strand, number) => index.isFull || index.add(number, strand, stride));
  return Object.assign((read) => index.find(read, 0, read.length), { index });
}

const find = indexOf(2);

test('every strand is found as the table grows, from either side, with flanks, and from any 40 bases', () => {
  for (const form of [
    (strand) => strand,
    reverseComplement,
    (strand) => join(lab.dna(400), strand, lab.dna(9)),
    (strand) => strand.subarray(lab.below(260)).subarray(0, 40),
  ])
    expect(strands.map((strand) => find(form(strand)))).toEqual([...strands.keys()]);
});

test.each([
  [2, 0.1, 0.99],
  [24, 0.03, 0.98],
])(
  'with a word every %i bases, reads with %f errors are placed, and none wrongly',
  (stride, errors, share) => {
    const place = indexOf(stride);
    const found = strands.map((strand) => place(lab.read(strand, errors)));
    expect(found.filter((number, i) => number !== i && number !== -1)).toEqual([]);
    expect(found.filter((number) => number >= 0).length / 500).toBeGreaterThanOrEqual(share);
  },
);

test('foreign reads, one word, no bases and N are placed nowhere', () => {
  const reads = [
    ...lab.junk(1000, 300),
    strands[0].subarray(0, 16),
    new Uint8Array(0),
    new Uint8Array(300).fill(4),
  ];
  expect(new Set(reads.map(find))).toEqual(new Set([-1]));
});

test('only the bases that it is given are looked at', () => {
  const bases = join(strands[1], lab.dna(300), strands[2]);
  expect([0, 300, 600].map((start) => find.index.find(bases, start, start + 300))).toEqual([1, -1, 2]);
});

test('a full index says so, and still knows what it took', () => {
  const small = indexOf(2, 1 << 12);
  expect([small.index.isFull, small(strands[0]), small(strands[499])]).toEqual([true, 0, -1]);
});
