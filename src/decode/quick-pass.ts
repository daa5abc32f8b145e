import { batchOf, countOf, selectFrom, type SequenceBatch, sequencesOf } from '../core/sequences.js';
import { recognise } from '../inspect/identify.js';
import { readOligos } from './lone-jobs.js';
import type { OrderedQueue } from '../threads/runner.js';
import type { BatchStore } from './batch-store.js';
import { Harvest } from './harvest.js';
import { ReadSample } from './sample.js';
import type { Workspace } from './workspace.js';

/** The code is guessed from this many reads. */
const FIRST_READS = 400;
const SAMPLE_READS = 2000;

/**
 * Takes the reads as they come. It guesses the code from the first few, decodes each read that needs no search,
 * and keeps the rest. A wrong guess costs only time, as the rest are looked at afresh.
 */
export class QuickPass {
  reads = 0;
  primers?: string;
  harvest?: Harvest;
  readonly rest: BatchStore<SequenceBatch>;
  readonly sampleOfRest = new ReadSample(SAMPLE_READS);
  private first?: SequenceBatch[] = [];
  private readonly queue: OrderedQueue<ReturnType<typeof readOligos> & { reads: SequenceBatch }>;

  constructor(private readonly workspace: Workspace) {
    this.rest = workspace.store();
    this.queue = workspace.jobs.queue();
  }

  async push(batch: SequenceBatch): Promise<void> {
    this.reads += countOf(batch);
    if (!this.first) return this.decode(batch);
    this.first.push(batch);
    if (this.reads >= FIRST_READS) await this.start(this.first);
  }

  async end(): Promise<void> {
    if (this.first && this.reads > 0) await this.start(this.first);
    for await (const result of this.queue.drain()) this.take(result);
  }

  private async start(batches: SequenceBatch[]): Promise<void> {
    this.first = undefined;
    const guess = recognise(
      batches.length > 1 ? batchOf(batches.flatMap(sequencesOf)) : batches[0],
      this.workspace.options.primers,
    );
    this.primers = guess?.primers;
    this.harvest = guess && new Harvest(guess.layout, this.workspace.archive(guess.layout.packetBytes));
    for (const batch of batches) await this.decode(batch);
  }

  private async decode(reads: SequenceBatch): Promise<void> {
    if (!this.harvest) return this.keep(reads);
    const { jobs, options } = this.workspace;
    const job = { layout: this.harvest.layout, primers: this.primers, measure: options.thorough };
    const running = jobs.run(
      { name: 'readOligos', run: readOligos },
      { ...job, reads: { bases: reads.bases, offsets: reads.offsets } },
    );
    for await (const result of this.queue.add(running.then((output) => ({ ...output, reads }))))
      this.take(result);
  }

  private take({ found, refused, reads }: ReturnType<typeof readOligos> & { reads: SequenceBatch }): void {
    this.harvest!.add(found);
    if (refused.length > 0) this.keep(refused.length === countOf(reads) ? reads : selectFrom(reads, refused));
  }

  private keep({ bases, offsets, qualities }: SequenceBatch): void {
    this.rest.add({ bases, offsets, qualities });
    this.sampleOfRest.add({ bases, offsets });
  }
}
