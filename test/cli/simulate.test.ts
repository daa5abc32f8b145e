import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fasta, oligoFile, parse, randomSequences } from '../formats/support.js';
import { runCli, tempFolder } from '../support/cli.js';

const OLIGOS = randomSequences(50, 200);

test('by default each oligo gives one read less two bursts of 2, the same from any format', async () => {
  const { status, stdout, stderr } = runCli(['simulate'], { input: fasta(OLIGOS) });
  expect([status, stderr]).toEqual([
    0,
    'Simulated 50 reads of 50 oligos (0 unread), with two bursts of 2, seed 1.\n',
  ]);
  expect((await parse(stdout)).sequences.map(({ length }) => length)).toEqual(Array(50).fill(196));
  expect(runCli(['simulate', '-', '--seed', '1'], { input: oligoFile(OLIGOS) }).stdout).toEqual(stdout);
});

test('the burst size is that of the oligos, which inspect shows too', async () => {
  const input = runCli(['encode', '--burst', '3'], { input: 'hello' }).stdout;
  const { oligos, length } = JSON.parse(runCli(['inspect', '--json'], { input }).stdout.toString());
  expect(oligos).toMatchObject({ code: 'burst', burst: 3 });
  const { sequences } = await parse(runCli(['simulate'], { input }).stdout);
  expect(new Set(sequences.map((read) => read.length))).toEqual(new Set([length.max - 6]));
});

test('pairs stay together, under one name, in a compressed file', async () => {
  const file = join(tempFolder(), 'pairs.fastq.gz');
  const flags =
    '--channel illumina --paired --read-length 120 --error-rate 0 --coverage 2 --spread 0 --forward-only -q';
  expect(runCli(['simulate', ...flags.split(' '), '-o', file], { input: fasta(OLIGOS) })).toMatchObject({
    status: 0,
    stderr: '',
  });
  const { sequences, kind } = await parse(readFileSync(file));
  expect([sequences.length, kind?.compression]).toEqual([200, 'gzip']);
  for (let i = 0; i < 200; i += 2) {
    const mate = [...sequences[i + 1]]
      .map((base) => 'TGCA'['ACGT'.indexOf(base)])
      .reverse()
      .join('');
    expect(OLIGOS).toContain(sequences[i] + mate.slice(40));
  }
});

test.each([
  [['--dropout', '10'], fasta(OLIGOS), '--dropout must be a share from 0 to 1'],
  [['--deletions', '1%'], fasta(OLIGOS), '--deletions is for --channel nanopore'],
  [['absent.oligos'], '', 'cannot read absent.oligos'],
  [[], oligoFile(OLIGOS).subarray(0, 900), 'standard input, byte 8: the oligo file is cut short'],
  [[], '', 'there are no oligos'],
])('%j is exit 2', (args, input, message) => {
  const { status, stdout, stderr } = runCli(['simulate', ...args], { input });
  expect([status, stdout.length, stderr]).toEqual([2, 0, expect.stringContaining(message)]);
});
