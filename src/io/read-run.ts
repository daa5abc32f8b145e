import { InputError } from '../core/errors.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { parseChunks } from '../formats/read.js';
import { InterleavedPairs, MateZipper, ReadQueue, SAMPLE_READS } from '../reads/mate-queues.js';
import { areMates, isInterleaved } from '../reads/mates.js';
import { CopyFilter, holdCopies } from './copies.js';
import { nameOf, readChunks, STANDARD_STREAM, statInput } from './files.js';
import { listInputs, type ListOptions, type ReadOptions, readSequences } from './input.js';

export type RunOptions = ListOptions & Pick<ReadOptions, 'onWarning' | 'onBytes' | 'signal'>;

const PEEK_BYTES = 2 ** 17;
/** After this many comparisons in vain, a file is compared only with the likeliest others. */
const MOST_MISSES = 500;

/**
 * The reads of a sequencing run, from files, folders or standard input. Illumina pairs come merged, whether
 * they are interleaved or in two files, which are matched by content. Damage is a warning, not an error.
 */
export async function* readRun(
  paths: readonly string[],
  options: RunOptions = {},
): AsyncGenerator<SequenceBatch> {
  const files = await listInputs(paths, options);
  const copies = holdCopies(files) ? new CopyFilter() : undefined;
  const all = files.map((path) => new Source(path, options));
  try {
    for await (const [source, mate] of withMates(all))
      for await (const batch of mate ? readMates(source, mate, options) : readAlone(source)) {
        const reads = copies?.newReads(source.path, batch) ?? batch;
        if (countOf(reads) > 0) yield reads;
      }
  } finally {
    await Promise.all(all.map((source) => source.close()));
  }
}

/** The files that `paths` stand for, alone or with their mates, so that a run can be shared out among jobs. */
export async function groupReads(paths: readonly string[], options: ListOptions = {}): Promise<string[][]> {
  const groups = [];
  for await (const sources of withMates(
    (await listInputs(paths, options)).map((path) => new Source(path, options)),
  )) {
    groups.push(sources.map(({ path }) => path));
  }
  return groups;
}

async function* withMates(sources: readonly Source[]): AsyncGenerator<Source[]> {
  const waiting = [...sources];
  let [misses, lastPlace] = [0, 0];
  for (let source = waiting.shift(); source; source = waiting.shift()) {
    // A mate comes next or, if all R1 files come first, right after the last one's.
    const places = new Set([0, Math.max(0, lastPlace - 1), ...(misses < MOST_MISSES ? waiting.keys() : [])]);
    let mates: Source[] = [];
    for (const place of waiting.length === 0 || isInterleaved(await source.sample()) ? [] : places) {
      if (place < waiting.length && areMates(await source.sample(), await waiting[place].sample())) {
        mates = waiting.splice((lastPlace = place), 1);
        break;
      }
      misses++;
    }
    yield [source, ...mates];
  }
}

async function* readAlone(source: Source): AsyncGenerator<SequenceBatch> {
  const pairs = new InterleavedPairs();
  for (let batch = await source.next(); batch; batch = await source.next()) yield* pairs.push(batch);
  yield* pairs.end();
}

async function* readMates(
  first: Source,
  second: Source,
  { onWarning }: RunOptions,
): AsyncGenerator<SequenceBatch> {
  const zipper = new MateZipper();
  do {
    await first.fill(zipper.queues[0], zipper.wanted);
    await second.fill(zipper.queues[1], zipper.wanted);
    const batch = zipper.zip();
    if (countOf(batch) > 0) yield batch;
  } while (zipper.queues.some((queue) => !queue.ended || queue.length > 0));

  if (first.count === second.count && zipper.slips === 0) return;
  onWarning?.(
    `${nameOf(first.path)} and ${nameOf(second.path)} are mates, but their ${first.count} and ` +
      `${second.count} reads do not all pair up; a read without its mate is used alone`,
  );
}

/** One input, whose first reads can be looked at before it is read. */
class Source {
  /** The reads given so far. */
  count: number = 0;
  private batches?: AsyncGenerator<SequenceBatch>;
  private head?: SequenceBatch;
  /** What was taken from a pipe for the sample, and cannot be read again. */
  private held?: SequenceBatch;

  constructor(
    readonly path: string,
    private readonly options: RunOptions,
  ) {}

  async sample(): Promise<SequenceBatch> {
    if (this.head) return this.head;
    const queue = new ReadQueue();
    if (this.path !== STANDARD_STREAM && (await statInput(this.path)).isFile()) await this.peek(queue);
    else {
      await this.fill(queue, SAMPLE_READS);
      this.count = 0;
      if (queue.length > 0) this.held = queue.reads;
    }
    return (this.head = firstOf(queue.reads, SAMPLE_READS));
  }

  async next(): Promise<SequenceBatch | undefined> {
    this.batches ??= readSequences(this.path, this.options);
    const batch: SequenceBatch | undefined = this.held ?? (await this.batches.next()).value;
    this.held = this.head = undefined;
    if (batch) this.count += countOf(batch);
    return batch;
  }

  async fill(queue: ReadQueue, wanted: number): Promise<void> {
    while (!queue.ended && queue.length < wanted) {
      const batch = await this.next();
      if (batch) queue.add(batch);
      else queue.ended = true;
    }
  }

  async close(): Promise<void> {
    await this.batches?.return(undefined);
  }

  /** Reads the start of a file and closes it. Any fault in it is reported when the file is read in full. */
  private async peek(queue: ReadQueue): Promise<void> {
    const chunks = readChunks(this.path, { chunkBytes: PEEK_BYTES, signal: this.options.signal });
    async function* firstChunk(): AsyncGenerator<Buffer> {
      for await (const chunk of chunks) return yield chunk;
    }
    try {
      for await (const batch of parseChunks(firstChunk())) {
        queue.add(batch);
        if (queue.length >= SAMPLE_READS) break;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
}

function firstOf({ bases, offsets, qualities }: SequenceBatch, most: number): SequenceBatch {
  const kept = offsets.slice(0, most + 1);
  const size = kept[kept.length - 1];
  return { bases: bases.slice(0, size), offsets: kept, qualities: qualities?.slice(0, size) };
}
