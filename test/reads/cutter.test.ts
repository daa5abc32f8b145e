import { expect, test } from 'vitest';
import { batchOf, lettersOf, reverseComplement, sequencesOf } from '../../src/core/sequences.js';
import { learnConstants } from '../../src/reads/constants.js';
import { cutReads } from '../../src/reads/cutter.js';
import { LONGEST_READ } from '../../src/reads/list-decoder.js';
import { errorsOf, primersOf, SHORTEST_PIECE, SOLE } from '../../src/reads/piles.js';
import { parsePrimers } from '../../src/strand/primers.js';
import { join, Lab } from '../decode/support.js';
import { oligoOf } from './primers/support.js';

const lab = new Lab();
const [a, b, c] = lab.junk(3, 160);
const primed = (name, strand) => oligoOf(parsePrimers(name), strand);

function cut(reads, flanks, { length } = { length: 160 }) {
  const pieces = cutReads(batchOf(reads), flanks, length);
  return sequencesOf(pieces)
    .map((bases, i) => ({
      letters: lettersOf(bases),
      read: pieces.numbers[i],
      pair: flanks.primers[primersOf(pieces.tags[i]) - 1],
      isTurned: pieces.turned[i] === 1,
      isSole: (pieces.tags[i] & SOLE) !== 0,
    }))
    .sort((one, other) => one.read - other.read);
}

const piece = (bases, read, rest) => ({
  letters: lettersOf(bases),
  read,
  isTurned: false,
  isSole: true,
  ...rest,
});

test.each([[['p1', 'p2']], [['p5', 'p2', 'p7', 'p1']]])(
  'with the pairs %j, each piece has its read, its primers and its direction',
  (primers) => {
    expect(cut([primed('p2', a), c, reverseComplement(primed('p1', b))], { primers })).toEqual([
      piece(a, 0, { pair: 'p2' }),
      piece(c, 1),
      piece(b, 2, { pair: 'p1', isTurned: true }),
    ]);
  },
);

test('reads with unwanted primers are left out, and those with none are not', () => {
  expect(cut([primed('p2', a), primed('p1', b), c], { primers: ['p1', 'p2'], unwanted: ['p2'] })).toEqual([
    piece(b, 1, { pair: 'p1' }),
    piece(c, 2),
  ]);
});

test('a read of two oligos gives two pieces, neither of which is all of it', () => {
  expect(cut([join(primed('p1', a), primed('p1', b))], { primers: ['p1'] })).toEqual(
    [a, b].map((strand) => piece(strand, 0, { pair: 'p1', isSole: false })),
  );
});

test('a read with oligos of two pairs gives both', () => {
  expect(cut([join(primed('p1', a), primed('p2', b))], { primers: ['p1', 'p2'] })).toEqual([
    piece(a, 0, { pair: 'p1', isSole: false }),
    piece(b, 0, { pair: 'p2', isSole: false }),
  ]);
});

test('a foldback between constant flanks gives its two copies', () => {
  const [head, tail] = lab.junk(2, 30);
  const constants = learnConstants(batchOf(lab.junk(300, 160).map((strand) => join(head, strand, tail))));
  expect(cut([join(head, a, reverseComplement(a), tail)], { primers: [], constants })).toEqual(
    [a, reverseComplement(a)].map((strand) => piece(strand, 0, { isSole: false })),
  );
});

test('what is too short to place is dropped', () => {
  const [short, enough] = [SHORTEST_PIECE - 1, SHORTEST_PIECE].map((length) => a.subarray(0, length));
  expect(cut([new Uint8Array(0), short, enough], { primers: [] })).toEqual([piece(enough, 2)]);
  expect(cut([], { primers: ['p1'] })).toEqual([]);
});

test('a chain of strands of a known length is cut into links that each hold one', () => {
  const strands = lab.junk(7, 160);
  const links = cut([join(...strands)], { primers: [] }).map(({ letters }) => letters);
  expect(links.map((link, i) => link.includes(lettersOf(strands[i])))).toEqual(strands.map(() => true));
});

test('until the length is known, every strand in a very long read is whole in some window', () => {
  const read = lab.dna(4 * LONGEST_READ);
  const windows = cut([read], { primers: [] }, {}).map(({ letters }) => letters);
  expect(Math.max(...windows.map(({ length }) => length))).toBeLessThanOrEqual(LONGEST_READ);
  for (let at = 0; at + 300 <= read.length; at += 97) {
    const strand = lettersOf(read.subarray(at, at + 300));
    expect(windows.some((window) => window.includes(strand))).toBe(true);
  }
});

test("a piece's tag has the errors that its qualities promise", () => {
  const qualities = [10, 40].map((quality) => new Uint8Array(160).fill(quality));
  expect([...cutReads(batchOf([a, b], qualities), { primers: [] }).tags].map(errorsOf)).toEqual([16, 0]);
});
