// The cheapest ways to explain a read, which every read meets as it comes. The rest go to the backlog.
import { countOf } from '../core/sequences.js';
import { type DecodedReads, Outcome } from '../strand/strand-code.js';
import type { OrderedQueue } from '../threads/runner.js';
import { type Arrival, Backlog, partOf } from './backlog.js';
import type { Guesses } from './guesses.js';
import type { KnownStrands } from './known-strands.js';
import type { Ledger } from './ledger/ledger.js';
import { wayOf } from './resolvers/facts.js';
import { type Reading, readOligos } from './resolvers/lone-jobs.js';
import { MOST_READINGS } from './tuning.js';
import type { Workspace } from './workspace.js';

export class Intake {
  backlog: Backlog;
  /** Once an archive has verified, a long read too is done with if it is all of known strands. */
  isSkimming = false;
  private readonly queue: OrderedQueue<{ arrival: Arrival; readings: Reading[]; results: DecodedReads[] }>;

  constructor(
    private readonly workspace: Workspace,
    private readonly ledger: Ledger,
    private readonly known: KnownStrands,
    private readonly guesses: Guesses,
  ) {
    this.backlog = new Backlog(workspace);
    this.queue = workspace.jobs.queue();
  }

  async take(whole: Arrival, mostReadings: number = MOST_READINGS): Promise<void> {
    const arrival =
      this.known.count > 0
        ? partOf(whole, this.known.place(whole.reads, whole.source, whole.uses, this.isSkimming))
        : whole;
    const readings = this.guesses.readings.slice(0, mostReadings);
    const { bases, offsets } = arrival.reads;
    const decoding =
      readings.length > 0 && bases.length > 0
        ? this.workspace.jobs.run(readOligos, { reads: { bases, offsets }, readings })
        : Promise.resolve([]);
    for await (const done of this.queue.add(decoding.then((results) => ({ arrival, readings, results }))))
      this.enter(done);
  }

  async drain(): Promise<void> {
    for await (const done of this.queue.drain()) this.enter(done);
  }

  /** Takes the backlog in again, less the reads that are spent, as more is known now. */
  async sweep(mostReadings?: number): Promise<void> {
    const old = this.backlog;
    const advance = this.workspace.phase('Placing reads', old.reads);
    this.backlog = new Backlog(this.workspace);
    for (const arrival of old.unspent()) {
      await this.take(arrival, mostReadings);
      advance(arrival.uses.length);
    }
    await this.drain();
    old.close();
    this.workspace.trace(`of ${old.reads} reads, ${this.backlog.reads} are still of no known strand`);
  }

  private enter({
    arrival,
    readings,
    results,
  }: {
    arrival: Arrival;
    readings: Reading[];
    results: DecodedReads[];
  }): void {
    const isDecoded = new Uint8Array(countOf(arrival.reads));
    results.forEach(({ outcomes, packets }, i) => {
      if (packets.length === 0) return;
      const shelf = this.ledger.shelfOf(readings[i].layout);
      const origin = shelf.originOf(readings[i].primers, arrival.source);
      const byOutcome = new Uint32Array(2 * Outcome.reversed);
      for (let read = 0; read < outcomes.length; read++) {
        if (!isDecoded[read] && !arrival.uses[read]) byOutcome[outcomes[read]]++;
        isDecoded[read] |= outcomes[read];
      }
      byOutcome.forEach(
        (reads, outcome) =>
          outcome !== Outcome.refused && (shelf.origins[origin].group.counts[wayOf(outcome)] += reads),
      );
      shelf.add({ packets }, origin, true);
    });
    const left = [];
    for (let read = isDecoded.indexOf(0); read >= 0; read = isDecoded.indexOf(0, read + 1)) left.push(read);
    if (left.length > 0) this.backlog.add(partOf(arrival, left));
  }
}
