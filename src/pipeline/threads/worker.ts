import { parentPort } from 'node:worker_threads';
import { OptionError } from '../../core/errors.js';
import { type JobInput, type JobName, runJob } from './jobs.js';

export type Request = { name: JobName; input: JobInput<JobName> };
export type Reply = { output: unknown } | { refusal: string };

/** The memory of the typed arrays in a result, which can be handed over rather than copied. */
function buffersIn(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.byteLength === value.buffer.byteLength) found.add(value.buffer as ArrayBuffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const inner of Object.values(value)) buffersIn(inner, found);
  }
  return found;
}

async function answer({ name, input }: Request): Promise<void> {
  try {
    const output = await runJob(name, input);
    parentPort!.postMessage({ output }, [...buffersIn(output)]);
  } catch (error) {
    // Anything else is a fault, and ends the thread.
    if (!(error instanceof OptionError)) throw error;
    parentPort!.postMessage({ refusal: error.message });
  }
}

// Replies go out in the order of the requests.
let previous = Promise.resolve();
parentPort!.on('message', (request: Request) => (previous = previous.then(() => answer(request))));
parentPort!.postMessage('ready');
