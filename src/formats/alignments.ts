import type { BatchBuilder } from './batch-builder.js';

const REVERSED = 0x10;
const FIRST_OF_PAIR = 0x40;
const LAST_OF_PAIR = 0x80;
const SECONDARY_OR_SUPPLEMENTARY = 0x900;

/** Closes a SAM or BAM record as the sequencer read it. A further alignment of a read is no new read. */
export function commitAlignment(
  batch: BatchBuilder,
  nameStart: number,
  nameEnd: number,
  flags: number,
  everyRecord: boolean,
): void {
  if (flags & SECONDARY_OR_SUPPLEMENTARY && !everyRecord) return batch.truncate();
  if (flags & REVERSED) batch.reverse();
  batch.setName(nameStart, nameEnd, flags & FIRST_OF_PAIR ? 1 : flags & LAST_OF_PAIR ? 2 : undefined);
  batch.commit();
}
