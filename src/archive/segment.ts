// One segment: its part of the file, a check, zeros up to a whole shard, and parity.
import { createHash } from 'node:crypto';
import { ADDRESS_FORMS, type PacketBatch, writeAddress } from './address.js';
import { SEGMENT_CHECK_BYTES, type SegmentShape } from './geometry.js';
import { addParity, type Codeword, mend } from './reed-solomon.js';

export interface Segment {
  shape: SegmentShape;
  archiveId: number;
  content: Uint8Array;
}

function checkOf({ shape, archiveId, content }: Segment): Buffer {
  const place = Buffer.alloc(8);
  place.writeUInt32BE(archiveId, 0);
  place.writeUInt32BE(shape.index, 4);
  return createHash('sha256').update(place).update(content).digest().subarray(0, SEGMENT_CHECK_BYTES);
}

export function segmentCodeword({ width, data, parity }: SegmentShape): Codeword {
  return { shards: new Uint8Array((data + parity) * width), width, data, parity };
}

export function segmentPackets(segment: Segment): PacketBatch {
  const { index, form, width, data, parity } = segment.shape;
  const codeword = segmentCodeword(segment.shape);
  codeword.shards.set(segment.content);
  codeword.shards.set(checkOf(segment), segment.content.length);
  addParity(codeword);

  const { bytes: addressBytes, freeBits } = ADDRESS_FORMS[form];
  const packetBytes = addressBytes + width;
  const packets = new Uint8Array((data + parity) * packetBytes);
  packets.set(codeword.shards);
  for (let slot = data + parity - 1; slot >= 0; slot--) {
    packets.copyWithin(slot * packetBytes + addressBytes, slot * width, (slot + 1) * width);
    writeAddress(packets, slot * packetBytes, form, index, slot);
  }
  return { packets, packetBytes, freeBits };
}

/** The checked content, and the number of wrong shards that were taken out; or nothing. */
export function recoverSegment(
  shape: SegmentShape,
  archiveId: number,
  codeword: Codeword,
  missing: Uint8Array,
): { content: Uint8Array; wrong: number } | undefined {
  const content = codeword.shards.subarray(0, shape.bytes);
  const check = codeword.shards.subarray(shape.bytes, shape.bytes + SEGMENT_CHECK_BYTES);
  const wrong = mend(codeword, missing, () => checkOf({ shape, archiveId, content }).equals(check));
  return wrong === undefined ? undefined : { content, wrong };
}
