import type { PoolPlace } from '../archive/manifest.js';
import { columnTotal, type ErrorTally, POSITION_BINS, Step } from '../reads/error-tally.js';
import type { CodeName } from '../strand/layout.js';

/** Where the reads went. A read that holds two oligos counts once in `total`, and once for each in the rest. */
export interface ReadCounts {
  total: number;
  /** Decoded alone: with no error, with the code's own bursts, or with one or two errors of any kind. */
  clean: number;
  bursts: number;
  mended: number;
  /** Decoded by the list decoder. */
  clustered: number;
  /** Without the archive's primers, or far from its length. */
  foreign: number;
  /** Not decoded: too poor, or not needed once the file was safe. */
  unused: number;
}

export interface SegmentReport {
  /** From 1. */
  number: number;
  /** The part of the file that it holds. */
  start: number;
  bytes: number;
  /** Strands. */
  written: number;
  needed: number;
  found: number;
  wrong: number;
  /** How many more could have been lost; if negative, how many it lacks. */
  margin: number;
  recovered: boolean;
}

/** Measured on decoded reads, against their strands. Rates are shares of the strands' bases. */
export interface ErrorReport {
  substitutions: number;
  insertions: number;
  deletions: number;
  /** The same rates for equal parts of the strand, from its 5' end. */
  byPosition: { substitutions: number[]; insertions: number[]; deletions: number[] };
  /** The shares of bursts of 1, 2, … bases. The last entry includes all longer ones. */
  deletionBursts: number[];
  insertionBursts: number[];
}

/** Why a file did not come back. More coverage helps only with `too-few`. */
export type Cause =
  | 'no-reads'
  | 'too-short'
  | 'too-noisy'
  | 'something-else'
  | 'oligos-missing'
  | 'too-few'
  | 'several-archives'
  | 'newer-version';

/** An archive in the run that is not the one reported on. */
export interface OtherArchive {
  strand: NonNullable<DecodeReport['strand']>;
  /** Known once its manifest is read. */
  bytes?: number;
  sha256?: string;
  /** An estimate. */
  reads: number;
  inputs: string[];
}

/** How far a decoding has come. */
export interface DecodeStatus {
  isVerified: boolean;
  /** Set while the reads hold several archives and none is dominant. */
  isAmbiguous?: boolean;
  reads: number;
  /** `needed` is an estimate until the manifest is read, and absent until a strand is. */
  strands: { found: number; needed?: number };
  /** About how many more reads it will take, where that can be told. */
  moreReads?: number;
  /** What the report would be if the reads ended now, with no more work. */
  report(): DecodeReport;
}

export interface DecodeReport {
  verdict: 'recovered' | 'partial' | 'failed';
  /** Why not, unless recovered. */
  reason?: string;
  cause?: Cause;
  /** `length` is the strand's, without primers. */
  strand?: { code: CodeName; length: number; burst: number; primers?: string };
  archive?: { bytes: number; sha256: string; strands: number; pool?: PoolPlace; version?: number };
  others?: OtherArchive[];
  reads: ReadCounts;
  /** Entry i is the number of strands with i decoded reads. The last may include all higher counts. */
  coverage: number[];
  /** The mean number of reads over each base of a strand, from its 5' end. */
  depth?: number[];
  /** Entry i of `counts` is the number of reads of i · step bases or more, and fewer than the next entry's. */
  readLengths?: { step: number; counts: number[] };
  /** The strands that were known after each round of work. */
  rounds?: { reads: number; strands: number }[];
  /** Only from a `thorough` decoding. */
  errors?: ErrorReport;
  segments: SegmentReport[];
  /** The byte ranges that are not recovered; `end` is one past the last. */
  missing: { start: number; end: number }[];
  /** About how many times as many reads would be enough, if there were too few. */
  moreCoverage?: number;
}

export function errorReportOf({
  byPosition,
  deletionBursts,
  insertionBursts,
}: ErrorTally): ErrorReport | undefined {
  const bases = columnTotal(byPosition, 0);
  if (bases === 0) return undefined;
  const rounded = (share: number): number => Number((share || 0).toPrecision(4));
  const forEachKind = <Value>(
    of: (kind: number) => Value,
  ): Record<'substitutions' | 'insertions' | 'deletions', Value> => ({
    substitutions: of(Step.substitution),
    insertions: of(Step.insertion),
    deletions: of(Step.deletion),
  });
  const sharesOf = (counts: Float64Array): number[] => {
    const total = counts.reduce((sum, count) => sum + count);
    return Array.from(counts.subarray(1), (count) => rounded(count / total));
  };
  return {
    ...forEachKind((kind) => rounded(columnTotal(byPosition, kind) / bases)),
    byPosition: forEachKind((kind) =>
      Array.from({ length: POSITION_BINS }, (_, bin) =>
        rounded(byPosition[4 * bin + kind] / byPosition[4 * bin]),
      ),
    ),
    deletionBursts: sharesOf(deletionBursts),
    insertionBursts: sharesOf(insertionBursts),
  };
}

export function missingRanges(segments: readonly SegmentReport[]): DecodeReport['missing'] {
  const ranges: DecodeReport['missing'] = [];
  for (const { start, bytes } of segments.filter(({ recovered }) => !recovered)) {
    if (ranges.at(-1)?.end === start) ranges.at(-1)!.end += bytes;
    else ranges.push({ start, end: start + bytes });
  }
  return ranges;
}
