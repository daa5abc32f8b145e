// Every archive of a run → files in one folder.
import { OligoburstError } from '../core/errors.js';
import type { DecodeReport } from '../decode/report.js';
import { fileError } from '../io/files.js';
import type { CheckedPart } from '../pack/unpacker.js';
import { Arrival, type ArrivalOptions } from './arrival.js';
import type { ArchiveOutcome } from './outcome.js';
import { admitPools } from './pool-set.js';
import type { Target } from './target.js';

/** For each archive in turn: its report, and then its segments if it has any to give. */
export type TubePart = { report: DecodeReport } | CheckedPart;

export interface TubeOptions extends ArrivalOptions {
  /** Also write the pools of a file that lacks others. */
  partial?: boolean;
}

export class TubeWriter {
  private current?: Arrival;
  /** By the file that they are of. */
  private readonly pools = new Map<string, Arrival[]>();

  constructor(
    private readonly target: Target,
    private readonly options: TubeOptions = {},
  ) {}

  async *push(part: TubePart): AsyncGenerator<ArchiveOutcome> {
    if ('report' in part) {
      yield* this.endArchive();
      this.current = new Arrival(part.report, this.target, this.options);
    } else {
      await this.current?.push(part);
      if ('sha256' in part) yield* this.endArchive();
    }
    // Lets signals in.
    await new Promise(setImmediate);
  }

  async *end(): AsyncGenerator<ArchiveOutcome> {
    yield* this.endArchive();
    for (const arrivals of this.pools.values()) {
      yield this.admitting(arrivals, () => admitPools(arrivals, this.target, this.options.partial));
    }
  }

  close(): void {
    this.current?.close();
  }

  private async *endArchive(): AsyncGenerator<ArchiveOutcome> {
    const arrival = this.current;
    if (!arrival) return;
    await arrival.end();
    this.current = undefined;
    const pool = arrival.report.archive?.pool;
    if (!pool) return yield this.admitting([arrival], async () => arrival.admit());
    const key = `${pool.fileHash}/${pool.count}`;
    this.pools.set(key, [...(this.pools.get(key) ?? []), arrival]);
  }

  /** A disk that refuses one archive may still take the next, and each must get its outcome. */
  private async admitting(
    arrivals: Arrival[],
    admit: () => Promise<ArchiveOutcome>,
  ): Promise<ArchiveOutcome> {
    const { admitted, path } = this.target;
    const before = admitted.length;
    try {
      return await admit();
    } catch (thrown) {
      const error = fileError(thrown, `write into ${path}`);
      if (!(error instanceof OligoburstError)) throw error;
      const reports = arrivals.map(({ report }) => report);
      return { verdict: 'failed', reason: error.message, written: admitted.slice(before), bytes: 0, reports };
    } finally {
      for (const arrival of arrivals) arrival.discard();
    }
  }
}
