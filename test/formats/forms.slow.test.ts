import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import * as make from './support.js';

const { parse } = make;
const [A, B] = make.randomSequences(5, 75);

test('a read of 3 million bases fits every format', async () => {
  const long = [A, A.repeat(40_000), B];
  const wrapped = make.fasta(long).replace(/[ACGT]{60}/g, '$&\n');
  for (const file of [
    wrapped,
    make.fastq(long),
    gzipSync(make.fastq(long)),
    make.sam(long),
    make.oligoFile(long),
  ]) {
    expect((await parse(file)).sequences.join() === long.join()).toBe(true);
  }
  const bam = make.bam([A, A.repeat(12_000), B]);
  expect((await parse(bam)).sequences.map(({ length }) => length)).toEqual([75, 900_000, 75]);
});
