import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gzipSync } from 'node:zlib';
import { countOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { FastxWriter } from '../formats/fastx-writer.js';
import { matchPrimers } from '../reads/primers/census.js';
import { Classifier } from '../reads/primers/classify.js';
import { builtInPairs, type PrimerPair } from '../strand/primers.js';
import type { Span } from '../reads/primers/probe.js';

export interface DemuxOptions {
  /** The pools to look for, each of which gets a file even if it has no read. By default, any built-in pair. */
  pairs?: readonly PrimerPair[];
  gzip?: boolean;
}

export interface DemuxSummary {
  reads: number;
  /** How many of them were cut because they held oligos of several pools. */
  split: number;
  /** In the order of the pairs, and the unassigned reads last. */
  files: { name: string; reads: number }[];
}

const UNASSIGNED = 'unassigned';
const SAMPLE_READS = 1000;
/** For each pool. Less makes many small writes and gzip members. */
const BUFFERED_BYTES = 2 ** 17;

/** Sorts reads by their primers into new FASTQ files in `folder`, named after the pairs. */
export async function demultiplex(
  batches: AsyncIterable<SequenceBatch> | Iterable<SequenceBatch>,
  folder: string,
  { pairs: chosen, gzip = false }: DemuxOptions = {},
): Promise<DemuxSummary> {
  const pairs = chosen ? [...new Map(chosen.map((pair) => [pair.name, pair])).values()] : builtInPairs();
  const names = [...pairs.map(({ name }) => name.replace(',', '-')), UNASSIGNED];
  const files = names.map((name) => new PoolFile(folder, name, gzip));
  let classifier: Classifier | undefined;
  let reads = 0;
  let split = 0;
  for await (const batch of batches) {
    if (countOf(batch) === 0) continue;
    if (!classifier) {
      const sample = selectFrom(batch, [...Array(Math.min(SAMPLE_READS, countOf(batch))).keys()]);
      classifier = new Classifier(
        pairs.map((pair) => matchPrimers(pair, sample)),
        chosen !== undefined,
      );
    }
    const ranges = files.map((): number[] => []);
    const read: Span = { bases: batch.bases, start: 0, end: 0 };
    for (let index = 0; index < countOf(batch); index++) {
      read.start = batch.offsets[index];
      read.end = batch.offsets[index + 1];
      const { items, length } = classifier.classify(read);
      if (length === 0) ranges[pairs.length].push(read.start, read.end);
      if (length > 1) split++;
      for (let i = 0; i < length; i++) ranges[items[i].pool].push(items[i].start, items[i].end);
    }
    ranges.forEach((own, pool) => own.length > 0 && files[pool].add(gather(batch, own)));
    reads += countOf(batch);
  }
  const kept = files.filter((file, pool) => chosen || file.reads > 0 || pool === pairs.length);
  for (const file of kept) file.flush();
  return { reads, split, files: kept.map((file) => ({ name: file.name, reads: file.reads })) };
}

/** `ranges` holds a start and an end for each sequence to copy. */
function gather(batch: SequenceBatch, ranges: readonly number[]): SequenceBatch {
  const count = ranges.length / 2;
  const offsets = new Uint32Array(count + 1);
  for (let i = 0; i < count; i++) offsets[i + 1] = offsets[i] + ranges[2 * i + 1] - ranges[2 * i];
  const copy = (from: Uint8Array): Uint8Array => {
    const to = Buffer.allocUnsafe(offsets[count]);
    for (let i = 0; i < count; i++) to.set(from.subarray(ranges[2 * i], ranges[2 * i + 1]), offsets[i]);
    return to;
  };
  return { bases: copy(batch.bases), offsets, qualities: batch.qualities && copy(batch.qualities) };
}

/** A file that is open only while it is written to, so that many pools need no more descriptors than one. */
class PoolFile {
  readonly name: string;
  reads: number = 0;
  private readonly writer = new FastxWriter('fastq');
  private chunks: Buffer[] = [];
  private size: number = 0;
  private exists: boolean = false;

  constructor(
    private readonly folder: string,
    pool: string,
    private readonly gzip: boolean,
  ) {
    this.name = `${pool}.fastq${gzip ? '.gz' : ''}`;
  }

  add(batch: SequenceBatch): void {
    const text = this.writer.write(batch);
    this.reads += countOf(batch);
    this.chunks.push(text);
    this.size += text.length;
    if (this.size >= BUFFERED_BYTES) this.flush();
  }

  flush(): void {
    if (this.exists && this.size === 0) return;
    const text = Buffer.concat(this.chunks);
    // Reads have few repeats, so searching for them would cost much and gain little.
    const bytes = this.gzip ? gzipSync(text, { level: 1, strategy: constants.Z_RLE }) : text;
    writeFileSync(join(this.folder, this.name), bytes, { flag: this.exists ? 'a' : 'wx' });
    this.exists = true;
    this.chunks = [];
    this.size = 0;
  }
}
