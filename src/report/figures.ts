// The headline figures of a decoding, for its summary and its page.
import type { DecodeReport, ReadCounts, SegmentReport } from '../decode/report.js';
import { parsePrimers } from '../strand/primers.js';
import { sum } from './parts.js';

interface Headlines {
  /** Shares: of the reads, of the strands, and of the bases. */
  decoded?: number;
  found?: number;
  errors?: number;
  /** Reads for each oligo. */
  coverage?: number;
  weakest?: SegmentReport;
}

/** A read that holds two oligos is in two counts, but is one read. */
export function decodedReads({ total, clean, bursts, mended, clustered }: ReadCounts): number {
  return Math.min(total, clean + bursts + mended + clustered);
}

/** The figures that head a report. Each is absent where the run did not get so far. */
export function headlinesOf({ reads, archive, segments, errors }: DecodeReport): Headlines {
  const total = (what: 'found' | 'written'): number => sum(segments.map((segment) => segment[what]));
  return {
    decoded: reads.total > 0 ? decodedReads(reads) / reads.total : undefined,
    coverage: archive && (reads.total - reads.foreign) / archive.strands,
    found: segments.length > 0 ? total('found') / total('written') : undefined,
    errors: errors && errors.substitutions + errors.insertions + errors.deletions,
    weakest: weakestFirst(segments).at(0),
  };
}

export function weakestFirst(segments: readonly SegmentReport[]): SegmentReport[] {
  return segments.toSorted((a, b) => a.margin / a.written - b.margin / b.written);
}

export function oligoLengthOf({ length, primers }: NonNullable<DecodeReport['strand']>): number {
  if (primers === undefined) return length;
  const { forward, reverse } = parsePrimers(primers);
  return forward.length + length + reverse.length;
}
