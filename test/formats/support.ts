import { crc32, deflateRawSync } from 'node:zlib';
import { Random } from '../../src/core/random.js';
import { basesOf, batchOf, countOf, lettersOf, qualitiesAt, sequencesOf } from '../../src/core/sequences.js';
import { OligoFileWriter } from '../../src/formats/oligo-file-writer.js';
import { type FileKind, parseChunks, type ParseOptions } from '../../src/formats/read.js';

export interface Parsed {
  sequences: string[];
  qualities: (number[] | undefined)[];
  warnings: string[];
  kind?: FileKind;
}

export function* chunksOf(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  // One buffer for all chunks, as a file source may use.
  const buffer = new Uint8Array(Math.min(size, bytes.length));
  for (let at = 0; at < bytes.length; at += size) {
    const chunk = bytes.subarray(at, at + size);
    buffer.set(chunk);
    yield buffer.subarray(0, chunk.length);
  }
}

export async function parse(
  content: string | Uint8Array,
  { chunk = 50_000, ...options }: ParseOptions & { chunk?: number } = { strict: true },
): Promise<Parsed> {
  const parsed: Parsed = { sequences: [], qualities: [], warnings: [] };
  for await (const batch of parseChunks(chunksOf(Buffer.from(content), chunk), {
    name: 'f',
    onWarning: (message) => parsed.warnings.push(message),
    onFormat: (kind) => (parsed.kind = kind),
    ...options,
  })) {
    const letters = Buffer.from(batch.bases.map((base) => 'ACGTN'.charCodeAt(base))).toString();
    for (let i = 0; i < countOf(batch); i++) {
      parsed.sequences.push(letters.slice(batch.offsets[i], batch.offsets[i + 1]));
      parsed.qualities.push(i < 100 && batch.qualities ? [...qualitiesAt(batch, i)!] : undefined);
    }
  }
  return parsed;
}

export const forgive = (content: string | Uint8Array): Promise<Parsed> => parse(content, {});

export function randomSequences(count: number, length: number, seed = 1): string[] {
  const random = new Random(seed);
  const offsets = Uint32Array.from({ length: count + 1 }, (_, i) => i * length);
  return sequencesOf({ bases: random.symbols(count * length, 4), offsets }).map(lettersOf);
}

export const fasta = (sequences: string[]): string => sequences.map((s, i) => `>s${i}\n${s}\n`).join('');
export const fastq = (sequences: string[]): string =>
  sequences.map((s, i) => `@s${i}\n${s}\n+\n${'I'.repeat(s.length)}\n`).join('');
export const samLine = (sequence: string, flags = 4, quality = 'I'.repeat(sequence.length)): string =>
  `r\t${flags}\t*\t0\t0\t*\t*\t0\t0\t${sequence}\t${quality}\n`;
export const sam = (sequences: string[]): string =>
  `@HD\tVN:1.6\n${sequences.map((s) => samLine(s)).join('')}`;
export const sheet = (sequences: string[]): string =>
  `name,sequence\n${sequences.map((s, i) => `oligo_${i},${s}\n`).join('')}`;

export function oligoFile(sequences: string[]): Buffer {
  const writer = new OligoFileWriter();
  return Buffer.concat([writer.write(batchOf(sequences.map(basesOf))), writer.end()]);
}

export function bgzf(content: string | Uint8Array, blockSize = 60_000): Buffer {
  const bytes = Buffer.from(content);
  const block = (data: Buffer): Buffer => {
    const head = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');
    const packed = deflateRawSync(data);
    const tail = Buffer.alloc(8);
    head.writeUInt16LE(head.length + packed.length + tail.length - 1, 16);
    tail.writeUInt32LE(crc32(data));
    tail.writeUInt32LE(data.length, 4);
    return Buffer.concat([head, packed, tail]);
  };
  const blocks = [];
  for (let at = 0; at < bytes.length; at += blockSize) blocks.push(block(bytes.subarray(at, at + blockSize)));
  return Buffer.concat([...blocks, block(Buffer.alloc(0))]);
}

export function bamRecord(sequence: string, flags = 4, quality = 40): Buffer {
  const head = Buffer.alloc(38);
  const packed = Buffer.alloc(Math.ceil(sequence.length / 2));
  [...sequence].forEach(
    (letter, i) => (packed[i >> 1] |= '=ACMGRSVTWYHKDBN'.indexOf(letter) << (i % 2 ? 0 : 4)),
  );
  head.writeUInt32LE(34 + packed.length + sequence.length);
  for (const at of [4, 8, 24, 28]) head.writeInt32LE(-1, at);
  head[12] = 2;
  head.writeUInt16LE(flags, 18);
  head.writeUInt32LE(sequence.length, 20);
  head.write('r', 36);
  return Buffer.concat([head, packed, Buffer.alloc(sequence.length, quality)]);
}

/** Not yet compressed. */
export const rawBam = (records: Buffer[]): Buffer =>
  Buffer.concat([Buffer.from('BAM\x01\0\0\0\0\0\0\0\0'), ...records]);
export const bam = (sequences: string[], blockSize?: number): Buffer =>
  bgzf(rawBam(sequences.map((sequence) => bamRecord(sequence))), blockSize);
