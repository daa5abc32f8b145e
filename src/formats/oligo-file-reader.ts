import { crc32 } from './crc32.js';
import type { SequenceBatch } from '../core/sequences.js';
import { type ByteReader, hasAt } from './byte-reader.js';
import type { Damage } from './damage.js';
import { FRAME_MARKER, OLIGO_FILE_MAGIC } from './detect.js';
import { CHECKSUM_BYTES, CHECKSUM_TAG, Frame, VERSION } from './frame.js';
import { formatsKernel } from './kernel.js';
import { describeLimit, MAX_FRAME_BYTES, MAX_FRAME_OLIGOS, WINDOW_BYTES } from './limits.js';

const LONGEST_SIZE = 5;
const LONGEST_HEAD = LONGEST_SIZE + FRAME_MARKER.length;
const CUT_SHORT = 'the oligo file is cut short';

/** Oligos that are still packed. */
interface Packed {
  lengths: Uint32Array;
  bases: Uint8Array;
}

/** Reads one oligo file, or several that were joined. */
export async function* readOligoFile(input: ByteReader, damage: Damage): AsyncGenerator<SequenceBatch> {
  let waiting: Packed[] = [];
  let weight = 0;
  for await (const packed of new FrameReader(input, damage).read()) {
    waiting.push(packed);
    weight += 4 * (packed.bases.length + packed.lengths.length);
    if (weight >= WINDOW_BYTES / 2 || input.isEager) {
      yield unpack(waiting);
      waiting = [];
      weight = 0;
    }
  }
  if (waiting.length > 0) yield unpack(waiting);
}

class FrameReader {
  /** How many oligos the next frame should follow. Undefined after a last frame. */
  private expected: number | undefined;
  /** True from a fault up to the next sound frame. */
  private lost = false;

  constructor(
    private readonly input: ByteReader,
    private readonly damage: Damage,
  ) {}

  async *read(): AsyncGenerator<Packed> {
    const { input } = this;
    while ((await input.fill(LONGEST_HEAD)) || input.available > 0) {
      const { bytes } = input;
      const head = frameHeadAt(bytes, 0);
      if (hasAt(bytes, OLIGO_FILE_MAGIC) && bytes.length > OLIGO_FILE_MAGIC.length) this.startFile();
      else if (head) {
        const packed = await this.frame(head.start, head.size);
        if (packed && packed.lengths.length > 0) yield packed;
      } else {
        this.fault(this.whyNoFrame());
        input.skip(nextCandidate(bytes));
      }
    }
    if (this.expected !== undefined) this.fault(`${CUT_SHORT}: its last frame is missing`);
  }

  private whyNoFrame(): string {
    const { available, position } = this.input;
    if (position > 0 && this.expected === undefined)
      return 'something else follows the end of the oligo file';
    if (available < LONGEST_HEAD) return CUT_SHORT;
    return `the oligo file is corrupt: ${position === 0 ? 'its magic number is wrong' : 'a frame should start here'}`;
  }

  private startFile(): void {
    const version = this.input.bytes[OLIGO_FILE_MAGIC.length];
    if (version > VERSION) {
      const cause = `this oligo file has format version ${version}, and this oligoburst reads up to ${VERSION}`;
      throw this.damage.error(`byte ${this.input.position}`, `${cause}; install a newer one`);
    }
    if (version < VERSION) this.fault(`the oligo file is corrupt: there is no format version ${version}`);
    if (this.expected !== undefined) this.fault(`${CUT_SHORT}: another starts before its last frame`);
    this.input.skip(OLIGO_FILE_MAGIC.length + 1);
    this.expected = 0;
    this.lost = false;
  }

