import { setImmediate } from 'node:timers/promises';
import { workersThatFit } from '../core/address-space.js';
import { MemoryError, OptionError } from '../core/errors.js';
import { defaultThreads } from './container.js';
import type { Job } from './job.js';
import type { Thread } from './thread.js';

export interface ThreadOptions {
  /** The most threads to work on, this one included. Default: the cores, within a container's limits. The output is the same. */
  threads?: number;
}

/** A worker starts each time that this thread has done this much of the work itself, so small jobs start none. */
const MS_PER_WORKER = 25;
/** A worker has jobs in hand while this thread is busy with one of its own. */
const JOBS_PER_WORKER = 4;

/**
 * Runs jobs on worker threads, or on this one when they all have their hands full. The libraries for thread pools
 * leave the calling thread idle, which costs a core on a small machine.
 */
export class JobRunner {
  private readonly threads: number;
  private readonly workers: Thread[] = [];
  private ownMs = 0;
  private isClosed = false;

  constructor({ threads = defaultThreads() }: ThreadOptions = {}) {
    if (!Number.isInteger(threads) || threads < 1) {
      throw new OptionError(`threads must be a whole number of at least 1, not ${threads}`);
    }
    this.threads = Math.min(threads, 1 + workersThatFit());
  }

  get workerCount(): number {
    return this.workers.length;
  }

  async run<Input, Output>(job: Job<Input, Output>, input: Input): Promise<Awaited<Output>> {
    const dead = this.workers.find((worker) => worker.failure);
    if (dead) throw dead.failure;
    const [idlest] = this.workers.filter((worker) => worker.isReady).sort((a, b) => a.load - b.load);
    if (idlest?.load < JOBS_PER_WORKER) {
      try {
        return (await idlest.run({ name: job.name, input })) as Awaited<Output>;
      } catch (error) {
        // A worker that is short of memory has ended, and left its jobs to this thread.
        if (!(error instanceof MemoryError)) throw error;
      }
    }

    const start = performance.now();
    const output = await job.run(input);
    await this.expect(performance.now() - start);
    return output;
  }

  /** Counts work that this thread has done, or that is sure to come, and starts a worker if that warrants one. */
  async expect(ms: number): Promise<void> {
    this.ownMs += ms;
    const isWanted = (): boolean =>
      !this.isClosed &&
      this.workers.length < Math.min(this.threads - 1, Math.floor(this.ownMs / MS_PER_WORKER));
    if (!isWanted()) return;
    const { Thread } = await import('./thread.js');
    if (isWanted()) this.workers.push(new Thread());
  }

  queue<Result>(): OrderedQueue<Result> {
    return new OrderedQueue(() => 2 * JOBS_PER_WORKER * this.workers.length);
  }

  /** The result of `start` for each item, in order. */
  async *map<Item, Result>(
    items: Iterable<Item>,
    start: (item: Item) => Promise<Result>,
  ): AsyncGenerator<Result> {
    const queue = this.queue<Result>();
    for (const item of items) yield* queue.add(start(item));
    yield* queue.drain();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.workers.map((worker) => worker.close()));
  }
}

/** Gives back the results of running jobs in the order in which they were added. */
export class OrderedQueue<Result> {
  private readonly running: { result: Promise<Result>; isDone: boolean }[] = [];

  constructor(private readonly room: () => number) {}

  async *add(result: Promise<Result>): AsyncGenerator<Result> {
    const job = { result, isDone: false };
    const markDone = (): boolean => (job.isDone = true);
    result.then(markDone, markDone);
    this.running.push(job);
    // Lets in replies, signals and timers.
    await setImmediate();
    while (this.running[0]?.isDone || this.running.length > this.room())
      yield await this.running.shift()!.result;
  }

  async *drain(): AsyncGenerator<Result> {
    while (this.running.length > 0) yield await this.running.shift()!.result;
  }
}
