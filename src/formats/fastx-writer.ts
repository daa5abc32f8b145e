import { countOf, type SequenceBatch } from '../core/sequences.js';
import { formatsKernel } from './kernel.js';

/** What FASTQ says of a base whose batch has no qualities. */
const UNSTATED_QUALITY = 30;
/** A name of up to 16 digits, and the marks and line ends around it. */
const RECORD_OVERHEAD = 28;

/** One line a sequence, numbered from 1 across batches. With `paired`, each two reads share a number. */
export class FastxWriter {
  private written = 0;

  constructor(
    private readonly format: 'fasta' | 'fastq',
    private readonly paired: boolean = false,
  ) {}

  write(batch: SequenceBatch): Buffer {
    const kernel = formatsKernel();
    const count = countOf(batch);
    const size = batch.bases.length;
    const qualities =
      this.format === 'fastq'
        ? kernel.put('qualities', batch.qualities ?? new Uint8Array(size).fill(UNSTATED_QUALITY))
        : 0;
    const bases = kernel.put('bases', batch.bases);
    const offsets = kernel.put('input', batch.offsets);
    const start = kernel.area('output', (qualities ? 2 : 1) * size + RECORD_OVERHEAD * count);
    const end = kernel.call.writeRecords(bases, qualities, offsets, count, this.written, this.paired, start);
    this.written += count;
    return Buffer.from(kernel.bytes.subarray(start, end >>> 0));
  }
}
