import { setImmediate } from 'node:timers/promises';
import { PacketStore } from '../archive/packet-store.js';
import { BatchStore } from '../io/batch-store.js';
import { JobRunner } from '../threads/runner.js';
import type { DecodeOptions } from './options.js';
import { STORE_BYTES } from './tuning.js';

/** Whether more reads are coming at no cost; are coming while someone waits; or have ended. */
export type Stage = 'early' | 'following' | 'last';

/** The threads and scratch space of one decoding, which end together. */
export class Workspace {
  readonly jobs: JobRunner;
  stage: Stage = 'early';
  private readonly opened: { close(): void }[] = [];
  private isClosed = false;

  constructor(readonly options: DecodeOptions) {
    this.jobs = new JobRunner(options);
  }

  store<Batch extends object>(): BatchStore<Batch> {
    return this.own(new BatchStore<Batch>(this.options.tempDir, STORE_BYTES));
  }

  packetStore(packetBytes: number): PacketStore {
    return this.own(new PacketStore(packetBytes, this.options.tempDir, STORE_BYTES));
  }

  /** Lets the host program run, and ends the work if the stream has been destroyed meanwhile. */
  async pause(): Promise<void> {
    await setImmediate();
    this.requireOpen();
  }

  /** Starts a phase. The result counts reads as done. */
  phase(name: string, total: number): (reads: number) => void {
    let done = 0;
    const advance = (reads: number): void => {
      this.requireOpen();
      if (this.stage === 'last') this.options.onProgress?.(name, (done += reads), total);
    };
    advance(0);
    return advance;
  }

  trace(message: string): void {
    this.options.onTrace?.(message);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const resource of this.opened.splice(0)) resource.close();
    await this.jobs.close();
  }

  private requireOpen(): void {
    if (this.isClosed) throw new Error('the decoder was closed');
  }

  private own<Resource extends { close(): void }>(resource: Resource): Resource {
    this.requireOpen();
    this.opened.push(resource);
    return resource;
  }
}
