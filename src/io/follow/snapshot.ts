// A file that grows is read again from its start, and the reads that it gave before are passed over. So nothing
// stays open or in memory between two looks, however many files a run has, and any format can be followed.
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../core/errors.js';
import { countOf, hashOf, type SequenceBatch, sliceOf } from '../../core/sequences.js';
import type { Format } from '../../formats/detect.js';
import { readSequences } from '../input.js';
import { NO_READS, Source } from '../source.js';

/** In these, a record that is cut short shows as damage. */
const CLOSED_RECORDS: readonly Format[] = ['fastq', 'bam', 'oligos'];

interface Progress {
  /** All that the file has been called. */
  paths: Set<string>;
  given: number;
}

/** How many reads each file has given. A file is known by its first read, as it may be renamed or compressed. */
export class Bookmarks {
  private readonly byFirstRead = new Map<string, Progress[]>();

  of(path: string, reads: SequenceBatch): Progress {
    const key = `${reads.names?.[0]} ${hashOf(reads.bases, 0, reads.offsets[1])}`;
    const alike = this.byFirstRead.get(key) ?? [];
    this.byFirstRead.set(key, alike);
    const progress = alike.find(({ paths }) => paths.has(path)) ??
      alike.find(({ paths }) => haveBecome([...paths], path)) ?? { paths: new Set(), given: 0 };
    if (progress.paths.size === 0) alike.push(progress);
    progress.paths.add(path);
    return progress;
  }
}

/** Whether a file that starts as another did is that one: moved, linked, copied or compressed. */
function haveBecome(earlier: readonly string[], path: string): boolean {
  const left = earlier.flatMap((other) => identityOf(other) ?? []);
  return left.length === 0 || left.includes(identityOf(path)!) || earlier.map(stemOf).includes(stemOf(path));
}

function stemOf(path: string): string {
  return basename(path).replace(/(\.[a-z]+)+$/i, '');
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino ? `${dev}:${ino}` : path;
  } catch {
    return undefined;
  }
}

/** How sure it is that a file will grow no more. */
export type Stage = 'growing' | 'resting' | 'final';

/** One look at a file: its new reads, without a last one that may be half written. */
export class Snapshot extends Source {
  /** They are not told at once, since a file that is being written looks cut short. */
  readonly warnings: string[] = [];
  failure?: InputError;
  holdsBack: boolean = false;
  hasNews: boolean = false;
  /** The milliseconds that went on reads which were given before. */
  wasted: number = 0;

  constructor(
    path: string,
    private readonly bookmarks: Bookmarks,
    private readonly stage: Stage,
    signal: AbortSignal | undefined,
  ) {
    super(path, { signal });
  }

  override async sample(): Promise<SequenceBatch> {
    try {
      return await super.sample();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return NO_READS;
    }
  }

  protected override async *open(): AsyncGenerator<SequenceBatch> {
    const started = performance.now();
    let progress: Progress | undefined;
    let seen = 0;
    for await (const batch of this.wholeReads()) {
      progress ??= this.bookmarks.of(this.path, batch);
      const known = Math.max(0, progress.given - seen);
      if (known > 0) this.wasted = performance.now() - started;
      this.position = seen + known;
      seen += countOf(batch);
      if (seen <= progress.given) continue;
      progress.given = seen;
      this.hasNews = true;
      yield known > 0 ? sliceOf(batch, known, countOf(batch)) : batch;
    }
  }

  private async *wholeReads(): AsyncGenerator<SequenceBatch> {
    let last: SequenceBatch | undefined;
    let showsCuts = false;
    try {
      for await (const batch of readSequences(this.path, {
        ...this.options,
        onWarning: (message) => this.warnings.push(message),
        onFormat: ({ format }) => (showsCuts = CLOSED_RECORDS.includes(format)),
      })) {
        if (last) yield last;
        last = batch;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.failure = error;
    }
    if (!last) return;
    const looksWhole = this.warnings.length === 0 && !this.failure && (showsCuts || this.stage === 'resting');
    this.holdsBack = !looksWhole && this.stage !== 'final';
    if (!this.holdsBack) yield last;
    else if (countOf(last) > 1) yield sliceOf(last, 0, countOf(last) - 1);
  }
}
