// Turns what a decoding knows of one archive into its report.
import { ARCHIVE_VERSION } from '../../archive/manifest.js';
import { columnTotal, POSITION_BINS } from '../../reads/error-tally.js';
import type { Decoding } from '../decoding.js';
import type { Archive } from '../ledger/archive.js';
import type { Candidate } from '../ledger/candidates.js';
import { sumOf } from '../ledger/origins.js';
import {
  type DecodeReport,
  errorReportOf,
  missingRanges,
  type ReadCounts,
  type SegmentReport,
} from '../report.js';
import { SEARCHES_PER_WRONG_STRAND, THINNEST_SHARE } from '../tuning.js';
import { diagnose, medianOf } from './diagnosis.js';
import { measureErrors } from './measure.js';
import { othersBeside, strandOf, whyContested } from './others.js';

/** The reads with which a strand that was not decoded would have been. */
function enoughReads({ coverageAtFirst }: Archive, leastPile: number): number {
  let left = THINNEST_SHARE * sumOf(coverageAtFirst.slice(1));
  const thinnest = coverageAtFirst.findIndex((strands, reads) => reads > 0 && (left -= strands) < 0);
  // The lone reads that gave a strand were the best, and say nothing of the others.
  return Math.max(2, Math.min(thinnest, leastPile));
}

function segmentsOf(archive: Archive, enough: number, isFinal: boolean): SegmentReport[] {
  return archive.found.segments.map((shape) => {
    const record = archive.records[shape.index];
    if (record && (isFinal || record.content !== undefined)) return record.report(enough);
    const { index, start, bytes, data: needed, parity } = shape;
    const found = archive.slotsSeen(shape);
    return {
      number: index + 1,
      start,
      bytes,
      written: needed + parity,
      needed,
      found,
      wrong: 0,
      margin: Math.min(-1, found - needed),
      recovered: false,
    };
  });
}

function countsOf({ record, intake, archives }: Decoding, candidate?: Candidate): ReadCounts {
  const total = record.reads;
  const decoded = { clean: 0, bursts: 0, mended: 0, clustered: 0 };
  if (!candidate) return { total, ...decoded, foreign: total, unused: 0 };
  const { shelf, tally, primers } = candidate;
  for (const group of shelf.groups) {
    // Where archives share a group, each has its share of every kind.
    const own = sumOf(
      [...tally].map(([origin, reads]) => (shelf.origins[origin].group === group ? reads : 0)),
    );
    for (const way of Object.keys(decoded) as (keyof typeof decoded)[])
      decoded[way] += Math.round(group.counts[way] * Math.min(1, own / group.votes || 0));
  }
  const used = sumOf(Object.values(decoded));
  const { reads: left } = intake.backlog;
  const votesOf = ({ tally }: Candidate): number => sumOf(tally.values());
  const share = votesOf(candidate) / sumOf(archives.all.map(votesOf)) || 1;
  const alike = Math.max(record.leftovers.strandLike, record.leftovers.primers.get(primers!) ?? 0);
  const unused = Math.max(
    0,
    Math.min(total - used, Math.round(share * (total - left + alike * left)) - used),
  );
  return { total, ...decoded, foreign: total - used - unused, unused };
}

/** Searches of many piles pass a few wrong strands, of any code. A read that decodes alone is no such accident. */
function mayBeLuck(decoding: Decoding, candidate: Candidate): boolean {
  const { clean, bursts, mended } = countsOf(decoding, candidate);
  const areFew = SEARCHES_PER_WRONG_STRAND * candidate.strands.found <= decoding.intake.backlog.reads;
  return !candidate.isPlain && areFew && clean + bursts + mended === 0;
}

