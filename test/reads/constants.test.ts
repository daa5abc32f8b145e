import { expect, test } from 'vitest';
import { batchOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { ConstantCutter, learnConstants } from '../../src/reads/constants.js';
import { join, Lab } from '../decode/support.js';

const lab = new Lab();
const strands = lab.junk(400, 150);
const [head, tail] = lab.junk(2, 30);
const flanked = (strand) => join(head, strand, tail);

function partsOf(read, sample) {
  const parts = [];
  // The read stands among others, as in a batch.
  const bases = join(head, read, tail);
  new ConstantCutter(learnConstants(batchOf(sample))).cut(bases, 30, 30 + read.length, (start, end) =>
    parts.push([start - 30, end - 30]),
  );
  return parts;
}

test.each([
  ['distinct strands', strands],
  ['a few strands that are read deeply', lab.copies(strands.slice(0, 10), 40)],
  ['no reads', []],
])('%s have nothing constant', (_name, sample) => {
  expect(learnConstants(batchOf(sample))).toBeUndefined();
});

test.each([0, 0.05])(
  'flanks that are learnt from reads with %f errors are cut off both strands',
  (errors) => {
    const sample = strands.map((strand) => lab.read(flanked(strand), errors));
    const read = flanked(lab.dna(150));
    for (const way of [read, reverseComplement(read)]) {
      const [[start, end], ...others] = partsOf(way, sample);
      expect(others).toEqual([]);
      expect(Math.max(Math.abs(start - 30), Math.abs(end - 180))).toBeLessThanOrEqual(errors > 0 ? 1 : 0);
    }
  },
);

const sample = strands.map(flanked);
const [a, b] = lab.junk(2, 150);

test.each([
  ['an error at its inner end', join(head.with(27, head[27] ^ 1), a), [[30, 180]]],
  ['an error in its middle', join(head.with(15, head[15] ^ 1), a), [[30, 180]]],
  ['only its last bases', join(head.subarray(16), a), [[14, 164]]],
  [
    'a strand on either side',
    join(a, head, b),
    [
      [0, 150],
      [180, 330],
    ],
  ],
  ['no strand', join(head, tail), []],
])('a constant is cut out whole if it has %s', (_name, read, parts) => {
  expect(partsOf(read, sample)).toEqual(parts);
});

test('one word of a constant in the middle of a strand is chance', () => {
  const word = head.subarray(9, 21);
  const read = join(a, Uint8Array.of(head[8] ^ 1), word, Uint8Array.of(head[21] ^ 1), b);
  expect(partsOf(read, sample)).toEqual([[0, read.length]]);
});

test('poly-G of any length is constant', () => {
  const withTail = (strand, length) => join(strand, new Uint8Array(length).fill(2));
  const read = withTail(a.with(149, 0), 100);
  const parts = partsOf(
    read,
    strands.map((strand) => withTail(strand, 20 + lab.below(40))),
  );
  expect(parts.map(([start, end]) => lettersOf(read.subarray(start, end)))).toEqual([
    lettersOf(a.with(149, 0)),
  ]);
});
