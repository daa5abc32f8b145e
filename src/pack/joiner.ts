import type { Piece } from './reader.js';
import { TAR_END, tarOf } from './tar.js';
import { type CheckedPart, Unpacker, type UnpackOptions } from './unpacker.js';

const MOST_ZEROS = 2 ** 20;

/** An archive's checked segments → one stream: a lone file's bytes, with zeros for any gap, or else a tar. */
export class Joiner {
  private readonly unpacker: Unpacker;
  private isLone = false;
  private written = 0;

  constructor(options: UnpackOptions = {}) {
    this.unpacker = new Unpacker(options);
  }

  async *push(part: CheckedPart): AsyncGenerator<Uint8Array> {
    for await (const piece of this.unpacker.push(part)) yield* this.bytesOf(piece);
  }

  *end(): Generator<Uint8Array> {
    for (const piece of this.unpacker.end()) yield* this.bytesOf(piece);
    if (!this.isLone) yield TAR_END.slice();
  }

  close(): void {
    this.unpacker.close();
  }

  private *bytesOf(piece: Piece): Generator<Uint8Array> {
    this.isLone = piece.isLone;
    // An empty chunk would stall a stream of bytes.
    for (const bytes of piece.isLone ? this.filled(piece) : tarOf(piece)) if (bytes.length > 0) yield bytes;
  }

  private *filled({ offset, content }: Piece): Generator<Uint8Array> {
    for (let at = this.written; at < offset; at += MOST_ZEROS) {
      yield new Uint8Array(Math.min(MOST_ZEROS, offset - at));
    }
    this.written = offset + content.length;
    yield content;
  }
}
