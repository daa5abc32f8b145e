import type { Transform } from 'node:stream';
import { checkedBatch, checkOptions } from '../core/checks.js';
import type { SequenceBatch } from '../core/sequences.js';
import { FastxWriter } from '../formats/fastx-writer.js';
import type { OligoFileWriter } from '../formats/oligo-file-writer.js';
import type { ParseOptions } from '../formats/read.js';
import { generatorStep } from './generator-step.js';
import { stage, type StageOptions, takingBytes } from './stage.js';

/** Bytes of any supported format, compressed or not → batches of sequences. */
export function parseSequences(options: ParseOptions & StageOptions = {}): Transform {
  checkOptions('parseSequences', options);
  const step = generatorStep<Uint8Array, SequenceBatch>(async function* (chunks) {
    const { parseChunks } = await import('../formats/read.js');
    yield* parseChunks(chunks, options);
  });
  return takingBytes('parseSequences', stage(step, { from: 'bytes', signal: options.signal }));
}

/** Batches → FASTA, one line a sequence, named o1, o2, …. */
export function writeFasta(options: StageOptions = {}): Transform {
  checkOptions('writeFasta', options);
  return textStage('writeFasta', new FastxWriter('fasta'), options);
}

/** Batches → FASTQ, named r1, r2, … or, if `paired`, r1/1, r1/2, …. */
export function writeFastq(options: StageOptions & { paired?: boolean } = {}): Transform {
  checkOptions('writeFastq', options);
  return textStage('writeFastq', new FastxWriter('fastq', options.paired), options);
}

/** Batches → an oligo file. */
export function writeOligoFile(options: StageOptions = {}): Transform {
  checkOptions('writeOligoFile', options);
  // protobufjs is slow to load, and most runs that import this module do not need it.
  let loading: Promise<OligoFileWriter> | undefined;
  const writer = (): Promise<OligoFileWriter> =>
    (loading ??= import('../formats/oligo-file-writer.js').then((module) => new module.OligoFileWriter()));
  return stage<unknown, Buffer>(
    {
      async *push(batch) {
        yield* unlessEmpty((await writer()).write(checkedBatch('writeOligoFile', batch)));
      },
      async *end() {
        yield (await writer()).end();
      },
    },
    { to: 'bytes', signal: options.signal },
  );
}

function textStage(name: string, writer: FastxWriter, { signal }: StageOptions): Transform {
  return stage(
    { push: (batch) => unlessEmpty(writer.write(checkedBatch(name, batch))) },
    { to: 'bytes', signal },
  );
}

function unlessEmpty(bytes: Buffer): Buffer[] {
  return bytes.length > 0 ? [bytes] : [];
}
