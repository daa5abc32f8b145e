import type { SequenceBatch } from '../../core/sequences.js';
import type { DecodeStatus } from '../../decode/report.js';
import type { RunNotes } from '../support/report-file.js';
import type { Reporter } from '../support/reporter.js';
import { Throttle } from '../support/throttle.js';
import { counted, formatCount } from '../support/units.js';
import { ReadRate } from './read-rate.js';

const NO_READS_YET = 'Waiting for reads';
/** In milliseconds. A log gets fewer lines the longer the wait. */
const LOG_PAUSE = { least: 1000, most: 300_000 };
const PAGE_PAUSE = { least: 500, most: 5000 };

/** What someone sees who waits for a run: a line on the terminal or in the log, and the report so far. */
export class WaitingDisplay {
  private readonly rate = new ReadRate();
  private readonly log = new Throttle(LOG_PAUSE);
  private readonly page = new Throttle(PAGE_PAUSE);

  constructor(
    private readonly reporter: Reporter,
    private readonly notes: RunNotes,
    private readonly refreshReport?: () => Promise<void>,
  ) {}

  /** Passes the reads on, and notes where they come from and how fast. */
  async *watch(batches: AsyncIterable<SequenceBatch>): AsyncGenerator<SequenceBatch> {
    const sources = new Set<string>();
    this.tell(NO_READS_YET);
    for await (const batch of batches) {
      if (!sources.has(batch.source!)) this.notes.inputs = [...sources.add(batch.source!)];
      this.rate.add(batch.offsets.length - 1);
      yield batch;
    }
  }

  readonly show = (status: DecodeStatus): void => {
    if (!status.isVerified) this.tell(describeStatus(status, this.rate.perMinute), status);
  };

  async close(): Promise<void> {
    await Promise.all([this.log.close(), this.page.close()]);
  }

  private tell(line: string, status?: DecodeStatus): void {
    const { reporter, notes, refreshReport } = this;
    if (reporter.isLive) reporter.status(line);
    else this.log.run(() => reporter.note(line));
    if (!refreshReport) return;
    this.page.run(async () => {
      notes.waiting = { line, findings: status?.report() };
      // The last report is written in any case, and its failure is the one to tell.
      await refreshReport().catch(() => {});
    });
  }
}

export function describeStatus(
  { reads, strands, moreReads, isAmbiguous }: DecodeStatus,
  readsPerMinute: number | undefined,
): string {
  if (isAmbiguous)
    return `Several archives in ${counted(reads, 'read')}, none dominant: give --primers or --into`;
  if (strands.needed === undefined) return `No strand yet in ${counted(reads, 'read')}`;
  const found = `${formatCount(strands.found)} of ${counted(strands.needed, 'strand')} in ${counted(reads, 'read')}`;
  if (!moreReads) return found;
  const more = `${found}; about ${counted(roughly(moreReads), 'more read')}`;
  if (!readsPerMinute) return more;
  const minutes = moreReads / readsPerMinute;
  return `${more}, ${minutes < 1 ? 'under a minute' : counted(roughly(minutes), 'minute')}`;
}

function roughly(value: number): number {
  return Math.ceil(Number(value.toPrecision(2)));
}
