import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { countOf } from '../../src/core/sequences.js';
import { listInputs, readSequences } from '../../src/io/input.js';
import { bam, fasta, fastq, randomSequences } from '../formats/support.js';
import { folderOf } from './support.js';

const READS = randomSequences(3, 100);
const POD5 = Buffer.from('\x8bPOD\r\n\x1a\n', 'latin1');

test("a run's folder gives its reads in natural order, by content, and one note", async () => {
  const folder = folderOf({
    'pass/run_10.fastq.gz': gzipSync(fastq(READS)),
    'pass/run_2.fastq.gz': gzipSync(fastq(READS)),
    'pass/run_3.fastq.gz': gzipSync(fastq(READS)).subarray(0, 15),
    'pass/run_4.fastq': '',
    'pass/._run_2.fastq.gz': fastq(READS),
    'calls.dat': bam(READS),
    'calls.dat.bai': 'BAI\x01\0\0\0\0',
    'notes.txt': fasta(READS.map((read, i) => read.slice(i))),
    'pod5/a.pod5': POD5,
    'report.md': '# Run\n\n> It went well\n\nCAT\n',
    'report.html': '<html>\n<body>ACGTACGTACGT</body>',
    'log.fastq': '@ 10:02 started\n@ 10:03 done\n',
    'SampleSheet.csv': 'Sample_ID,index\ns1,ACGTACGTAC\n',
    'sequencing_summary.txt': 'filename\tread_id\tchannel\na.pod5\tc146-fb1b\t196\n',
  });
  symlinkSync(folder, join(folder, 'loop'));
  const notes: string[] = [];
  const files = await listInputs([folder, join(folder, 'notes.txt')], { onNote: (note) => notes.push(note) });
  expect(files.map((file) => relative(folder, file))).toEqual([
    'calls.dat',
    'notes.txt',
    'pass/run_2.fastq.gz',
    'pass/run_3.fastq.gz',
    'pass/run_10.fastq.gz',
  ]);
  expect(notes).toEqual([expect.stringMatching(/skipped what is not reads: .* and 4 more$/)]);
});

test.each([
  [{ 'a.pod5': POD5, empty: '' }, /holds no reads: .*a.pod5 is a POD5 file.*dorado/],
  [{ 'run.log': 'started\n' }, /holds no reads: it has only run.log/],
  [{}, /holds no reads: it is empty/],
])('a folder without reads says why: %#', async (files, message) => {
  await expect(listInputs([folderOf(files)])).rejects.toThrow(message);
});

test('a broken link in a folder is told', async () => {
  const folder = folderOf({ 'a.fq': fastq(READS) });
  symlinkSync('gone', join(folder, 'b.fq'));
  const notes: string[] = [];
  expect(await listInputs([folder], { onNote: (note) => notes.push(note) })).toHaveLength(1);
  expect(notes).toEqual([expect.stringMatching(/cannot read .*b.fq: there is no such file/)]);
});

test('a missing file is named', async () => {
  await expect(listInputs(['absent.fq'])).rejects.toThrow(
    'cannot read absent.fq: there is no such file or folder',
  );
});

test('two files can be read in turn, in batches that can be handed to a thread', async () => {
  const texts = ['A', 'C'].map((letter) => fastq([letter.repeat(300)]).repeat(8000));
  const folder = folderOf({ r1: texts[0], r2: texts[1] });
  let bytes = 0;
  const readers = ['r1', 'r2'].map((name) =>
    readSequences(join(folder, name), { onBytes: (n) => (bytes += n) }),
  );
  let reads = 0;
  for (let open = true; open;) {
    for (const [base, { done, value }] of (
      await Promise.all(readers.map((reader) => reader.next()))
    ).entries()) {
      open = !done;
      if (done) continue;
      const batch = structuredClone(value, {
        transfer: [value.bases.buffer, value.offsets.buffer, value.qualities.buffer],
      });
      expect(batch.bases.every((found: number) => found === base)).toBe(true);
      reads += countOf(batch);
    }
  }
  expect([reads, bytes]).toEqual([16_000, 2 * texts[0].length]);
});

test('an abort stops the reading', async () => {
  const file = join(folderOf({ a: fastq(READS) }), 'a');
  await expect(readSequences(file, { signal: AbortSignal.abort() }).next()).rejects.toMatchObject({
    name: 'AbortError',
  });
});
