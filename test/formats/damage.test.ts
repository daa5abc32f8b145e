import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { parseChunks } from '../../src/formats/read.js';
import * as make from './support.js';

const { parse, forgive } = make;
const MANY = make.randomSequences(2000, 100);
const [A, B, C] = MANY;
const Q = 'I'.repeat(100);

function flipped(bytes: Buffer, at: number): Buffer {
  const copy = Buffer.from(bytes);
  copy[at] ^= 0x55;
  return copy;
}

describe('a broken record is an error, or a warning that costs no other read', () => {
  const around = (record: string): string => make.fastq([A]) + record + make.fastq([C]);
  const withN = `${B.slice(0, 9)}N${B.slice(10)}`;
  const withJunk = withN.replace('N', '?');
  test.each([
    [
      around(`@b\n${B}\n+\n${Q.slice(1)}\n`),
      'line 8: the quality has 99 characters for 100 bases',
      [A, B, C],
    ],
    [around(`@b\n${B}\n+\n${Q}I\n`), 'line 8: the quality has 101 characters for 100 bases', [A, B, C]],
    [around(`@b\n${B}\n+\n\0${Q.slice(1)}\n`), 'line 8: byte 0x00 is no quality character', [A, B, C]],
    [around(`@b\n${B}\n+\n`), 'line 8: the quality has 0 characters for 100 bases', [A, B, C]],
    [around(`@b\n${B}\n+c\n${Q}\n`), 'line 7: the "+" line names another read', [A, B, C]],
    [around(`@b\n${B}\n`), 'line 7: a new record starts before the "+" line', [A, B, C]],
    [around(`@b\n${B}\n${Q}\n`), 'line 7: "I" in column 1 is no base', [A, B, C]],
    [around(`${B}\n+\n${Q}\n`), 'line 5: a record should start here', [A, B, C]],
    [around(`b\n${B}\n+\n@${Q.slice(1)}\n`), 'line 5: a record should start here', [A, B, C]],
    [around(`@b\n${withJunk}\n+\n${Q}\n`), 'line 6: "?" in column 10 is no base', [A, withN, C]],
    [
      `${make.fastq([A])}@b\n${B}\n+\nIII`,
      'line 8: the file ends inside a record, after 3 of its 100',
      [A, B],
    ],
    [`>a\n${A}\n>b\n${withJunk}\n>c\n${C}`, 'line 4: "?" in column 10 is no base', [A, withN, C]],
    [`>a\n${A}\nlost title\n${B}\n>c\n${C}`, 'line 3: "l" in column 1 is no base', [A, B, C]],
    [`lost title\n${A}\n>b\n${B}`, 'line 1: a record should start here', [A, B]],
    [`\0\0\0\n>b\n${B}`, 'line 1: a record should start here', [B]],
    [`${A}\n${withJunk}\n${C}`, 'line 2: "?" at place 10 of the sequence is no base', [A, C]],
    [`${withJunk}\n${C}`, 'line 1: "?" at place 10', [C]],
    [`name,sequence\na,${A}\nb\nc,${C}`, 'line 3: the row ends before column 2', [A, C]],
    [`${make.sam([A])}r\t4\t*\n${make.samLine(C)}`, 'line 3: a SAM record has 11 fields', [A, C]],
    [make.sam([A]) + make.samLine(B, 4, 'II'), 'line 3: the quality has 2 characters for 100', [A, B]],
    [make.sam([A]) + make.samLine(B, NaN), 'line 3: the FLAG field is no number', [A, B]],
  ])('%#', async (text, message, kept) => {
    await expect(parse(text)).rejects.toThrow(`f, ${message}`);
    expect(await forgive(text)).toMatchObject({
      sequences: kept,
      warnings: [expect.stringContaining(message)],
    });
  });

  test('warnings are capped, and the rest counted', async () => {
    const { warnings, sequences } = await forgive(`@b\n${B}\n+\nII\n`.repeat(50));
    expect(sequences).toEqual(Array(50).fill(B));
    expect(warnings).toHaveLength(6);
    expect(warnings[5]).toBe('f: damaged in 50 places in all');
  });
});

