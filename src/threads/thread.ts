import { Worker } from 'node:worker_threads';
import { MemoryError, OligoburstError, OptionError } from '../core/errors.js';
import { packageFile } from '../core/package-file.js';
import type { Reply, Request } from './serve.js';

/** A worker thread and the jobs that wait for it. If it dies, they all fail. */
export class Thread {
  isReady = false;
  failure?: Error;
  private readonly worker: Worker;
  private readonly waiting: { resolve(output: unknown): void; reject(error: Error): void }[] = [];

  constructor(script: URL = packageFile('dist/bin/worker.cjs')) {
    // Flags such as --input-type or a loader are meant for the caller's program, not for ours.
    this.worker = new Worker(script, { execArgv: [] });
    this.worker.on('message', (reply: Reply | 'ready') => this.take(reply));
    this.worker.on('error', (error) => this.die(error.message));
    this.worker.on('exit', (code) => this.die(`it exited with code ${code}`));
    this.worker.unref();
  }

  get load(): number {
    return this.waiting.length;
  }

  run(request: Request): Promise<unknown> {
    if (this.failure) return Promise.reject(this.failure);
    // It holds the process open only while it has work, so an abandoned stream does not hang a program.
    this.worker.ref();
    this.worker.postMessage(request);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private take(reply: Reply | 'ready'): void {
    if (reply === 'ready') this.isReady = true;
    else if ('output' in reply) this.waiting.shift()?.resolve(reply.output);
    else if ('shortage' in reply) void this.retire(new MemoryError(reply.shortage));
    else this.waiting.shift()?.reject(new OptionError(reply.refusal));
    if (this.load === 0) this.worker.unref();
  }

  /** Gives up its memory and then its jobs, so that the calling thread can do them. That is no failure. */
  private async retire(shortage: MemoryError): Promise<void> {
    this.isReady = false;
    this.worker.removeAllListeners('message').removeAllListeners('exit');
    await this.close();
    for (const { reject } of this.waiting.splice(0)) reject(shortage);
  }

  private die(reason: string): void {
    this.failure ??= new OligoburstError(`a worker thread died: ${reason}; --threads 1 runs without any`);
    for (const { reject } of this.waiting.splice(0)) reject(this.failure);
  }
}
