import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { runProgram, runShell, tempFolder } from '../support/cli.js';
import { fastq, oligoFile, parse, randomSequences } from './support.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const OLIGOS = randomSequences(700, 151);

function shell(script: string, input: string | Uint8Array, cwd?: string): Buffer {
  const { status, stdout, stderr } = runShell(script, { input, cwd });
  expect(status, stderr).toBe(0);
  return stdout;
}

test("the manual's Python program reads oligo files", () => {
  const manual = runShell('cat docs/format.md', { cwd: ROOT }).stdout.toString();
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'read.py'), /```python\n(import sys, zlib\n.*?)```/s.exec(manual)![1]);
  shell(`protoc --proto_path='${ROOT}/proto' --python_out=. oligos.proto`, '', cwd);

  const mixed = ['ACGTT', '', 'GGA'];
  const input = Buffer.concat([oligoFile(OLIGOS), oligoFile([]), oligoFile(mixed)]);
  // Debian's protobuf package is for Debian's own Python.
  const { stdout, stderr } = runProgram('/usr/bin/python3', ['read.py'], { input, cwd });
  expect(stdout.toString().trimEnd().split('\n'), stderr).toEqual([...OLIGOS, ...mixed]);
});

test('protoc decodes a frame', () => {
  const file = oligoFile(['ACGTT', 'GGA']);
  const text = shell(
    'protoc --decode=oligoburst.Frame proto/oligos.proto',
    file.subarray(9, 9 + file[8]),
    ROOT,
  );
  expect(text.toString()).toContain('count: 2\nlengths: 5\nlengths: 3\nbases: "\\033\\350"');
});

test.each(['bam', 'sam', 'bam,level=0'])("samtools' %s holds the reads that went in", async (format) => {
  const reads = fastq(OLIGOS).replace(/I{10}/g, '#5?@AI~!+J');
  const { sequences, qualities } = await parse(reads);
  expect(await parse(shell(`samtools import -0 - -O ${format}`, reads))).toMatchObject({
    sequences,
    qualities,
  });
});

test('seqkit counts simulated reads as inspect does', () => {
  const cwd = tempFolder();
  shell('oligoburst simulate --channel nanopore -o reads.fastq.gz', oligoFile(OLIGOS), cwd);
  const [, , , records, bases] = shell('seqkit stats -T reads.fastq.gz | tail -n 1', '', cwd)
    .toString()
    .split('\t');
  const found = JSON.parse(shell('oligoburst inspect --json reads.fastq.gz', '', cwd).toString());
  expect(found).toMatchObject({ records: Number(records), bases: Number(bases) });
});

test.each([
  'oligoburst encode --to fasta | seqkit seq -t dna --lower-case --reverse --complement | seqkit shuffle --line-width 37',
  'oligoburst encode | oligoburst simulate | samtools import -0 - -O bam',
  'oligoburst encode | oligoburst export --to twist | tr , ";" | iconv -t UTF-16',
])('%s | oligoburst decode', (script) => {
  const data = Buffer.from(new Random(1).symbols(20_000));
  const cwd = tempFolder();
  shell(`${script} | oligoburst decode -o back`, data, cwd);
  expect(readFileSync(join(cwd, 'back')).equals(data)).toBe(true);
});