  /** The oligos of a damaged frame are given too, where it still makes sense: each has a check of its own. */
  private async frame(start: number, size: number): Promise<Packed | undefined> {
    const { input } = this;
    if (size > MAX_FRAME_BYTES) {
      return this.passOver(`a frame claims ${size} bytes, over ${describeLimit(MAX_FRAME_BYTES)}`);
    }
    if (!(await input.fill(start + size))) {
      const saved = this.lost ? undefined : beforeCut(input.bytes.subarray(start), size);
      this.passOver(`${CUT_SHORT}: a frame has ${input.available - start} of its ${size} bytes`);
      return saved;
    }

    const message = input.bytes.subarray(start, start + size);
    const body = message.subarray(0, -CHECKSUM_BYTES);
    const frame = decode(body);
    if (!frame) return this.passOver('the oligo file is corrupt: a frame cannot be read');
    if (message[body.length] !== CHECKSUM_TAG || message.readUInt32LE(size - 4) !== crc32(body)) {
      this.fault('the oligo file is corrupt: the checksum of a frame is wrong');
    } else {
      if (frame.preceding !== this.expected)
        this.fault('the oligo file is corrupt: frames are missing or out of order');
      this.lost = false;
    }
    this.expected = frame.last ? undefined : frame.preceding + frame.lengths.length;
    input.skip(start + size);
    return frame;
  }

  private passOver(cause: string): undefined {
    this.fault(cause);
    this.input.skip(1);
  }

  private fault(cause: string): void {
    if (!this.lost) this.damage.report(`byte ${this.input.position}`, cause);
    this.lost = true;
  }
}

/** A size followed by the marker: where the message starts, and its size. */
function frameHeadAt(bytes: Buffer, at: number): { start: number; size: number } | undefined {
  let size = 0;
  for (let i = 0; i < LONGEST_SIZE; i++) {
    size += (bytes[at + i] & 127) * 128 ** i;
    if (bytes[at + i] < 128) {
      const fits = size >= FRAME_MARKER.length + CHECKSUM_BYTES && hasAt(bytes, FRAME_MARKER, at + i + 1);
      return fits ? { start: i + 1, size } : undefined;
    }
  }
  return undefined;
}

/** The first place after 0 at which a frame or a file might start. */
function nextCandidate(bytes: Buffer): number {
  const marker = bytes.indexOf(FRAME_MARKER, 2);
  const end = marker < 0 ? bytes.length - LONGEST_HEAD : marker - LONGEST_SIZE;
  const magic = bytes.subarray(0, marker < 0 ? undefined : marker).indexOf(OLIGO_FILE_MAGIC, 1);
  return magic >= 0 ? magic : Math.max(1, end);
}

/** Nothing unless the fields agree with each other. The result shares no memory with `body`. */
function decode(body: Uint8Array): (Packed & { preceding: number; last: boolean }) | undefined {
  let frame: Frame;
  try {
    frame = Frame.decode(body);
  } catch {
    return undefined;
  }
  const { count, last } = frame;
  if (count > MAX_FRAME_OLIGOS || (frame.lengths.length !== count && frame.lengths.length !== 1))
    return undefined;
  const lengths =
    frame.lengths.length === 1
      ? new Uint32Array(count).fill(frame.lengths[0])
      : new Uint32Array(frame.lengths);
  const total =
    frame.lengths.length === 1 ? count * frame.lengths[0] : lengths.reduce((sum, length) => sum + length, 0);
  if (Math.ceil(total / 4) !== frame.bases.length) return undefined;
  return { lengths, bases: new Uint8Array(frame.bases), preceding: Number(frame.preceding), last };
}

/** The whole oligos in the start of a message. The bases come last, so zeros can stand in for the rest. */
function beforeCut(start: Buffer, size: number): Packed | undefined {
  const body = Buffer.alloc(size - CHECKSUM_BYTES);
  const missing = body.length - start.copy(body);
  const frame = decode(body);
  if (!frame) return undefined;
  let left = 4 * (frame.bases.length - missing);
  return { bases: frame.bases, lengths: frame.lengths.filter((length) => (left -= length) >= 0) };
}

function unpack(frames: Packed[]): SequenceBatch {
  const kernel = formatsKernel();
  const offsets = new Uint32Array(frames.reduce((sum, { lengths }) => sum + lengths.length, 1));
  const to = kernel.area(
    'bases',
    frames.reduce((sum, { bases }) => sum + 4 * bases.length, 0),
  );
  let count = 0;
  for (const { lengths, bases } of frames) {
    const start = offsets[count];
    for (let i = 0; i < lengths.length; i++, count++) offsets[count + 1] = offsets[count] + lengths[i];
    kernel.call.unpackBases(kernel.put('input', bases), offsets[count] - start, to + start);
  }
  return { bases: kernel.take(to, offsets[count]), offsets };
}
