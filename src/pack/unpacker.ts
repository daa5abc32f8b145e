// An archive's checked segments → the pieces of its files. An archive of version 1 is one file with no name.
import { createHash } from 'node:crypto';
import { PLAIN_VERSION } from '../archive/manifest.js';
import { RecoveryError } from '../core/errors.js';
import type { PackReader, Piece } from './reader.js';
import { type PackContents, Tally } from './tally.js';
import { WholeFiles } from './whole-files.js';

/** The segments of an archive in order, and last the hash that they must add up to. */
export type CheckedPart = { content: Uint8Array; isVerified: boolean; version: number } | { sha256: string };

export interface UnpackOptions {
  /** `false` says that no segment will be lost, so a large file need not wait in `tempDir` until it is whole. */
  partial?: boolean;
  tempDir?: string;
  /** Called at the end, if the archive was packed, with what came out of it and what was lost. */
  onUnpack?: (contents: PackContents) => void;
}

/** Of several files it gives only those that are whole. A lone file may have gaps between its pieces. */
export class Unpacker {
  private readonly hash = createHash('sha256');
  private expected?: string;
  private isWhole = true;
  private size = 0;
  private reader?: PackReader;
  private readonly tally = new Tally();
  private readonly wholeFiles: WholeFiles;

  constructor(private readonly options: UnpackOptions = {}) {
    this.wholeFiles = new WholeFiles(options.tempDir);
  }

  async *push(part: CheckedPart): AsyncGenerator<Piece> {
    if ('sha256' in part) {
      this.expected = part.sha256;
      return;
    }
    const { content, isVerified, version = PLAIN_VERSION } = part;
    if (!isVerified && this.options.partial === false) throw new RecoveryError('a segment is lost');
    this.isWhole &&= isVerified;
    this.hash.update(content);
    if (version === PLAIN_VERSION) {
      if (isVerified) yield this.plainPiece(content, false);
      this.size += content.length;
      return;
    }
    // protobufjs is slow to load.
    this.reader ??= new (await import('./reader.js')).PackReader();
    yield* this.sift(isVerified ? this.reader.push(content) : this.reader.skip(content.length));
  }

  *end(): Generator<Piece> {
    const { reader, tally } = this;
    if (this.isWhole && this.hash.digest('hex') !== this.expected) {
      throw new RecoveryError("the decoded bytes do not have the manifest's SHA-256");
    }
    if (!reader) return yield this.plainPiece(new Uint8Array(0), true);
    yield* this.sift(reader.end());
    if (reader.count === undefined) throw new RecoveryError('no block of the pack is left to unpack');
    yield* tally.close(reader.count, reader.listed());
    this.options.onUnpack?.(tally.contents());
  }

  close(): void {
    this.wholeFiles.close();
  }

  private plainPiece(content: Uint8Array, isLast: boolean): Piece {
    const entry = { path: Buffer.alloc(0), kind: 'file', size: isLast ? this.size : undefined } as const;
    return { number: 0, entry, offset: this.size, content, isLast, isLone: true };
  }

  private *sift(pieces: Iterable<Piece>): Generator<Piece> {
    for (const piece of pieces) {
      this.tally.add(piece);
      if (piece.isLone || this.options.partial === false) yield piece;
      else yield* this.wholeFiles.push(piece);
    }
  }
}
