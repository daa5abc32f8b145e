import { createInflateRaw, inflateRawSync } from 'node:zlib';
import { crc32 } from './crc32.js';
import { type ByteReader, hasAt } from './byte-reader.js';
import type { Damage } from './damage.js';
import { detectBinary, GZIP_MAGIC } from './detect.js';

// zlib's own gunzip stops at the first fault and drops what it had just unpacked. Reading the members'
// headers and trailers here (RFC 1952) lets us keep that, and go on with the next member.

const HAS_HEADER_CRC = 2;
const HAS_EXTRA = 4;
const HAS_NAME = 8;
const HAS_COMMENT = 16;
const RESERVED_FLAGS = 0xe0;
const TRAILER_BYTES = 8;
const BGZF_BLOCK_BYTES = 65_536;
const BGZF_END = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');
const OUTPUT_BYTES = 512 * 1024;

const CUT_SHORT = 'the gzip data is cut short';

class GzipFault extends Error {}

/** Unpacks gzip: one member or many, BGZF among them. */
export async function* gunzip(input: ByteReader, damage: Damage): AsyncGenerator<Uint8Array> {
  let line = 1;
  let isText: boolean | undefined;
  let lacksBgzfEnd = false;
  const place = (): string => (isText ? `line ${line}` : `byte ${input.position}`);

  while (await skipPadding(input)) {
    const start = input.position;
    const isBgzfEnd = (await input.fill(BGZF_END.length)) && hasAt(input.bytes, BGZF_END);
    try {
      const blockBytes = await readHeader(input);
      let checksum = 0;
      let size = 0;
      for await (const output of blockBytes ? inflateBlock(input, blockBytes) : inflateStream(input)) {
        checksum = crc32(output, checksum);
        size += output.length;
        isText ??= !detectBinary(output);
        if (isText) for (let at = -1; (at = output.indexOf(10, at + 1)) >= 0;) line++;
        yield output;
      }
      await checkTrailer(input, checksum, size);
      lacksBgzfEnd = blockBytes !== undefined && !isBgzfEnd;
    } catch (error) {
      if (!(error instanceof GzipFault)) throw error;
      damage.report(place(), error.message);
      lacksBgzfEnd = false;
      if (input.position === start) input.skip(1);
      // What comes next does not go on with the broken line.
      if ((await input.seek(GZIP_MAGIC)) && isText) yield Buffer.from('\n');
    }
  }
  if (lacksBgzfEnd)
    damage.report(place(), 'the BGZF end-of-file block is missing or wrong, so the file may be cut short');
}

/** Tapes and some transfer tools add zeros. False at the end of the file. */
async function skipPadding(input: ByteReader): Promise<boolean> {
  while (await input.fill(1)) {
    const found = input.bytes.findIndex((byte) => byte !== 0);
    input.skip(found < 0 ? input.available : found);
    if (found >= 0) return true;
  }
  return false;
}

async function take(input: ByteReader, size: number): Promise<Buffer> {
  if (!(await input.fill(size))) throw new GzipFault(CUT_SHORT);
  const bytes = input.bytes.subarray(0, size);
  input.skip(size);
  return bytes;
}

/** Returns the size of the compressed data, if this is a BGZF block and so states it. */
async function readHeader(input: ByteReader): Promise<number | undefined> {
  const start = input.position;
  await input.fill(4);
  if (!hasAt(input.bytes, GZIP_MAGIC.subarray(0, input.available)) || input.bytes[3] & RESERVED_FLAGS) {
    throw new GzipFault('the gzip data is followed by something else');
  }
  const flags = (await take(input, 10))[3];
  let blockBytes: number | undefined;
  if (flags & HAS_EXTRA) {
    const extra = await take(input, (await take(input, 2)).readUInt16LE(0));
    if (extra.length >= 6 && extra.toString('latin1', 0, 4) === 'BC\x02\0')
      blockBytes = extra.readUInt16LE(4) + 1;
  }
  for (const field of [HAS_NAME, HAS_COMMENT]) {
    if (flags & field) await input.seek(Uint8Array.of(0)).then(() => take(input, 1));
  }
  if (flags & HAS_HEADER_CRC) await take(input, 2);
  return blockBytes && Math.max(1, blockBytes - (input.position - start) - TRAILER_BYTES);
}

async function checkTrailer(input: ByteReader, checksum: number, size: number): Promise<void> {
  const trailer = await take(input, TRAILER_BYTES);
  if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== size % 2 ** 32) {
    throw new GzipFault('the gzip data up to here is corrupt: its checksum is wrong');
  }
}

/** BGZF blocks are too small to be worth a trip to zlib's thread. A bad one goes the long way. */
async function* inflateBlock(input: ByteReader, size: number): AsyncGenerator<Buffer> {
  await input.fill(size);
  let output: Buffer;
  try {
    const options = { chunkSize: BGZF_BLOCK_BYTES + 1, maxOutputLength: BGZF_BLOCK_BYTES };
    output = inflateRawSync(input.bytes.subarray(0, size), options);
  } catch {
    return yield* inflateStream(input);
  }
  input.skip(Math.min(size, input.available));
  if (output.length > 0) yield output;
}

/** Inflates on zlib's thread, one piece ahead of the parser. */
async function* inflateStream(input: ByteReader): AsyncGenerator<Buffer> {
  const inflater = createInflateRaw({ chunkSize: OUTPUT_BYTES });
  const outputs: Buffer[] = [];
  let failure: Error | undefined;
  let busy = false;
  let wake = (): void => {};
  inflater.on('data', (output: Buffer) => {
    // A small piece can unpack to a thousand times its size.
    if (outputs.push(output) > 4) inflater.pause();
    wake();
  });
  inflater.on('error', (error) => {
    failure = error;
    wake();
  });

  try {
    let sent = 0;
    let skipped = 0;
    for (;;) {
      if (!busy && !failure) {
        input.skip(inflater.bytesWritten - skipped);
        skipped = inflater.bytesWritten;
        // zlib leaves input unused only at the end of the stream.
        if (skipped < sent) return yield* drain();
        // More input may be long in coming.
        if (input.available === 0) yield* drain();
        if (!(await input.fill(1))) throw new GzipFault(CUT_SHORT);
        // A fault costs the output of the piece that it is in, so a piece is small beside what came before.
        const piece = input.bytes.subarray(0, Math.min(Math.max(2048, sent >>> 3), OUTPUT_BYTES / 2));
        sent += piece.length;
        busy = true;
        inflater.write(piece, () => {
          busy = false;
          wake();
        });
      }
      if (outputs.length > 0) yield* drain();
      else if (failure) throw new GzipFault(`the gzip data is corrupt: ${failure.message}`);
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  } finally {
    inflater.destroy();
  }

  function* drain(): Generator<Buffer> {
    while (outputs.length > 0 || (!inflater.destroyed && inflater.read() !== null)) yield outputs.shift()!;
    inflater.resume();
  }
}
