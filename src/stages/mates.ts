import type { Transform } from 'node:stream';
import { checkedBatch, checkOptions } from '../core/checks.js';
import type { SequenceBatch } from '../core/sequences.js';
import { SAMPLE_READS } from '../reads/mates/evidence.js';
import { Neighbours } from '../reads/mates/neighbours.js';
import { PATIENCE, WaitingRoom } from '../reads/mates/waiting-room.js';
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
export function pairMates({ signal, follow }: StageOptions & { follow?: boolean } = {}): Transform {
  const neighbours = new Neighbours({ joins: true });
  const room = new WaitingRoom();
  const dismiss = (): void => {
    // While the next stage is busy, mates may be queued before this one.
    if (stream.writableLength > 0 || stream.writableEnded) return;
    for (const reads of room.release(PATIENCE)) stream.push(reads);
  };
  const timer = follow ? setInterval(dismiss, PATIENCE / 10).unref() : undefined;
  const stream = stage<SequenceBatch, SequenceBatch>(
    {
      *push(batch) {
        for (const reads of neighbours.push(batch)) yield* room.push(reads, true);
      },
      *end() {
        for (const reads of neighbours.end()) yield* room.push(reads, true);
        yield* room.release();
      },
      close: () => clearInterval(timer),
    },
    { signal },
  );
  return stream;
}
