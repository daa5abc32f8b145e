import { setImmediate } from 'node:timers/promises';
import { InputError } from '../core/errors.js';
import { type SequenceBatch, sequencesOf } from '../core/sequences.js';
import { ByteReader, type Chunks, hasAt } from './byte-reader.js';
import { Damage, type DamageOptions } from './damage.js';
import { detectBinary, type Detected, detectText, type Format, GZIP_MAGIC } from './detect.js';
import { FastxParser } from './fastx.js';
import { describeForeign, type ForeignFormat, foreignFormatOf } from './foreign.js';
import { TableParser } from './table.js';
import { readText } from './text.js';
import { narrowText, wideEncodingOf } from './wide-text.js';

export interface FileKind {
  format: Format;
  compression?: 'gzip' | 'bgzf';
  /** UTF-16 or UTF-32, with its byte order. */
  encoding?: string;
}

export interface ParseOptions extends DamageOptions {
  /** What messages call the input. */
  name?: string;
  /** Also give the secondary and supplementary records of SAM and BAM, which repeat a read. */
  everyRecord?: boolean;
  /** Give each read as soon as it is there, not in large batches: for input that is still being written. */
  follow?: boolean;
  /** Called once, before the first batch. */
  onFormat?: (kind: FileKind) => void;
}

/** A file with its compression and text encoding taken off. */
interface Content extends Omit<FileKind, 'format'> {
  input: ByteReader;
  detected?: Detected;
  foreign?: ForeignFormat;
}

const HEAD_BYTES = 65_536;
const LONGEST_MAGIC = 20;
const MOST_GZIP_LAYERS = 3;

/** The sequences in the bytes of one file, whose format is told by its content. */
export async function* parseChunks(
  chunks: Chunks,
  options: ParseOptions = {},
): AsyncGenerator<SequenceBatch> {
  const damage = new Damage(options.name ?? 'the input', options);
  const layers = [new ByteReader(chunks, options.follow)];
  try {
    const { input, detected, foreign, ...wrapping } = await unwrap(layers, damage);
    if (foreign) throw new InputError(describeForeign(damage.file, foreign));
    if (detected) {
      options.onFormat?.({ format: detected.format, ...wrapping });
      for await (const batch of await batchesOf(input, detected, damage, options.everyRecord ?? false)) {
        yield batch;
        // Input that is all in memory would never let the host's other work run.
        await setImmediate();
      }
    } else if (damage.count === 0) {
      throw new InputError(
        `${damage.file} is not a sequence file: from line 1 on, it is none of FASTA, FASTQ, SAM, BAM, ` +
          'an oligo file, an order sheet or one sequence a line',
      );
    }
    damage.finish();
  } finally {
    await closeAll(layers);
  }
}

/** What the start of a file shows, for choosing among the files of a folder. */
export interface Glance {
  detected?: Detected;
  foreign?: ForeignFormat;
  /** True if its compression is broken. */
  damaged: boolean;
  /** Of the first sequences, if the file is FASTA, FASTQ or a plain list. */
  lengths: number[];
}

export async function glanceAt(chunks: Chunks): Promise<Glance> {
  const damage = new Damage('', {});
  const layers = [new ByteReader(chunks)];
  try {
    const { input, detected, foreign } = await unwrap(layers, damage);
    const glance: Glance = { detected, foreign, damaged: damage.count > 0, lengths: [] };
    if (!detected || !['fasta', 'fastq', 'lines'].includes(detected.format)) return glance;

    const head = input.bytes.subarray(0, HEAD_BYTES);
    for await (const batch of await batchesOf(new ByteReader([head]), detected, damage, false)) {
      for (const { length } of sequencesOf(batch)) glance.lengths.push(length);
    }
    // The head may end inside its last sequence.
    if (head.length === HEAD_BYTES && glance.lengths.length > 1) glance.lengths.pop();
    return glance;
  } finally {
    await closeAll(layers);
  }
}

/** Adds a reader to `layers` for each wrapping that it finds. */
async function unwrap(layers: ByteReader[], damage: Damage): Promise<Content> {
  const content: Content = { input: layers[0] };
  const open = async (chunks: Chunks): Promise<void> => {
    layers.push((content.input = new ByteReader(chunks, layers[0].isEager)));
    await fillHead(content.input);
  };
  const head = (): Buffer => content.input.bytes.subarray(0, HEAD_BYTES);

  await fillHead(content.input);
  while (hasAt(head(), GZIP_MAGIC.subarray(0, 2)) && layers.length <= MOST_GZIP_LAYERS) {
    content.compression = head()[3] === 4 && hasAt(head(), Buffer.from('BC'), 12) ? 'bgzf' : 'gzip';
    const { gunzip } = await import('./gzip.js');
    await open(gunzip(content.input, damage));
  }
  content.detected = detectBinary(head());
  content.foreign = content.detected ? undefined : foreignFormatOf(head());
  if (content.detected || content.foreign) return content;

  const wide = wideEncodingOf(head());
  if (wide) {
    content.encoding = wide.name;
    await open(narrowText(content.input, wide));
  }
  content.detected = detectText(head());
  return content;
}

/** An eager reader waits only until the format is beyond doubt. */
async function fillHead(input: ByteReader): Promise<void> {
  let size = input.isEager ? LONGEST_MAGIC : HEAD_BYTES;
  while ((await input.fill(size)) && input.available < HEAD_BYTES && !isTelling(input.bytes))
    size = input.available + 1;
}

function isTelling(head: Buffer): boolean {
  if (hasAt(head, GZIP_MAGIC) || detectBinary(head) || foreignFormatOf(head)) return true;
  const detected = detectText(head.subarray(0, head.lastIndexOf('\n') + 1));
  return detected !== undefined && !detected.doubtful;
}

async function batchesOf(
  input: ByteReader,
  { format, layout, titleLines = 0 }: Detected,
  damage: Damage,
  everyRecord: boolean,
): Promise<AsyncIterable<SequenceBatch>> {
  if (format === 'oligos') return (await import('./oligo-file-reader.js')).readOligoFile(input, damage);
  if (format === 'bam') return (await import('./bam.js')).readBam(input, damage, everyRecord);
  if (format === 'sam') {
    const { SamParser } = await import('./sam.js');
    return readText(input, new SamParser(damage, everyRecord), titleLines, damage);
  }
  return readText(
    input,
    layout ? new TableParser(layout, damage) : new FastxParser(damage),
    titleLines,
    damage,
  );
}

async function closeAll(layers: ByteReader[]): Promise<void> {
  for (const layer of layers.toReversed()) await layer.close();
}
