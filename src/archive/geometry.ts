// How a file is cut into segments.
import { ADDRESS_FORMS, formOf, SLOTS_PER_SEGMENT } from './address.js';

/** Each segment ends with this much of a hash. */
export const SEGMENT_CHECK_BYTES = 8;

/** What fixes the shape of every full segment. */
export interface Geometry {
  packetBytes: number;
  firstForm: number;
  fullParity: number;
}

export interface SegmentShape {
  index: number;
  form: number;
  /** Bytes of a shard. */
  width: number;
  /** The part of the file that it holds. */
  start: number;
  bytes: number;
  /** Numbers of shards. */
  data: number;
  parity: number;
}

export const MAX_SEGMENTS = ADDRESS_FORMS.at(-1)!.segments;

export function fullSegment(geometry: Geometry, index: number, start: number): SegmentShape {
  const form = formOf(index, geometry.firstForm);
  const width = geometry.packetBytes - ADDRESS_FORMS[form].bytes;
  const data = SLOTS_PER_SEGMENT - geometry.fullParity;
  const bytes = data * width - SEGMENT_CHECK_BYTES;
  return { index, form, width, start, bytes, data, parity: geometry.fullParity };
}

/** The last segment: a full one cut down to `bytes`. */
export function shortened(
  full: SegmentShape,
  bytes: number,
  parityFor: (data: number) => number,
): SegmentShape {
  const data = Math.ceil((bytes + SEGMENT_CHECK_BYTES) / full.width);
  return { ...full, bytes, data, parity: parityFor(data) };
}

/** The segments of a file of `size` bytes, as far as addresses reach. An empty file has none. */
export function* segmentsOf(
  geometry: Geometry,
  size: number,
  lastParityFor: (data: number) => number,
): Generator<SegmentShape> {
  for (let index = 0, start = 0; start < size && index < MAX_SEGMENTS; index++) {
    const full = fullSegment(geometry, index, start);
    yield size - start > full.bytes ? full : shortened(full, size - start, lastParityFor);
    start += full.bytes;
  }
}
