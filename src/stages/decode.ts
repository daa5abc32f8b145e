import type { Transform } from 'node:stream';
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