/** `isFinal` says that every segment has had its last try. */
export function reportOn(decoding: Decoding, best: Candidate | undefined, isFinal: boolean): DecodeReport {
  const { record, workspace, intake } = decoding;
  const candidate = best && !mayBeLuck(decoding, best) ? best : undefined;
  const archive = candidate?.isNewer ? undefined : candidate?.archive;
  const segments = archive ? segmentsOf(archive, enoughReads(archive, record.leastPile), isFinal) : [];
  const others = othersBeside(decoding.archives.all, candidate);
  const { size, sha256, pool, version } = candidate?.archive?.found.manifest ?? {};
  const missing = missingRanges(segments);
  const report: DecodeReport = {
    verdict: candidate?.isVerified
      ? 'recovered'
      : workspace.options.partial && missing.length > 0
        ? 'partial'
        : 'failed',
    strand: candidate && strandOf(candidate),
    archive: archive && { bytes: size!, sha256: sha256!, strands: archive.found.strands, pool, version },
    ...(others.length > 0 && { others }),
    reads: countsOf(decoding, candidate),
    coverage: archive?.coverage() ?? [],
    readLengths: record.readLengths,
    rounds: [...record.rounds],
    segments,
    missing,
  };
  if (candidate?.isVerified) return report;
  if (candidate?.isNewer) {
    const reason = `the DNA holds an archive of format version ${version}, and this oligoburst reads versions up to ${ARCHIVE_VERSION}: upgrade it`;
    return { ...report, cause: 'newer-version', reason };
  }
  if (archive && missing.length === 0) {
    return {
      ...report,
      cause: 'several-archives',
      reason: "the decoded bytes do not have the manifest's SHA-256: the segments are of several archives",
    };
  }
  const contest = candidate && whyContested(decoding.archives.all, candidate);
  if (contest) return { ...report, cause: 'several-archives', reason: contest };
  const { decoded } = candidate?.groups[0] ?? {};
  const diagnosis = diagnose({
    ...report,
    strands: candidate?.strands,
    readsPerStrand: candidate
      ? sumOf(candidate.tally.values()) / Math.max(1, Math.min(decoded!.packets, candidate.strands.found))
      : 0,
    unexplained: intake.backlog.reads,
    leftovers: record.leftovers,
    remains: record.remains,
    primers: decoding.guesses.wantedPrimers,
    unwanted: decoding.guesses.flanks.unwanted ?? [],
  });
  return { ...report, ...diagnosis };
}

/** Adds the errors and the depth, if they were asked for. */
export async function withMeasures(
  report: DecodeReport,
  decoding: Decoding,
  candidate?: Candidate,
): Promise<DecodeReport> {
  const { record, workspace, guesses, known } = decoding;
  if (!record.sample) return report;
  const sample = record.sample.take();
  const tally =
    candidate && (await measureErrors(workspace, sample, guesses.flanks, candidate.shelf.layout, known));
  const { shapes } = record.remains;
  const rounded = (depth: number): number => Number(depth.toPrecision(3));
  if (!tally || report.cause === 'too-short' || columnTotal(tally.byPosition, 0) === 0) {
    // With no strand to go by, the depth is that of the usual deep pile.
    const columns = Math.max(0, ...shapes.map(({ columns }) => columns));
    const depthAt = (column: number): number =>
      medianOf(shapes.map(({ depth, gap }) => (column === gap ? 0 : Math.max(0, depth[column] ?? 0))));
    return columns > 0
      ? { ...report, depth: Array.from({ length: columns }, (_, column) => rounded(depthAt(column))) }
      : report;
  }
  const { length } = candidate.shelf.layout;
  const binOf = (position: number): number => Math.floor((position * POSITION_BINS) / length);
  const widths = new Float64Array(POSITION_BINS);
  for (let position = 0; position < length; position++) widths[binOf(position)]++;
  const weight = record.reads / (sample.offsets.length - 1) / candidate.strands.written;
  const depth = Array.from({ length }, (_, position) =>
    rounded((weight * tally.byPosition[4 * binOf(position)]) / widths[binOf(position)]),
  );
  return { ...report, errors: errorReportOf(tally), depth };
}
