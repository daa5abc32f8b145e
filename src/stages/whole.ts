// The two whole pipelines, as streams and as single calls.
import { Duplex, type Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { checkOptions } from '../core/checks.js';
import type { CertifyProgress } from '../certify/certified-writer.js';
import { OptionError } from '../core/errors.js';
import type { UnpackOptions } from '../pack/unpacker.js';
import { recoverSegments } from './decode.js';
import type { DecodeOptions } from '../decode/options.js';
import type { EncodeOptions } from '../plan/options.js';
import { addParity, cutSegments, writeStrands } from './encode.js';
import { parseSequences, writeFasta, writeOligoFile } from './formats.js';
import { pairMates } from './mates.js';
import { type StageOptions, takingBytes } from './stage.js';
import { joinSegments } from './unpack.js';
import type { ThreadOptions } from '../threads/runner.js';

export interface EncoderOptions extends EncodeOptions, CertifyProgress, ThreadOptions, StageOptions {
  /** An oligo file (the default), or FASTA. */
  to?: 'oligos' | 'fasta';
}

export interface DecoderOptions extends DecodeOptions, Pick<UnpackOptions, 'onUnpack'>, StageOptions {
  /** Told of damage in the input, which is passed over. */
  onWarning?: (message: string) => void;
}

type Callback = (error?: Error | null) => void;

function encoderStages(options: EncoderOptions): Transform[] {
  const { to = 'oligos' } = options;
  if (to !== 'oligos' && to !== 'fasta') throw new OptionError(`to must be oligos or fasta, not "${to}"`);
  return [
    cutSegments(options),
    addParity(options),
    writeStrands(options),
    (to === 'fasta' ? writeFasta : writeOligoFile)(options),
  ];
}

function decoderStages(options: DecoderOptions): Transform[] {
  const { signal, onWarning, follow } = options;
  return [
    parseSequences({ signal, onWarning, follow }),
    pairMates(options),
    recoverSegments(options),
    joinSegments({ ...options, partial: !!options.partial }),
  ];
}

/**
 * One stream whose ends are those of a chain. An error anywhere destroys it all. If the output ends before the
 * input, as it does with `follow`, the stages are closed and the rest of the input is dropped.
 */
function chain(stages: Transform[], signal?: AbortSignal): Duplex {
  const [first, last] = [stages[0], stages.at(-1)!];
  let isOver = false;
  let waiting: Callback | undefined;
  const settle: Callback = (error) => {
    const done = waiting;
    waiting = undefined;
    done?.(isOver ? undefined : error);
  };
  const feed = (done: Callback, send: () => void): void => {
    if (isOver) return void setImmediate(done);
    waiting = done;
    send();
  };
  const close = (): void => stages.forEach((part) => part.destroy());
  const whole = new Duplex({
    signal,
    write: (chunk, encoding, done) => feed(done, () => first.write(chunk, encoding, settle)),
    final: (done) => feed(done, () => first.end(settle)),
    read: () => void last.resume(),
    destroy(error, done) {
      close();
      done(error);
    },
  });
  last.on('data', (chunk) => whole.push(chunk) || last.pause());
  last.on('end', () => {
    isOver = true;
    whole.push(null);
    close();
    settle();
  });
  pipeline(stages).catch((error) => isOver || whole.destroy(error));
  return whole;
}

async function runThrough(input: Uint8Array | string, stream: Duplex): Promise<Buffer> {
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    throw new OptionError('the input must be a Uint8Array or a string');
  }
  return buffer(stream.end(input));
}

/** Bytes → an oligo file or FASTA. */
export function createEncoder(options: EncoderOptions = {}): Duplex {
  checkOptions('the encoder', options);
  return takingBytes('the encoder', chain(encoderStages(options), options.signal));
}

/** Reads or oligos in any supported format → the bytes that they store. */
export function createDecoder(options: DecoderOptions = {}): Duplex {
  checkOptions('the decoder', options);
  return takingBytes('the decoder', chain(decoderStages(options), options.signal));
}

/** The oligos that store `data`, as the content of an oligo file or of a FASTA file. */
export async function encode(data: Uint8Array | string, options?: EncoderOptions): Promise<Buffer> {
  return runThrough(data, createEncoder(options));
}

/** The bytes that are stored in `reads`, the content of a file of reads or oligos. */
export async function decode(reads: Uint8Array | string, options?: DecoderOptions): Promise<Buffer> {
  return runThrough(reads, createDecoder(options));
}
