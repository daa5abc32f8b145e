import type { Transform } from 'node:stream';
import type { SequenceBatch } from '../core/sequences.js';
import { FastxWriter } from '../formats/fastx-writer.js';
import type { OligoFileWriter } from '../formats/oligo-file-writer.js';
import type { ParseOptions } from '../formats/read.js';
import { generatorStep } from './generator-step.js';
import { stage, type StageOptions } from './stage.js';

/** Bytes of any supported format, compressed or not → batches of sequences. */
export function parseSequences(options: ParseOptions & StageOptions = {}): Transform {
  const step = generatorStep<Uint8Array, SequenceBatch>(async function* (chunks) {
    const { parseChunks } = await import('../formats/read.js');
    yield* parseChunks(chunks, options);
  });
  return stage(step, { from: 'bytes', signal: options.signal });
}

/** Batches → FASTA, one line a sequence, named o1, o2, …. */
export function writeFasta({ signal }: StageOptions = {}): Transform {
  return textStage(new FastxWriter('fasta'), signal);
}

/** Batches → FASTQ, named r1, r2, … or, if `paired`, r1/1, r1/2, …. */
export function writeFastq({ signal, paired }: StageOptions & { paired?: boolean } = {}): Transform {
  return textStage(new FastxWriter('fastq', paired), signal);
}

/** Batches → an oligo file. */
export function writeOligoFile({ signal }: StageOptions = {}): Transform {
  // protobufjs is slow to load, and most runs that import this module do not need it.
  let loading: Promise<OligoFileWriter> | undefined;
  const writer = (): Promise<OligoFileWriter> =>
    (loading ??= import('../formats/oligo-file-writer.js').then((module) => new module.OligoFileWriter()));
  return stage<SequenceBatch, Buffer>(
    {
      async *push(batch) {
        yield* unlessEmpty((await writer()).write(batch));
      },
      async *end() {
        yield (await writer()).end();
      },
    },
    { to: 'bytes', signal },
  );
}

function textStage(writer: FastxWriter, signal: AbortSignal | undefined): Transform {
  return stage({ push: (batch: SequenceBatch) => unlessEmpty(writer.write(batch)) }, { to: 'bytes', signal });
}

function unlessEmpty(bytes: Buffer): Buffer[] {
  return bytes.length > 0 ? [bytes] : [];
}
