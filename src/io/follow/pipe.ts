import { constants, createReadStream, openSync, statSync } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal, type Readable } from 'node:stream';
import type { SequenceBatch } from '../../core/sequences.js';
import { parseChunks } from '../../formats/read.js';
import { fileError, nameOf, STANDARD_STREAM } from '../files.js';
import { Source } from '../source.js';
import type { FollowOptions } from './options.js';

/** Node's timers hold 31 bits, which is 24 days. */
const LONGEST_TIMER = 2 ** 31 - 1;
/** Bytes that are already in the pipe take a moment to arrive. */
const SHORTEST_TIMER = 200;

/** A pipe that gives its reads as they come, and can be left while its writer keeps it open. */
export class PipeSource extends Source {
  constructor(
    path: string,
    private readonly following: FollowOptions,
  ) {
    super(path, following);
  }

  protected override open(): AsyncGenerator<SequenceBatch> {
    const { onWarning } = this.following;
    return parseChunks(chunksUntilIdle(this.path, this.following), {
      name: nameOf(this.path),
      onWarning,
      follow: true,
    });
  }
}

async function* chunksUntilIdle(
  path: string,
  { idle, signal, onNote }: FollowOptions,
): AsyncGenerator<Buffer> {
  let stream: Readable | undefined;
  let timer: NodeJS.Timeout | undefined;
  let isIdle = false;
  const giveUp = (): void => {
    isIdle = true;
    stream?.destroy();
  };
  const startWaiting = (): void => {
    if (idle !== undefined)
      timer = setTimeout(giveUp, Math.min(Math.max(idle, SHORTEST_TIMER), LONGEST_TIMER));
  };
  try {
    stream = openPipe(path);
    if (signal) addAbortSignal(signal, stream);
    startWaiting();
    for await (const chunk of stream) {
      clearTimeout(timer);
      yield chunk;
      startWaiting();
    }
  } catch (error) {
    if (!isIdle) throw fileError(error, `read ${nameOf(path)}`);
    onNote?.(`Nothing new on ${nameOf(path)} for the idle time: it is read no further.`);
  } finally {
    clearTimeout(timer);
  }
}

/** Read as a file, a pipe would block a thread that nothing can call back, and the program could not end. */
function openPipe(path: string): Readable {
  if (path === STANDARD_STREAM) return process.stdin;
  if (!statSync(path).isFIFO()) return createReadStream(path);
  return new Socket({ fd: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writable: false });
}
