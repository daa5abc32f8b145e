// Says why a file did not come back, and what would help.
import type { ArchiveReader } from '../archive/reader.js';
import { moreCoverageFor } from './advice.js';
import type { DecodeReport, SegmentReport } from './report.js';

const SEGMENTS_LISTED = 8;
/** Assumed when the manifest is lost. */
const USUAL_SHARE_NEEDED = 0.85;

type Explanation = Pick<DecodeReport, 'moreCoverage'> & { reason: string };

export function explainFailure(
  { reads, segments, strand }: DecodeReport,
  reader?: ArchiveReader,
  primers?: string,
): Explanation {
  if (reads.total === 0) return { reason: 'the input holds no reads' };
  if (!strand || !reader) {
    const which = primers === undefined ? '' : ` with the primers ${primers}`;
    return {
      reason:
        `no oligoburst strand${which} was found in ${reads.total} reads. They are of something else, ` +
        'or too few: noisy reads need a coverage of about 10 for each oligo',
    };
  }
  const own = reads.total - reads.foreign;
  if (segments.length === 0) {
    const strands = Math.max(reader.estimateStrands(), reader.distinct + 1);
    const found = Math.min(0.7, reader.distinct / strands);
    const moreCoverage = moreCoverageFor(own / strands, found, USUAL_SHARE_NEEDED + 0.03);
    return {
      moreCoverage,
      reason: `too few reads: ${reader.distinct} strands were found, but not the manifest, which says how many each segment needs\n${adviceFor(moreCoverage)}`,
    };
  }

  const short = segments.filter(({ recovered }) => !recovered);
  const written = segments.reduce((sum, segment) => sum + segment.written, 0);
  const factors = short.map(({ found, needed, written: slots }) => {
    const wanted = needed / slots;
    return moreCoverageFor(
      own / written,
      Math.min(found, needed - 1) / slots,
      wanted + 3 * Math.sqrt((wanted * (1 - wanted)) / slots),
    );
  });
  const moreCoverage = factors.reduce((most, factor) => Math.max(most, factor));
  const lines = short.slice(0, SEGMENTS_LISTED).map(describeShort);
  if (short.length > SEGMENTS_LISTED)
    lines.push(`and ${short.length - SEGMENTS_LISTED} more, which --report lists`);
  const heading = `too few reads: ${short.length} of ${segments.length} segments cannot be recovered`;
  return { moreCoverage, reason: `${heading}\n  ${lines.join('\n  ')}\n${adviceFor(moreCoverage)}` };
}

function describeShort({ number, found, needed }: SegmentReport): string {
  return found < needed
    ? `segment ${number} is short by ${needed - found} strands: it has ${found} of the ${needed} that it needs`
    : `segment ${number} has ${found} strands and needs ${needed}, but too many of them are wrong or another archive's`;
}

function adviceFor(factor: number): string {
  return `It needs more coverage: about ${factor} times as many reads, if the missing oligos are still in the pool.`;
}
