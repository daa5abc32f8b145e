import { expect, test } from 'vitest';
import { batchOf } from '../../src/core/sequences.js';
import { OrderSheet } from '../../src/formats/order-sheet.js';
import { parse, randomSequences } from './support.js';

test.each([
  [20_000, { x_pool: 20_000 }],
  [20_001, { x_pool1: 10_001, x_pool2: 10_000 }],
  [60_000, { x_pool1: 20_000, x_pool2: 20_000, x_pool3: 20_000 }],
])('%i oligos go into equal IDT pools of at most 20,000', (count, expected) => {
  const oligos = Array(count).fill(new Uint8Array(40));
  const batches = [batchOf(oligos.slice(0, 7)), batchOf(oligos.slice(7))];
  const sheet = new OrderSheet('idt', 'x');
  for (const batch of batches) sheet.admit(batch);
  const pools = {};
  for (const [pool] of [...sheet.write(batches)].join('').matchAll(/^x\w+/gm))
    pools[pool] = (pools[pool] ?? 0) + 1;
  expect(pools).toEqual(expected);
});

const OLIGOS = randomSequences(60, 100);
const inGroups = (text, size = 3, gap = ' ') => text.match(new RegExp(`.{1,${size}}`, 'g')).join(gap);

const NOTATIONS = {
  triplets: (s) => inGroups(s),
  'tens, with no-break spaces': (s) => inGroups(s, 10, '\u00a0'),
  phosphate: (s) => `/5Phos/${s}`,
  'both ends modified, in triplets': (s) => `/5Phos/${s.slice(0, 2)} ${inGroups(s.slice(2))} /3AmMO/`,
  labels: (s) => `5'-${s}-3'`,
  'labels with primes and dashes': (s) => `5′–${s}–3′`,
  'all at once': (s) => `5’- /5Phos/${inGroups(s)} -3’`,
};

test.each(Object.keys(NOTATIONS))("a vendor's sheet is read with %s", async (notation) => {
  const cells = OLIGOS.map(NOTATIONS[notation]);
  const texts = [
    `Pool name,Sequence\n${cells.map((cell) => `a_pool,${cell}\n`).join('')}`,
    `No.\tSequence 5'-3'\tnt\r\n${cells.map((cell, i) => `${i}\t"${cell}"\t100\r\n`).join('')}`,
    cells.map((cell, i) => `oligo_${i};${cell}`).join('\n'),
    cells.join('\n'),
  ];
  for (const content of [...texts, Buffer.from(`\ufeff${texts[0]}`, 'utf16le')]) {
    expect((await parse(content)).sequences).toEqual(OLIGOS);
  }
});

test('a name made of bases is not joined to its sequence', async () => {
  expect((await parse(OLIGOS.map((s) => `CAT ${s} A\n`).join(''))).sequences).toEqual(OLIGOS);
});

test('a modified base inside a sequence is damage, at its place', async () => {
  await expect(parse(`name,sequence\na,${OLIGOS[0]}\nb,5'-ACG TAC /iMe-dC/ GTA-3'\n`)).rejects.toThrow(
    'line 3: "/" at place 7',
  );
});
