import { parentPort } from 'node:worker_threads';
import { MemoryError, OptionError } from '../core/errors.js';
import type { Job } from './job.js';

export type Request = { name: string; input: unknown };
export type Reply = { output: unknown } | { refusal: string } | { shortage: string };

/** The memory of the typed arrays in a result, which can be handed over rather than copied. */
function buffersIn(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.byteLength === value.buffer.byteLength) found.add(value.buffer as ArrayBuffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const inner of Object.values(value)) buffersIn(inner, found);
  }
  return found;
}

async function answer(job: Job<never, unknown>, input: unknown): Promise<void> {
  try {
    const output = await job.run(input as never);
    parentPort!.postMessage({ output }, [...buffersIn(output)]);
  } catch (error) {
    if (error instanceof MemoryError) return parentPort!.postMessage({ shortage: error.message });
    // Anything else is a fault, and ends the thread.
    if (!(error instanceof OptionError)) throw error;
    parentPort!.postMessage({ refusal: error.message });
  }
}

/** Answers the calling thread's requests, in their order. */
export function serve(jobs: readonly Job<never, unknown>[]): void {
  const byName = new Map(jobs.map((job) => [job.name, job]));
  let previous = Promise.resolve();
  parentPort!.on('message', ({ name, input }: Request) => {
    previous = previous.then(() => answer(byName.get(name)!, input));
  });
  parentPort!.postMessage('ready');
}
