import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import * as make from './support.js';

const READS = make.randomSequences(6, 45);

/** For each parser, a sound file. */
export const SEEDS: Record<string, Buffer> = {
  fasta: Buffer.from(make.fasta(READS)),
  fastq: Buffer.from(make.fastq(READS)),
  sam: Buffer.from(make.sam(READS)),
  sheet: Buffer.from(make.sheet(READS).replace(/oligo_\d/g, '"$&"')),
  lines: Buffer.from(READS.join('\r\n')),
  utf16: Buffer.from(`\ufeff${make.fastq(READS)}`, 'utf16le'),
  gzip: Buffer.concat([gzipSync(make.fastq(READS)), gzipSync(make.fastq(READS))]),
  bam: make.bam(READS, 200),
  'unpacked bam': make.rawBam(READS.map((read) => make.bamRecord(read))),
  oligos: Buffer.concat([make.oligoFile(READS), make.oligoFile(['A', ...READS])]),
};

const TELLING_BYTES = Buffer.from('\n\r\t @>+,"*\0\xff\x7f\x80', 'latin1');

function mutate(bytes: Buffer, random: Random): Buffer {
  const at = random.below(bytes.length + 1);
  const size = 1 + random.below(random.below(2) ? 4 : 80);
  const from = random.below(bytes.length + 1);
  const [added, removed] = [
    [Buffer.from(random.symbols(size)), size],
    [Buffer.alloc(size, TELLING_BYTES[random.below(TELLING_BYTES.length)]), random.below(2) * size],
    [Buffer.of(bytes[at] ^ (1 << random.below(8))), 1],
    [bytes.subarray(from, from + size), 0],
    [Buffer.alloc(0), size],
    [Buffer.alloc(0), bytes.length],
  ][random.below(6)] as [Buffer, number];
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
}

async function outcome(parsing: Promise<make.Parsed>): Promise<make.Parsed | InputError> {
  return parsing.catch((error) => (error instanceof InputError ? error : Promise.reject(error)));
}

/** Only typed errors come out, no more bases than could be in the file, and the two modes agree on damage. */
export async function fuzz(sound: Buffer, rounds: number, seed: number): Promise<void> {
  const random = new Random(seed);
  for (let round = 0; round < rounds; round++) {
    let bytes = sound;
    for (let count = 1 + random.below(3); count > 0; count--) bytes = mutate(bytes, random);
    const strict = await outcome(make.parse(bytes));
    const forgiving = await outcome(make.parse(bytes, { chunk: 1 + random.below(500) }));
    const context = bytes.toString('hex');

    if (!(strict instanceof InputError)) expect(forgiving, context).toEqual(strict);
    else if (!(forgiving instanceof InputError)) expect(forgiving.warnings[0], context).toBe(strict.message);
    if (!(forgiving instanceof InputError)) {
      expect(forgiving.sequences.join(''), context).toMatch(/^[ACGTN]*$/);
      expect(forgiving.sequences.join('').length, context).toBeLessThanOrEqual(1032 * bytes.length);
    }
  }
}
