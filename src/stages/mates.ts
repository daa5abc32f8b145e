import type { Transform } from 'node:stream';
import { checkedBatch, checkOptions } from '../core/checks.js';
import type { SequenceBatch } from '../core/sequences.js';
import { SAMPLE_READS } from '../reads/mates/evidence.js';
import { Neighbours } from '../reads/mates/neighbours.js';
import { WaitingRoom } from '../reads/mates/waiting-room.js';
import { stage, type StageOptions } from './stage.js';

/** Batches → batches, with interleaved Illumina pairs merged. Any other stream passes unchanged. */
export function mergePairs(options: StageOptions = {}): Transform {
  checkOptions('mergePairs', options);
  const pairs = new Neighbours({ leastReads: SAMPLE_READS });
  return stage(
    { push: (batch) => pairs.push(checkedBatch('mergePairs', batch)), end: () => pairs.end() },
    { signal: options.signal },
  );
}

/** Batches → batches, with mates made one read wherever they stand, and whether or not they overlap. */
export function pairMates({ signal }: StageOptions = {}): Transform {
  const neighbours = new Neighbours({ joins: true });
  const room = new WaitingRoom();
  return stage<SequenceBatch, SequenceBatch>(
    {
      *push(batch) {
        for (const reads of neighbours.push(batch)) yield* room.push(reads, true);
      },
      *end() {
        for (const reads of neighbours.end()) yield* room.push(reads, true);
        yield* room.release();
      },
    },
    { signal },
  );
}
