import type { SequenceBatch } from '../core/sequences.js';
import { commitAlignment } from './alignments.js';
import { BatchBuilder } from './batch-builder.js';
import type { ByteReader } from './byte-reader.js';
import type { Damage } from './damage.js';
import { describeLimit, MAX_RECORD_BYTES, WINDOW_BYTES } from './limits.js';

// Places in a record, counted from its size field (SAM specification, section 4.2).
const REFERENCE = 4;
const NAME_LENGTH = 12;
const CIGAR_LENGTH = 16;
const FLAGS = 18;
const SEQUENCE_LENGTH = 20;
const MATE_REFERENCE = 24;
const NAME = 36;
const NO_QUALITY = 0xff;

/** Reads unpacked BAM. After a broken record it looks, byte by byte, for the next sound one. */
export async function* readBam(
  input: ByteReader,
  damage: Damage,
  everyRecord: boolean,
): AsyncGenerator<SequenceBatch> {
  const references = await skipHeader(input);
  if (references === undefined) damage.report('header', 'the BAM header is broken or cut short');
  let lost = references === undefined;
  let records = 0;
  let wanted = 0;

  do {
    await input.fillWindow(Math.max(wanted, WINDOW_BYTES / 2));
    const { bytes, ended } = input;
    const builder = new BatchBuilder(bytes);
    let at = 0;
    wanted = 0;
    while (at < bytes.length && (ended || at + NAME + (bytes[at + NAME_LENGTH] ?? 0) <= bytes.length)) {
      let fault = faultOf(bytes, at, references ?? Infinity);
      const size = fault ? 0 : 4 + bytes.readUInt32LE(at);
      if (at + size > bytes.length) {
        wanted = size;
        if (!ended) break;
        fault = CUT_SHORT;
      }
      if (!fault) {
        addRecord(builder, bytes, at, everyRecord);
        records++;
      } else if (!lost) damage.report(`record ${records + 1}`, fault);
      lost = fault !== undefined;
      at += lost ? 1 : size;
    }
    input.skip(at);
    const batch = builder.finish();
    if (batch) yield batch;
  } while (!input.ended);
}

const CUT_SHORT = 'the file ends inside a BAM record';
const TOO_LONG = `the BAM record claims a size over ${describeLimit(MAX_RECORD_BYTES)}`;

/** Returns how many references the header lists, or nothing if it is broken. */
async function skipHeader(input: ByteReader): Promise<number | undefined> {
  const nextNumber = async (): Promise<number> => {
    if (!(await input.fill(4))) return -1;
    const value = input.bytes.readInt32LE(0);
    input.skip(4);
    return value;
  };
  const skipSized = async (most: number, after: number): Promise<boolean> => {
    const size = await nextNumber();
    return size >= 0 && size <= most && input.discard(size + after);
  };

  input.skip('BAM\x01'.length);
  if (!(await skipSized(MAX_RECORD_BYTES, 0))) return undefined;
  const references = await nextNumber();
  for (let i = 0; i < references; i++) if (!(await skipSized(0xffff, 4))) return undefined;
  return references >= 0 ? references : undefined;
}

function basesStart(bytes: Buffer, at: number): number {
  return NAME + bytes[at + NAME_LENGTH] + 4 * bytes.readUInt16LE(at + CIGAR_LENGTH);
}

function faultOf(bytes: Buffer, at: number, references: number): string | undefined {
  if (at + NAME > bytes.length) return CUT_SHORT;
  const size = 4 + bytes.readUInt32LE(at);
  if (size > MAX_RECORD_BYTES) return TOO_LONG;
  const length = bytes.readUInt32LE(at + SEQUENCE_LENGTH);
  if (basesStart(bytes, at) + Math.ceil(length / 2) + length > size) {
    return 'the parts of the BAM record do not fit its size';
  }
  const reference = bytes.readInt32LE(at + REFERENCE);
  const mate = bytes.readInt32LE(at + MATE_REFERENCE);
  if (Math.min(reference, mate) < -1 || Math.max(reference, mate) >= references) {
    return 'the BAM record names a reference that the header lacks';
  }
  const nameEnd = at + NAME + bytes[at + NAME_LENGTH] - 1;
  if (nameEnd >= bytes.length) return CUT_SHORT;
  if (nameEnd <= at + NAME || bytes[at + NAME] <= 32 || bytes[nameEnd] !== 0) {
    return 'the name of the BAM record is broken';
  }
  return undefined;
}

function addRecord(builder: BatchBuilder, bytes: Buffer, at: number, everyRecord: boolean): void {
  const length = bytes.readUInt32LE(at + SEQUENCE_LENGTH);
  const bases = builder.start + at + basesStart(bytes, at);
  const qualities = bases + Math.ceil(length / 2);
  builder.addNibbles(bases, length);
  if (builder.memory[qualities] !== NO_QUALITY) builder.addScores(qualities, length);
  const name = builder.start + at + NAME;
  commitAlignment(
    builder,
    name,
    name + bytes[at + NAME_LENGTH] - 1,
    bytes.readUInt16LE(at + FLAGS),
    everyRecord,
  );
}
