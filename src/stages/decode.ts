import { createHash } from 'node:crypto';
import type { Transform } from 'node:stream';
import { RecoveryError } from '../core/errors.js';
import type { SequenceBatch } from '../core/sequences.js';
import { parsePrimers } from '../strand/primers.js';
import { stage, type StageOptions } from './stage.js';
import { type FilePart, Recovery } from '../decode/recovery.js';
import type { DecodeOptions } from '../decode/options.js';

/**
 * Batches of reads, in any order → the file's checked segments, in order, once the reads have ended.
 * Trimming, clustering, list decoding and the outer code are one stage, as the last decides how far the others go.
 */
export function recoverSegments(options: DecodeOptions & StageOptions = {}): Transform {
  if (options.primers !== undefined) parsePrimers(options.primers);
  const recovery = new Recovery(options);
  return stage<SequenceBatch, FilePart>(
    {
      async *push(reads) {
        await recovery.take(reads);
        yield* [];
      },
      end: () => recovery.finish(),
      close: () => recovery.close(),
    },
    { signal: options.signal },
  );
}

/** Segments → bytes. It fails at the end unless they have the SHA-256 that the manifest gives. */
export function joinSegments({ signal }: StageOptions = {}): Transform {
  const hash = createHash('sha256');
  let isWhole = true;
  let expected: string | undefined;
  return stage<FilePart, Uint8Array>(
    {
      push(part) {
        if ('sha256' in part) {
          expected = part.sha256;
          return [];
        }
        isWhole &&= part.isVerified;
        hash.update(part.content);
        return [part.content];
      },
      end() {
        if (isWhole && hash.digest('hex') !== expected)
          throw new RecoveryError("the decoded bytes do not have the manifest's SHA-256");
        return [];
      },
    },
    { to: 'bytes', signal },
  );
}
