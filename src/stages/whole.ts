// The two whole pipelines, as streams and as single calls.
import { Duplex, Readable, type Transform } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { checkOptions } from '../core/checks.js';
import { OptionError } from '../core/errors.js';
import { joinSegments, recoverSegments } from './decode.js';
import type { DecodeOptions } from '../decode/options.js';
import type { EncodeOptions } from '../plan/options.js';
import { addParity, cutSegments, writeStrands } from './encode.js';
import { parseSequences, writeFasta, writeOligoFile } from './formats.js';
import { pairMates } from './mates.js';
import { type StageOptions, takingBytes } from './stage.js';
import type { ThreadOptions } from '../threads/runner.js';

export interface EncoderOptions extends EncodeOptions, ThreadOptions, StageOptions {
  /** An oligo file (the default), or FASTA. */
  to?: 'oligos' | 'fasta';
}

export interface DecoderOptions extends DecodeOptions, StageOptions {
  /** Told of damage in the input, which is passed over. */
  onWarning?: (message: string) => void;
}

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
  const { signal, onWarning } = options;
  return [
    parseSequences({ signal, onWarning }),
    pairMates(options),
    recoverSegments(options),
    joinSegments(options),
  ];
}

/** One stream whose ends are those of a chain. An error anywhere destroys it all. */
function chain(stages: Transform[], signal?: AbortSignal): Duplex {
  const [first, last] = [stages[0], stages.at(-1)!];
  const whole = new Duplex({
    signal,
    write: (chunk, encoding, done) => void first.write(chunk, encoding, done),
    final: (done) => void first.end(done),
    read: () => void last.resume(),
    destroy(error, done) {
      for (const part of stages) part.destroy();
      done(error);
    },
  });
  last.on('data', (chunk) => whole.push(chunk) || last.pause()).on('end', () => whole.push(null));
  pipeline(stages).catch((error) => whole.destroy(error));
  return whole;
}

async function runThrough(input: Uint8Array | string, stream: Duplex): Promise<Buffer> {
  if (typeof input !== 'string' && !(input instanceof Uint8Array)) {
    throw new OptionError('the input must be a Uint8Array or a string');
  }
  const [, output] = await Promise.all([pipeline(Readable.from([input]), stream), buffer(stream)]);
  return output;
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
