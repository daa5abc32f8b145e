import { join, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { lettersOf, sequencesOf } from '../../src/core/sequences.js';
import { listInputs, listReads } from '../../src/io/input.js';
import { readRun } from '../../src/io/read-run.js';
import { bam, fasta, fastq, oligoFile, randomSequences, sheet } from '../formats/support.js';
import { folderOf } from './support.js';

const OLIGOS = randomSequences(900, 120);
const READS = randomSequences(60, 120, 2).map((read, i) => read.slice(i % 7));
const DESIGNS = {
  'design.fasta': fasta([...OLIGOS.slice(0, 50), ...randomSequences(700, 150)]),
  'list.txt': OLIGOS.join('\n'),
  'order.csv': sheet(OLIGOS),
  'photo.oligos': oligoFile(OLIGOS),
};
const binary = (text) => Buffer.from(text, 'latin1');
const ZSTD = binary('(\xb5\x2f\xfd\x04');

async function list(files, wants) {
  const folder = folderOf(files);
  const notes = [];
  const paths = await listInputs([folder], {
    wants,
    onNote: (note) => notes.push(note.replace(`${folder}: `, '')),
  });
  return { files: paths.map((path) => relative(folder, path)), notes };
}

describe('designs', () => {
  test('are read where no sequencer has been', async () => {
    const { files } = await list({
      ...DESIGNS,
      'primers.fa': fasta(['ACGTTGCATGCA']),
      done: '',
      'photo.xz': ZSTD,
    });
    expect(files).toEqual([...Object.keys(DESIGNS), 'primers.fa']);
  });

  test.each([
    ['fastq_pass/r.fastq.gz', gzipSync(fastq(READS))],
    ['calls.bam', bam(READS)],
    ['reads.fasta', fasta(READS)],
    ['r.fastq', ''],
    ['r.fastq.gz', gzipSync('')],
    ['cut.gz', gzipSync(fastq(READS)).subarray(0, 15)],
    ['calls.bam', bam([])],
  ])('are passed over beside %s, with a note: %#', async (name, content) => {
    expect(await list({ ...DESIGNS, [name]: content })).toEqual({
      files: [name],
      notes: [
        expect.stringMatching(
          /^passed over what looks like designs.*design.fasta, list.txt, order.csv and 1 more .*name it/,
        ),
      ],
    });
  });

  test.each([
    ['fastq_pass/', ''],
    ['final_summary_FAX1.txt', 'instrument=MN1\n'],
    ['pod5/a.pod5', binary('\x8bPOD\r\n\x1a\n')],
    ['r.fastq.zst', ZSTD],
    ['r.fastq', Buffer.alloc(4096)],
    ['s_I1_001.fastq', fastq(['ATTACTCG', 'ATTACTCG'])],
  ])('do not stand in for a run that left only %s', async (name, content) => {
    await expect(list({ ...DESIGNS, [name]: content })).rejects.toThrow(
      /holds no reads: .*designs do not stand in/,
    );
  });

  test('are what a folder gives to whoever wants them, and else its reads', async () => {
    const reads = { 'r.fastq': fastq(READS) };
    expect(await list({ ...DESIGNS, ...reads }, 'designs')).toEqual({
      files: Object.keys(DESIGNS),
      notes: [expect.stringMatching(/^passed over what looks like reads: r.fastq/)],
    });
    expect(await list(reads, 'designs')).toEqual({ files: ['r.fastq'], notes: [] });
  });

  test('are never taken for reads in silence', async () => {
    const told = expect.stringMatching(
      /looks like designs, so a success may not be a sequencer's: \S*order.csv$/,
    );
    const order = { 'order.csv': DESIGNS['order.csv'] };
    expect((await list({ ...order, 'run.zst': ZSTD }, 'reads')).notes).toContainEqual(told);

    const folder = folderOf({ ...order, 'r.fastq': fastq(READS), 's.fastq': fastq(READS) });
    const notesOn = async (pattern) => {
      const notes = [];
      await listInputs([join(folder, pattern)], { wants: 'reads', onNote: (note) => notes.push(note) });
      return notes;
    };
    expect(await notesOn('*')).toEqual([told]);
    expect(await notesOn('*.fastq')).toEqual([]);
    expect(await notesOn('order.csv')).toEqual([]);
  });

  test('are read when they are named', async () => {
    const folder = folderOf({ ...DESIGNS, 'r.fastq': fastq(READS) });
    const named = [join(folder, 'r.fastq'), join(folder, 'order.csv')];
    expect(await listInputs([folder, named[1]])).toEqual(named);
  });
});

test("BCL Convert's index reads and sample sheet are not reads", async () => {
  const index = gzipSync(fastq(randomSequences(60, 10)));
  expect(
    await list({
      's_S1_L001_I1_001.fastq.gz': index,
      's_S1_L001_I2_001.fastq.gz': index,
      's_S1_L001_R1_001.fastq.gz': gzipSync(fastq(['ACGTACGTAC', ...READS])),
      'Reports/SampleSheet.csv':
        '[Header],\r\nFileFormatVersion,2\r\n[BCLConvert_Settings],\r\nAdapterRead1,AGATCGGAAGAGCACACGTCTGAACTCCAGTCA\r\n',
    }),
  ).toEqual({
    files: ['s_S1_L001_R1_001.fastq.gz'],
    notes: [
      'skipped index reads: s_S1_L001_I1_001.fastq.gz, s_S1_L001_I2_001.fastq.gz',
      'skipped what is not reads: Reports/SampleSheet.csv',
    ],
  });
});

test('index reads that are named with the others are not read', async () => {
  const folder = folderOf({
    's_I1_001.fastq': fastq(['ATTACTCG']),
    's_R1_001.fastq': fastq(READS),
    'well_I1_R1_001.fastq': fastq(READS),
  });
  expect(await listReads([join(folder, '*.fastq')])).toEqual(
    ['s_R1_001.fastq', 'well_I1_R1_001.fastq'].map((name) => join(folder, name)),
  );
});

test('reads that are packed in another way are named, with how to unpack them', async () => {
  const { notes } = await list({
    'a.fastq': fastq(READS),
    'b.fastq.bz2': 'BZh91AY&SY',
    'c.fastq.xz': binary('\xfd7zXZ\0'),
    'd.fastq.zst': ZSTD,
    'e.fastq.zst': Buffer.concat([binary('P*M\x18\x04\0\0\0\n\0\0\0'), ZSTD]),
  });
  expect(notes).toEqual([
    expect.stringMatching(/bzip2: b.fastq.bz2; .*bzip2 -d FILE/),
    expect.stringMatching(/xz: c.fastq.xz; .*xz -d FILE/),
    expect.stringMatching(/zstd: d.fastq.zst, e.fastq.zst; .*zstd -d FILE/),
  ]);
});

describe('reads in both fastq_pass and bam_pass', () => {
  // The first read was sequenced three times.
  const all = [READS[0], READS[0], ...READS];
  const [early, late] = [all.slice(0, 30), all.slice(30)];
  const wholeFastq = { 'fastq_pass/r_0.fastq': fastq(early), 'fastq_pass/r_1.fastq': fastq(late) };
  const wholeBam = { 'bam_pass/r_0.bam': bam(early), 'bam_pass/r_1.bam': bam(late) };

  async function readsOf(paths) {
    const reads = [];
    for await (const batch of readRun(paths)) reads.push(...sequencesOf(batch).map(lettersOf));
    return reads.sort();
  }

  test.each([
    ['both are whole', { ...wholeFastq, ...wholeBam }],
    ['each lacks a file', { 'fastq_pass/r_0.fastq': fastq(early), 'bam_pass/r_1.bam': bam(late) }],
    [
      'a FASTQ file is short',
      { ...wholeFastq, ...wholeBam, 'fastq_pass/r_0.fastq': fastq(early.slice(0, 2)) },
    ],
    [
      'a BAM file is cut',
      { ...wholeFastq, ...wholeBam, 'bam_pass/r_1.bam': bam(late, 1000).subarray(0, 700) },
    ],
    [
      'one BAM file has them all, in another order',
      { ...wholeFastq, 'bam_pass/all.bam': bam(all.toReversed()) },
    ],
  ])('count once where %s', async (_, files) => {
    const folder = folderOf(files);
    expect(await readsOf([folder])).toEqual(all.toSorted());
    expect(await readsOf([join(folder, 'fastq_pass'), join(folder, 'bam_pass')])).toEqual(all.toSorted());
  });

  test('elsewhere, equal reads in two files all count', async () => {
    expect(await readsOf([folderOf({ 'a.fastq': fastq(early), 'b.bam': bam(early) })])).toHaveLength(60);
  });
});
