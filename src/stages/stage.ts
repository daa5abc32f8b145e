import type { Duplex, Transform } from 'node:stream';
import through2 from 'through2';
import { wrongInput } from '../core/checks.js';

export type Outputs<Out> = Iterable<Out> | AsyncIterable<Out>;

/** The work of one stage, free of streams. Outputs are drawn only as fast as the next stage takes them. */
export interface Step<In, Out> {
  push(input: In): Outputs<Out>;
  end?(): Outputs<Out>;
  /** Called once, after the end, an error or an abort. */
  close?(): void | Promise<void>;
}

export interface StageOptions {
  /** Aborting it destroys the stage with an AbortError. */
  signal?: AbortSignal;
}

type Carries = 'bytes' | 'batches';

/** Batches are large, so few wait between two stages. */
const WAITING_BATCHES = 2;

/** Makes a stream of bytes fail on anything else. Node would throw from `write`, where no pipeline catches it. */
export function takingBytes<Stream extends Duplex>(name: string, stream: Stream): Stream {
  const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
  stream.write = (chunk: unknown, ...rest: unknown[]) => {
    if (typeof chunk === 'string' || ArrayBuffer.isView(chunk)) return write(chunk, ...rest);
    stream.destroy(wrongInput(name, 'bytes', chunk));
    return false;
  };
  return stream;
}

/** Wraps a step as a Transform, with backpressure between single outputs. */
export function stage<In, Out>(
  step: Step<In, Out>,
  { from = 'batches', to = 'batches', signal }: StageOptions & { from?: Carries; to?: Carries } = {},
): Transform {
  let resume: (() => void) | undefined;

  async function emit(outputs: () => Outputs<Out>): Promise<void> {
    for await (const output of outputs()) {
      if (stream.destroyed) return;
      // A flowing reader may ask for more from inside push().
      const wanted = new Promise<void>((resolve) => (resume = resolve));
      if (!stream.push(output)) await wanted;
      if (stream.destroyed) return;
    }
  }

  const stream = through2(
    {
      writableObjectMode: from === 'batches',
      readableObjectMode: to === 'batches',
      ...(from === 'batches' && { writableHighWaterMark: WAITING_BATCHES }),
      ...(to === 'batches' && { readableHighWaterMark: WAITING_BATCHES }),
      signal,
      destroy(error: Error | null, done: (error: Error | null) => void) {
        resume?.();
        Promise.resolve()
          .then(() => step.close?.())
          .then(
            () => done(error),
            (closeError: Error) => done(error ?? closeError),
          );
      },
    } as object,
    (input: In, _encoding: string, done: (error?: Error) => void) =>
      void emit(() => step.push(input)).then(() => done(), done),
    (done: (error?: Error) => void) => void emit(() => step.end?.() ?? []).then(() => done(), done),
  ) as unknown as Transform;

  const read = stream._read.bind(stream);
  stream._read = (size) => {
    resume?.();
    read(size);
  };
  return stream;
}
