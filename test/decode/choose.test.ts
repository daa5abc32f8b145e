import { expect, test } from 'vitest';
import { choose } from '../../src/decode/choose.js';

const evidence = (name, reads, rest) => ({
  name,
  reads,
  isVerified: false,
  isNewer: false,
  addresses: 'p1',
  ...rest,
});
const verified = (name, reads, rest) => evidence(name, reads, { sha256: name, isVerified: true, ...rest });
/** Its manifest is read, and it lacks strands. */
const short = (name, reads, rest) => evidence(name, reads, { sha256: name, ...rest });
/** Only its strands show it. */
const unnamed = evidence;
const newer = (name, reads) => evidence(name, reads, { isNewer: true });

function verdictOn(archives, prospects) {
  const { kind, archive, archives: rivals, wanted } = choose(archives, prospects);
  const namesOf = (list) => list.map(({ name }) => name).join(' ');
  if (kind === 'wanting') return `${archive?.name ?? 'nothing'} waits for ${namesOf(wanted) || 'reads'}`;
  return kind === 'chosen' ? archive.name : `one of ${namesOf(rivals)}`;
}

const AS_A = { sha256: 'a' };
const APART = { addresses: 'p2' };

// The evidence; the verdict while there is work to do; and, if it differs, that when all is spent.
test.each([
  ['no archive', [], 'nothing waits for reads'],
  ['one that verified', [verified('a', 10)], 'a'],
  ['one that lacks strands', [short('a', 900)], 'a waits for a'],
  ['strands without a manifest', [unnamed('a', 900)], 'a waits for a'],
  ['a lesser one that verified', [verified('a', 900), verified('b', 100)], 'a'],
  ['a lesser one that lacks strands', [verified('a', 900), short('b', 100)], 'a'],
  [
    'a stray that verified beside a large one that has not',
    [short('a', 900), verified('b', 50)],
    'a waits for a',
  ],
  ['the same, with no manifest', [unnamed('a', 900), verified('b', 50)], 'a waits for a'],
  ['two alike that verified', [verified('a', 900), verified('b', 800, APART)], 'one of a b'],
  ['two alike and a stray', [verified('a', 900), verified('b', 800), verified('c', 9)], 'one of a b'],
  ['a rival that has not decoded', [verified('a', 900), short('b', 800)], 'a waits for b', 'a'],
  ['a larger rival that has not decoded', [short('a', 900), verified('b', 800, APART)], 'a waits for a'],
  ["two that take each other's places", [short('a', 900), short('b', 800)], 'a waits for a b', 'one of a b'],
  ['two with other primers, both short', [short('a', 900), short('b', 800, APART)], 'a waits for a b'],
  ['one file ordered twice', [verified('a', 900), verified('b', 800, AS_A)], 'a'],
  ['one file, whose lesser order verified', [short('a', 900), verified('b', 50, AS_A)], 'b'],
  ['one file, of which neither order has', [short('a', 900), short('b', 50, AS_A)], 'a waits for a b'],
  [
    'one file, whose orders outweigh another only together',
    [verified('a', 500), verified('b', 450, AS_A), verified('c', 250)],
    'a',
  ],
  ['a trace of a newer format', [verified('a', 900), newer('b', 50)], 'a'],
  ['nearly as much of a newer format', [verified('a', 900), newer('b', 800)], 'a'],
  ['a newer format and a stray', [newer('a', 900), verified('b', 50)], 'a'],
])('%s', (_name, archives, working, spent = working) => {
  for (const order of [archives, archives.toReversed()]) {
    expect(verdictOn(order, { isSpent: false, awaited: 0 })).toBe(working);
    expect(verdictOn(order, { isSpent: true, awaited: 0 })).toBe(spent);
  }
});

test('a verified archive waits while the reads that are not explained could be of a larger one', () => {
  expect(verdictOn([verified('a', 50)], { isSpent: true, awaited: 900 })).toBe('a waits for reads');
  expect(verdictOn([verified('a', 900)], { isSpent: true, awaited: 50 })).toBe('a');
});
