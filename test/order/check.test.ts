import { expect, test } from 'vitest';
import { describeOrder, faultsOf } from '../../src/cli/support/order-text.js';
import { basesOf, batchOf, lettersOf, reverseComplement, sequencesOf } from '../../src/core/sequences.js';
import { checkOrder } from '../../src/order/check.js';
import { HeldOligos } from '../../src/order/held-oligos.js';
import { randomSequences } from '../formats/support.js';
import { oligosOf, randomBytes, readsOf, shuffled } from '../support/archives.js';

const archive = (primers, seed = 1, size = 2000, options = {}) =>
  oligosOf(randomBytes(size, seed), { primers, ...options });

async function check(oligos, qualities) {
  const held = new HeldOligos();
  for (let at = 0; at < oligos.length; at += 50) held.add(batchOf(oligos.slice(at, at + 50), qualities));
  const findings = await checkOrder(held);
  return { faults: faultsOf(findings), text: describeOrder(findings).join('\n') };
}

test('each pair that is printed is the one on its oligos, in whatever order they come', async () => {
  const own = `${randomSequences(1, 18)},${randomSequences(1, 25, 2)}`;
  const archives = [
    await archive('p2'),
    await archive('p77', 2),
    await archive(own, 3, 0, { code: 'dense', length: 200 }),
  ];
  const { faults, text } = await check(shuffled(archives.flat()));
  expect(faults).toEqual([]);
  expect(text).toContain('decode to 3 files');
  const counts = [
    ...text.matchAll(/for (\d+) oligos\):\n +forward +5'-(\w+)-3'\n +reverse +5'-(\w+)-3'/g),
  ].map(([, count, forward, reverse]) => {
    const tail = lettersOf(reverseComplement(basesOf(reverse)));
    const amplified = archives
      .flat()
      .map(lettersOf)
      .filter((o) => o.startsWith(forward) && o.endsWith(tail));
    expect(amplified).toHaveLength(Number(count));
    return amplified.length;
  });
  expect(counts).toEqual(archives.map(({ length }) => length));
  expect(text).toContain(`forward  5'-${own.split(',')[0]}-3'\n  reverse  5'-${own.split(',')[1]}-3'`);
});

test('oligos may be given as either strand', async () => {
  const oligos = (await archive('p2')).map((oligo, i) => (i % 2 ? reverseComplement(oligo) : oligo));
  expect((await check(oligos)).faults).toEqual([]);
});

test.each([
  'ACACGACGCTCTTCCGATCTAGTCAGTC,AGACGTGTGCTCTTCCGATCTTGACCAT',
  'ACACGACGCTCTTCCGATCTAGTCAGTCTGAACTGC,AGACGTGTGCTCTTCCGATCTTGACCATGCTAGTCAG',
])("primers with a sequencer's adapter are printed whole: %s", async (primers) => {
  const oligos = await archive(primers, 1, 500, { code: 'dense', length: 200 });
  const { faults, text } = await check(oligos.map((oligo, i) => (i % 4 ? oligo : reverseComplement(oligo))));
  expect(faults).toEqual([]);
  expect([...text.matchAll(/5'-(\w+)-3'/g)].map(([, primer]) => primer)).toEqual(primers.split(','));
});

const foreign = (count) => randomSequences(count, 120).map(basesOf);
const both = async (...archives) => (await Promise.all(archives)).flat();

test.each([
  ['no primers', () => archive(), /^the oligos have no primers, so they cannot be amplified/],
  ['some with no primers', () => both(archive('p1'), archive()), /^\d+ of the oligos have no primers/],
  ['two equal archives', () => both(archive('p2'), archive('p2', 2)), /archives share the primers p2/],
  ['a lesser archive', () => both(archive('p2'), archive('p2', 2, 5)), /archives share the primers p2/],
  ['two lengths', () => both(archive('p2'), archive('p2', 2, 50, { length: 200 })), /share the primers p2/],
  ['half an archive', async () => (await archive('p1')).slice(40), /p1 do not decode: 40 of .* missing/],
  ['a few rows lost', async () => (await archive('p1')).slice(2), /p1 decode, but 2 of .* missing/],
  ['foreign oligos', () => foreign(40), /^the oligos do not decode/],
  ['a control', () => both(archive('p1'), foreign(1)), /^1 of the oligos does not decode/],
  [
    'a row twice',
    async () => both(archive('p1'), (await archive('p1')).slice(0, 1)),
    /1 oligo that it already holds/,
  ],
  ['faultless reads', () => both(archive('p1'), archive('p1'), archive('p1')), /look like reads.*repeat/],
  ['reads with bursts', async () => readsOf(await archive('p1')), /look like reads.*errors/],
  [
    'nanopore reads',
    async () => readsOf(await archive('p1'), { channel: 'nanopore' }),
    /like reads.*lengths/,
  ],
])('an order is warned of for %s', async (_, make, fault) => {
  const { faults, text } = await check(await make());
  expect(faults).toEqual([expect.stringMatching(fault)]);
  expect(text).not.toContain('Checked');
});

test('qualities are a sign of reads', async () => {
  expect((await check(foreign(1), [new Uint8Array(120)])).faults[0]).toMatch(/like reads.*quality/);
});

test('oligos past the memory come back from disk, in order', () => {
  const oligos = foreign(5);
  const held = new HeldOligos(undefined, 250);
  for (const oligo of oligos) held.add(batchOf([oligo]));
  expect([...held].flatMap(sequencesOf)).toEqual(oligos);
  held.close();
  expect(held.batches[1]).not.toThrow();
  expect(held.batches[2]).toThrow('closed');
});
