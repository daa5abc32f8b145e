import type { Transform } from 'node:stream';
import { checkOptions, isRecord, wrongInput } from '../core/checks.js';
import { Joiner } from '../pack/joiner.js';
import type { Piece } from '../pack/reader.js';
import { type CheckedPart, Unpacker, type UnpackOptions } from '../pack/unpacker.js';
import { stage, type StageOptions } from './stage.js';

/** A stretch of a file. A folder, like an empty file, is one piece with no content. */
export interface FilePiece {
  /** Names joined by "/", of which none is "..". Empty if no name was stored. */
  path: string;
  kind: 'file' | 'executable' | 'folder';
  /** The last change, if it was stored. */
  time?: Date;
  offset: number;
  content: Uint8Array;
  /** True if the file ends with it. */
  isLast: boolean;
}

/**
 * Checked segments → bytes: those of the file, or a tar if several were packed.
 * It fails at the end unless the segments have the SHA-256 that the manifest gives.
 */
export function joinSegments(options: UnpackOptions & StageOptions = {}): Transform {
  checkOptions('joinSegments', options);
  const joiner = new Joiner(options);
  return stage<unknown, Uint8Array>(
    {
      push: (part) => joiner.push(checkedPart('joinSegments', part)),
      end: () => joiner.end(),
      close: () => joiner.close(),
    },
    { to: 'bytes', signal: options.signal },
  );
}

/** Checked segments → the pieces of each file in turn. It ends as `joinSegments` does. */
export function unpackFiles(options: UnpackOptions & StageOptions = {}): Transform {
  checkOptions('unpackFiles', options);
  const unpacker = new Unpacker(options);
  return stage<unknown, FilePiece>(
    {
      push: (part) => filePieces(unpacker.push(checkedPart('unpackFiles', part))),
      end: () => filePieces(unpacker.end()),
      close: () => unpacker.close(),
    },
    { signal: options.signal },
  );
}

async function* filePieces(pieces: Iterable<Piece> | AsyncIterable<Piece>): AsyncGenerator<FilePiece> {
  for await (const { entry, offset, content, isLast } of pieces) {
    const time = entry.time === undefined ? undefined : new Date(1000 * entry.time);
    yield { path: entry.path.toString(), kind: entry.kind, time, offset, content, isLast };
  }
}

function checkedPart(name: string, given: unknown): CheckedPart {
  if (
    isRecord(given) &&
    (typeof given.sha256 === 'string' || ('isVerified' in given && ArrayBuffer.isView(given.content)))
  )
    return given as CheckedPart;
  throw wrongInput(name, 'what recoverSegments gives', given);
}
