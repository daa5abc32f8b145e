import { crc32 } from './crc32.js';
import { InputError } from '../core/errors.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { FRAME_MARKER, OLIGO_FILE_MAGIC } from './detect.js';
import { CHECKSUM_BYTES, Frame, MARKER, VERSION } from './frame.js';
import { formatsKernel } from './kernel.js';
import { describeLimit, MAX_FRAME_BYTES, MAX_FRAME_OLIGOS } from './limits.js';

/** Small frames, so that one that is destroyed takes few oligos with it. */
const FRAME_BASES = 65_536;

export class OligoFileWriter {
  private written = 0;
  private started = false;

  write(batch: SequenceBatch): Buffer {
    const { bases, offsets } = batch;
    const parts = this.start();
    for (let first = 0, end = 0; first < countOf(batch); first = end) {
      const lengths: number[] = [];
      do lengths.push(offsets[++end] - offsets[end - 1]);
      while (lengths.length < MAX_FRAME_OLIGOS && offsets[end + 1] - offsets[first] <= FRAME_BASES);

      const uniform = lengths.every((length) => length === lengths[0]);
      parts.push(
        this.frame({
          count: lengths.length,
          lengths: uniform ? [lengths[0]] : lengths,
          bases: pack(bases.subarray(offsets[first], offsets[end])),
        }),
      );
      this.written += lengths.length;
    }
    return Buffer.concat(parts);
  }

  end(): Buffer {
    return Buffer.concat([...this.start(), this.frame({ last: true })]);
  }

  private start(): Uint8Array[] {
    const parts = this.started ? [] : [OLIGO_FILE_MAGIC, Uint8Array.of(VERSION)];
    this.started = true;
    return parts;
  }

  private frame(content: Partial<Pick<Frame, 'count' | 'lengths' | 'bases' | 'last'>>): Uint8Array {
    const fields = { marker: MARKER, preceding: this.written, ...content, checksum: 0 };
    const encoded = Frame.encodeDelimited(fields).finish();
    const bytes = Buffer.from(encoded.buffer, encoded.byteOffset, encoded.length);
    const message = bytes.subarray(bytes.indexOf(FRAME_MARKER));
    if (message.length > MAX_FRAME_BYTES) {
      throw new InputError(`oligo ${this.written + 1} needs a frame over ${describeLimit(MAX_FRAME_BYTES)}`);
    }
    message.writeUInt32LE(crc32(message.subarray(0, -CHECKSUM_BYTES)), message.length - 4);
    return bytes;
  }
}

/** The result is a view of the kernel's memory, to be used at once. */
function pack(bases: Uint8Array): Uint8Array {
  const kernel = formatsKernel();
  const from = kernel.put('bases', bases);
  const to = kernel.area('output', Math.ceil(bases.length / 4));
  kernel.bytes.fill(0, from + bases.length, from + bases.length + 16);
  if (!kernel.call.packBases(from, bases.length, to)) {
    throw new InputError(
      'an oligo file holds only A, C, G and T; write FASTA for sequences with other letters',
    );
  }
  return kernel.bytes.subarray(to, to + Math.ceil(bases.length / 4));
}
