import { roomFor, WINDOW_BYTES } from './limits.js';

/** Each chunk need only stay valid until the next is asked for, so a source may reuse its buffers. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** Looks ahead in a stream of chunks as if it were one buffer. */
export class ByteReader {
  /** How many bytes have been skipped. */
  position = 0;
  /** True once `bytes` is all that is left. */
  ended = false;

  private readonly source: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  private waiting: Uint8Array = new Uint8Array(0);

  /** How far `fillWindow` has shown the input. */
  private shown = 0;

  /** An eager reader is one whose source may pause for long. */
  constructor(
    chunks: Chunks,
    readonly isEager: boolean = false,
  ) {
    this.source = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** What has been read and not skipped. The next `fill` may overwrite it. */
  get bytes(): Buffer {
    return this.buffer.subarray(this.start, this.end);
  }

  get available(): number {
    return this.end - this.start;
  }

  /** Reads until `size` bytes are available; false if the source ends first. Memory grows only as they come. */
  async fill(size: number): Promise<boolean> {
    while (this.available < size && !this.ended) {
      if (this.waiting.length > 0) {
        const piece = this.waiting.subarray(0, WINDOW_BYTES);
        this.waiting = this.waiting.subarray(piece.length);
        this.append(piece);
      } else {
        const next = await this.source.next();
        if (next.done) this.ended = true;
        else this.waiting = next.value;
      }
    }
    return this.available >= size;
  }

  /** As `fill`, but an eager reader is content with anything new, unless it is inside a very long record. */
  async fillWindow(size: number): Promise<void> {
    const isContent = this.isEager && this.shown - this.position < WINDOW_BYTES;
    await this.fill(isContent ? Math.max(0, this.shown - this.position) + 1 : size);
    this.shown = this.position + this.available;
  }

  skip(size: number): void {
    this.start += size;
    this.position += size;
  }

  /** Skips any number of bytes without holding them; false if the source ends first. */
  async discard(size: number): Promise<boolean> {
    const target = this.position + size;
    while (this.position < target && (await this.fill(1))) {
      this.skip(Math.min(this.available, target - this.position));
    }
    return this.position === target;
  }

  /** Skips to the next place where `pattern` starts; false, with everything skipped, if there is none. */
  async seek(pattern: Uint8Array): Promise<boolean> {
    while (await this.fill(pattern.length)) {
      const found = this.bytes.indexOf(pattern);
      this.skip(found >= 0 ? found : this.available - pattern.length + 1);
      if (found >= 0) return true;
    }
    this.skip(this.available);
    return false;
  }

  async close(): Promise<void> {
    await this.source.return?.();
  }

  private append(piece: Uint8Array): void {
    if (this.end + piece.length > this.buffer.length) {
      const needed = this.available + piece.length;
      const target =
        1.25 * needed > this.buffer.length
          ? Buffer.allocUnsafeSlow(roomFor(Math.ceil(1.5 * needed)))
          : this.buffer;
      this.end = this.buffer.copy(target, 0, this.start, this.end);
      this.start = 0;
      this.buffer = target;
    }
    this.buffer.set(piece, this.end);
    this.end += piece.length;
  }
}

export function hasAt(bytes: Uint8Array, pattern: Uint8Array, at: number = 0): boolean {
  return pattern.every((byte, i) => bytes[at + i] === byte);
}
