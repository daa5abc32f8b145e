import { InputError } from '../core/errors.js';
import { countOf, type SequenceBatch, sliceOf } from '../core/sequences.js';
import { parseChunks } from '../formats/read.js';
import { SAMPLE_READS } from '../reads/mates/evidence.js';
import { nameOf, readChunks, STANDARD_STREAM, statInput } from './files.js';
import { type ReadOptions, readSequences } from './input.js';

const PEEK_BYTES = 2 ** 17;
export const NO_READS: SequenceBatch = { bases: new Uint8Array(0), offsets: new Uint32Array(1) };

/** One input, whose first reads can be looked at before it is read. */
export class Source {
  /** How many reads of the input come before the next batch. */
  position: number = 0;
  private batches?: AsyncGenerator<SequenceBatch>;
  private head?: SequenceBatch;
  /** What was taken from a pipe for the sample, and cannot be read again. */
  private held?: SequenceBatch;

  constructor(
    readonly path: string,
    protected readonly options: ReadOptions,
  ) {}

  async sample(): Promise<SequenceBatch> {
    if (this.head) return this.head;
    const isFile = this.path !== STANDARD_STREAM && (await statInput(this.path)).isFile();
    const first = (isFile ? await this.peek() : (this.held = await this.pull())) ?? NO_READS;
    return (this.head = sliceOf(first, 0, Math.min(countOf(first), SAMPLE_READS)));
  }

  async next(): Promise<SequenceBatch | undefined> {
    const batch = this.held ?? (await this.pull());
    this.held = this.head = undefined;
    if (!batch) return undefined;
    this.position += countOf(batch);
    return { ...batch, source: nameOf(this.path) };
  }

  async close(): Promise<void> {
    await this.batches?.return(undefined);
  }

  protected open(): AsyncGenerator<SequenceBatch> {
    return readSequences(this.path, this.options);
  }

  private async pull(): Promise<SequenceBatch | undefined> {
    return (await (this.batches ??= this.open()).next()).value;
  }

  /** Reads the start of a file and closes it. Any fault in it is reported when the file is read in full. */
  private async peek(): Promise<SequenceBatch | undefined> {
    const chunks = readChunks(this.path, { chunkBytes: PEEK_BYTES, signal: this.options.signal });
    async function* firstChunk(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) return yield chunk;
    }
    try {
      for await (const batch of parseChunks(firstChunk())) return batch;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
    return undefined;
  }
}
