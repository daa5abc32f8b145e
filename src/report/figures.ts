// The headline figures of a decoding, for its summary and its page.
import type { DecodeReport, ReadCounts, SegmentReport } from '../decode/report.js';
import { parsePrimers } from '../strand/primers.js';

export function decodedReads({ clean, bursts, mended, clustered }: ReadCounts): number {
  return clean + bursts + mended + clustered;
}

export function weakestFirst(segments: readonly SegmentReport[]): SegmentReport[] {
  return segments.toSorted((a, b) => a.margin / a.written - b.margin / b.written);
}

export function oligoLengthOf({ length, primers }: NonNullable<DecodeReport['strand']>): number {
  if (primers === undefined) return length;
  const { forward, reverse } = parsePrimers(primers);
  return forward.length + length + reverse.length;
}
