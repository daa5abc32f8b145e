import { ArchiveReader } from '../archive/reader.js';
import { JobRunner } from '../threads/runner.js';
import { BatchStore } from './batch-store.js';
import type { DecodeOptions } from './options.js';

/** The threads and scratch space of one decoding, which end together. */
export class Workspace {
  readonly jobs: JobRunner;
  private readonly opened: { close(): void }[] = [];
  private isClosed = false;

  constructor(readonly options: DecodeOptions) {
    this.jobs = new JobRunner(options);
  }

  store<Batch extends { bases: Uint8Array; offsets: Uint32Array }>(): BatchStore<Batch> {
    return this.own(new BatchStore<Batch>(this.options.tempDir));
  }

  archive(packetBytes: number): ArchiveReader {
    return this.own(new ArchiveReader(packetBytes, this.options.tempDir));
  }

  /** Starts a phase. The result counts reads as done, and ends the work if the stream has been destroyed. */
  phase(name: string, total: number): (reads: number) => void {
    let done = 0;
    const advance = (reads: number): void => {
      if (this.isClosed) throw new Error('the decoder was closed');
      this.options.onProgress?.(name, (done += reads), total);
    };
    advance(0);
    return advance;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    for (const resource of this.opened.splice(0)) resource.close();
    await this.jobs.close();
  }

  private own<Resource extends { close(): void }>(resource: Resource): Resource {
    this.opened.push(resource);
    return resource;
  }
}
