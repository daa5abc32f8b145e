import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fasta, fastq, oligoFile, parse, randomSequences } from '../formats/support.js';
import { runCli, runShell, tempFolder } from '../support/cli.js';

const [A, B] = randomSequences(2, 230);

test.each([
  [['fasta'], `>o1\n${A}\n>o2\n${B}\n`],
  [['twist'], `name,sequence\noligo_1,${A}\noligo_2,${B}\n`],
  [['idt', '--name', 'photo'], `Pool name,Sequence\nphoto_pool,${A}\nphoto_pool,${B}\n`],
  [['agilent'], `SequenceName,Sequence,Replication\noligo_1,${A},1\noligo_2,${B},1\n`],
])('export --to %s, and back', async (args, expected) => {
  const { status, stdout, stderr } = runCli(['export', '--to', ...args], { input: oligoFile([A, '', B]) });
  expect([status, stdout.toString()]).toEqual([0, expected]);
  expect(stderr).toMatch(
    /^(oligoburst: warning: the oligos do not decode.*\n)?Exported 2 oligos, 460 nt in all.\n$/,
  );
  expect((await parse(stdout)).sequences).toEqual([A, B]);
});

test.each([
  ['agilent', fasta([...Array(8000).fill(A), `${A}C`]), 'oligo 8001 has 231 nt, too long for Agilent'],
  ['twist', fasta(['A'.repeat(351)]), 'encode again with --length 300 or less'],
  ['twist', fastq(['A'.repeat(351)]), 'these look like reads'],
  ['idt', fasta(['A'.repeat(39)]), 'too short for IDT oPools (40 to 350 nt)'],
  ['twist', fasta([`N${A}`]), 'oligo 1 has a letter other than A, C, G or T at base 1'],
  ['fasta', oligoFile([A, B]).subarray(0, -3), 'cut short'],
  ['fasta', '', 'there are no oligos in standard input'],
])('a refusal writes nothing: %s %#', (to, input, message) => {
  const { status, stdout, stderr } = runCli(['export', '--to', to], { input });
  expect([status, stdout.length, stderr]).toEqual([2, 0, expect.stringContaining(message)]);
});

test.each([
  [['-o', 'order.csv'], 'too long'],
  [['-o', 'order.xlsx'], 'name it .csv'],
  [['-o', 'order.csv', '--name', '=1+1'], '--name must be a letter'],
])('a refusal leaves no file: %s', (args, message) => {
  const cwd = tempFolder();
  const { status, stderr } = runCli(['export', '--to', 'agilent', ...args], { input: fasta([A + B]), cwd });
  expect([status, readdirSync(cwd), stderr]).toEqual([2, [], expect.stringContaining(message)]);
});

test.each([[[]], [['export']]])('the examples in the help of %j order a pool that works', (command) => {
  const cwd = tempFolder();
  cpSync(new URL('../../samples/helix.png', import.meta.url), join(cwd, 'photo.jpg'));
  const examples = runCli([...command, '--help'])
    .stdout.toString()
    .split('Examples:\n')[1];
  const { status, stderr } = runShell(examples.split('\n').slice(0, 2).join(' && '), { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/Checked: .*\n.*\n {2}forward.*\n {2}reverse/)]);
  expect(stderr).not.toContain('warning');
});

test('a sheet that encode cannot write, and a length that Twist may not make, are warned of even if quiet', () => {
  const { status, stderr } = runShell(
    'oligoburst encode -q --preset idt -o a.csv && oligoburst export -q a.csv --to twist -o b.csv',
    { cwd: tempFolder(), input: 'hello' },
  );
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(
      /^.*warning: no order sheet was written: a.csv .*\n.*warning: .*350 nt are over the 300.*\n$/,
    ),
  ]);
});

test('a pool is not called a whole file', () => {
  const { stderr } = runShell(
    'printf "some text" > f; oligoburst encode f --pool 1/3 --preset nanopore -q | oligoburst export --to twist',
    { cwd: tempFolder() },
  );
  expect(stderr).toContain("decode to 1 of a file's 3 pools");
});