describe('gzip', () => {
  const packed = gzipSync(make.fastq(MANY));

  test.each([3, 12, 500, 30_000, packed.length - 9, packed.length - 8, packed.length - 1])(
    'cut at byte %i, it gives all that came before',
    async (size) => {
      const cut = packed.subarray(0, size);
      await expect(parse(cut)).rejects.toThrow(/^f, (line|byte) \d+: the gzip data is cut short/);
      const text = gunzipSync(cut, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
      const whole = text.match(/^[ACGT]{100}$/gm) ?? [];
      const { sequences, warnings } = await forgive(cut);
      expect(sequences.filter(({ length }) => length === 100)).toEqual(whole);
      expect(warnings[0]).toContain(text ? `line ${text.split('\n').length}:` : 'cut short');
    },
  );

  test.each([
    ['a wrong checksum', flipped(packed, packed.length - 6), 'checksum is wrong'],
    ['something after it', Buffer.concat([packed, Buffer.from('oops')]), 'followed by something else'],
    ['no BGZF end', make.bgzf(make.fastq(MANY)).subarray(0, -28), 'end-of-file block is missing'],
  ])('%s is told, and costs nothing', async (_name, bytes, cause) => {
    await expect(parse(bytes)).rejects.toThrow(cause);
    expect(await forgive(bytes)).toMatchObject({
      sequences: MANY,
      warnings: [expect.stringContaining(cause)],
    });
  });

  test('a broken member costs only itself', async () => {
    const broken = gzipSync(make.fastq([A])).fill(0xff, 10, 20);
    const { sequences, warnings } = await forgive(Buffer.concat([packed, broken, packed]));
    expect(sequences).toEqual([...MANY, ...MANY]);
    expect(warnings).toEqual([expect.stringContaining('line 8001: the gzip data is corrupt')]);
  });

  test('a name and a comment in the header are passed over', async () => {
    const head = Buffer.from('\x1f\x8b\x08\x18\0\0\0\0\0\x03reads.fq\0note\0', 'latin1');
    expect((await parse(Buffer.concat([head, packed.subarray(10)]))).sequences).toEqual(MANY);
  });
});

describe('BAM', () => {
  const file = make.bam(MANY, 5000);

  test('a broken block costs only its reads', async () => {
    const broken = Buffer.from(file).fill(0, 30_000, 30_200);
    await expect(parse(broken)).rejects.toThrow(/f, byte \d+: the gzip data/);
    const found = new Set((await forgive(broken)).sequences);
    expect(MANY.filter((read) => !found.has(read)).length).toBeLessThan(60);
  });

  test('cut, it gives the reads before the cut', async () => {
    const { sequences, warnings } = await forgive(file.subarray(0, file.length >> 1));
    expect(sequences.length).toBeGreaterThan(970);
    expect(sequences).toEqual(MANY.slice(0, sequences.length));
    expect(warnings[0]).toContain('cut short');
  });

  test('a record of 4 GB is refused unread', async () => {
    const bytes = make.rawBam([make.bamRecord(A), make.bamRecord(B).fill(0xff, 0, 4), make.bamRecord(C)]);
    await expect(parse(bytes)).rejects.toThrow(
      'record 2: the BAM record claims a size over the limit of 64 MiB',
    );
    expect((await forgive(bytes)).sequences).toEqual([A, C]);
  });
});

describe('limits', () => {
  test.each([
    ['>a\n', 'A', 'line 2: the line is longer than the limit of 32 MiB'],
    ['', 'A', 'line 1: the line is longer than the limit of 32 MiB'],
    ['>a\n', `${A}\n`, 'line 1: the record is longer than the limit of 64 MiB'],
    ['', '\0', 'is not a sequence file'],
  ])('an endless input is refused: %#', async (start, repeated, message) => {
    function* endless(): Generator<Buffer> {
      yield Buffer.from(start);
      const chunk = Buffer.from(repeated.repeat(10_000));
      for (;;) yield chunk;
    }
    await expect(parseChunks(endless()).next()).rejects.toThrow(message);
  });

  test('reads before an overlong line are kept', async () => {
    const { sequences, warnings } = await forgive(make.fastq([A]) + '\0'.repeat(2 ** 25 + 1));
    expect(sequences).toEqual([A]);
    expect(warnings).toEqual([expect.stringMatching(/line 5: .* the rest of the file is left out/)]);
  });
});

test.each([
  ['\x8bPOD\r\n\x1a\n', /POD5.*dorado basecaller/],
  ['\x89HDF\r\n\x1a\n', /FAST5.*pod5 convert/],
  ['CRAM\x03\x01', /CRAM.*samtools fastq/],
  ['PK\x03\x04\x14\0reads.fastq', /zip.*unzip/],
  ['PK\x03\x04\x14\0[Content_Types].xml', /xlsx.*CSV/],
  ['BZh91AY&SY', /bzip2 -dc/],
  [`${'reads.fa'.padEnd(257, '\0')}ustar\0`, /tar -xf/],
  ['\xff\xd8\xff\xe0\0\x10JFIF\0', /not a sequence file/],
  ['Dear all,\nthe DATA are in, and a cat sat on them.\n', /not a sequence file/],
])('another kind of file gets advice: %#', async (content, advice) => {
  const bytes = Buffer.from(content, 'latin1');
  for (const file of [bytes, gzipSync(bytes)]) {
    await expect(forgive(file)).rejects.toThrow(advice);
    await expect(parse(file)).rejects.toBeInstanceOf(InputError);
  }
});
