// Says why a file did not come back, and what would help.
import { sumOf } from '../ledger/origins.js';
import type { Cause, DecodeReport, SegmentReport } from '../report.js';
import type { Shape } from '../resolvers/pile-jobs.js';
import type { Remains } from '../round.js';
import { DEEP_PILE, FOREIGN_RUNS, HOPELESS_NOISE, LOW_NOISE, USUAL_SHARE_NEEDED } from '../tuning.js';
import { moreCoverageFor } from './advice.js';
import type { Leftovers } from './run-record.js';

const SEGMENTS_LISTED = 8;
/** With more than this share of random DNA's runs, strands have about 15% errors or more. */
const NOISY_RUNS = 0.4;
/** Contigs are cut short by the reads, and not by chance, if this share of them end or break at about one place. */
const AGREEING_SHARE = 0.6;
const SAME_PLACE = 6;
/** With less than this share of random DNA's runs, strands have so few errors that whole reads would decode alone. */
const CLEAN_RUNS = 0.06;
/** Where coverage is what fails, the strands that were not found have about this share of the others' reads. */
const THIN_SHARE = 1 / 3;

/** What is known of a run that failed. */
export interface Symptoms extends Pick<
  DecodeReport,
  'reads' | 'segments' | 'strand' | 'coverage' | 'readLengths'
> {
  /** Estimates, until the manifest is read. Absent if no strand was found. */
  strands?: { written: number; needed: number; found: number };
  /** The mean reads behind a strand that was found. */
  readsPerStrand: number;
  /** The reads that gave no strand. */
  unexplained: number;
  leftovers: Leftovers;
  remains: Remains;
  /** The primers that were asked for, and the other built-in pairs that the reads have. */
  primers?: string;
  unwanted: string[];
}

export type Diagnosis = Pick<DecodeReport, 'moreCoverage'> & { cause: Cause; reason: string };

export const medianOf = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** The place at which most contigs have this measure, if they agree. */
function agreedOn(shapes: Shape[], measure: (shape: Shape) => number | undefined): number | undefined {
  const places = shapes.flatMap((shape) => measure(shape) ?? []);
  const place = medianOf(places);
  return places.filter((other) => Math.abs(other - place) <= SAME_PLACE).length >
    AGREEING_SHARE * shapes.length
    ? place
    : undefined;
}

/** Which bases the deep piles never reach, if that is the same for them all. */
function unspanned(shapes: Shape[], length?: number): string | undefined {
  const [gap, columns] = [agreedOn(shapes, ({ gap }) => gap), agreedOn(shapes, ({ columns }) => columns)];
  if (columns === undefined || (length !== undefined && columns >= length)) return undefined;
  if (gap === undefined)
    return `bases ${columns + 1} to ${length ?? 'the last'} of a strand, counted from the end at which they start`;
  const after = columns - gap - 1;
  return `bases ${gap + 1} to ${length === undefined ? `the start of the last ${after}` : length - after} of a strand, between the two mates`;
}

export function diagnose(symptoms: Symptoms): Diagnosis {
  const { reads, strand, strands, leftovers, remains, primers, unexplained } = symptoms;
  if (reads.total === 0) return { cause: 'no-reads', reason: 'the input holds no reads' };
  const heading = strands
    ? shortageOf(symptoms)
    : `no oligoburst strand${primers ? ` with the primers ${primers}` : ''} was found in ${reads.total} reads`;
  const told = (cause: Cause, why: string): Diagnosis => ({
    cause,
    reason: `${heading}${strands ? '\n' : '. '}${why}`,
  });

  const tooShort = (how: string): Diagnosis =>
    told(
      'too-short',
      `The reads are too short: ${how}. More of the same will not help: sequence with longer reads, or from both ends with mates that meet.`,
    );

  const { shapes, sizes } = remains;
  const isClosed = leftovers.closed > 0.5;
  const lacking = strands ? strands.needed - strands.found : 1;
  const deepPiles = sizes.reduce((sum, count, size) => (size >= DEEP_PILE ? sum + count : sum), 0);
  const noise = shapes.length > 0 ? medianOf(shapes.map(({ noise }) => noise)) : undefined;
  const isForeign = leftovers.runs > FOREIGN_RUNS || leftovers.meanLength === 0;
  const hasPrimers = primers !== undefined && (leftovers.primers.get(primers) ?? 0) > 0.01;

  if (!isForeign && noise !== undefined && 2 * deepPiles >= lacking) {
    const bases = noise < LOW_NOISE ? unspanned(shapes, strand?.length) : undefined;
    // Whole amplicons of one length agree in their span too, but they have a primer at each end and no gap.
    if (bases && !(!strands && isClosed && shapes.every(({ gap }) => gap === undefined)))
      return tooShort(`they never span ${bases}`);
    if (noise >= HOPELESS_NOISE) {
      return told(
        'too-noisy',
        `The reads are too noisy: about ${percent(noise)} of their bases differ from the vote of their pile. Call the bases again with a more accurate model, or sequence again.`,
      );
    }
  }
  if (!strands) {
    const mayBeOurs = !isForeign && (primers === undefined || hasPrimers);
    const arePieces =
      mayBeOurs && !isClosed && leftovers.runs < CLEAN_RUNS && sumOf(sizes.filter(Boolean)) > DEEP_PILE;
    const lengths = symptoms.readLengths?.counts ?? [];
    // Broken DNA gives reads of all lengths, and a sequencer that stops early reads of one.
    if (arePieces && remains.depth > 1 && Math.max(...lengths) > AGREEING_SHARE * reads.total)
      return tooShort(
        `each holds about ${Math.round(leftovers.meanLength)} bases of what looks like a strand`,
      );
    if (!mayBeOurs || (!arePieces && noise !== undefined && noise < LOW_NOISE)) {
      return told(
        'something-else',
        `They are of something else: check the sample, the barcode and the primers.${symptoms.unwanted.length > 0 ? ` The reads have the primers ${symptoms.unwanted.join(', ')}.` : ''}`,
      );
    }
    if (leftovers.runs > NOISY_RUNS && unexplained >= 100 * DEEP_PILE) {
      return told(
        'too-noisy',
        'They may be of an archive, but are too noisy to pile up. Call the bases again with a more accurate model, or sequence again.',
      );
    }
    return told(
      'too-few',
      'They may be of an archive, but are too few: noisy reads need a coverage of about 10 for each oligo.',
    );
  }

  // Strands that more reads would bring are about as many as those that were only just seen.
  const [, once = 0, twice = 0] = symptoms.coverage;
  const glimpsed = (leftovers.strandLike * unexplained) / Math.max(1, THIN_SHARE * symptoms.readsPerStrand);
  const toCome =
    symptoms.coverage.length > 0
      ? (once * once) / (2 * twice + 1) + glimpsed
      : strands.found / symptoms.readsPerStrand ** 2 + glimpsed;
  if (symptoms.readsPerStrand >= 3 && 2 * toCome < lacking) {
    return told(
      'oligos-missing',
      `The oligos are missing from the tube, or were not amplified: those that are there were read about ${Math.round(symptoms.readsPerStrand)} times each, and the others not at all. Sequencing this library further will not help; try a fresh aliquot, or fewer PCR cycles.`,
    );
  }
  const moreCoverage = moreCoverageOf(symptoms);
  return {
    cause: 'too-few',
    moreCoverage,
    reason: `too few reads: ${heading}\nIt needs more coverage: about ${moreCoverage} times as many reads, if the missing oligos are still in the pool.`,
  };
}

function shortageOf({ segments, strands }: Symptoms): string {
  if (segments.length === 0)
    return `${strands!.found} strands were found, but not the manifest, which says how many each segment needs`;
  const short = segments.filter(({ recovered }) => !recovered);
  const lines = short.slice(0, SEGMENTS_LISTED).map(describeShort);
  if (short.length > SEGMENTS_LISTED)
    lines.push(`and ${short.length - SEGMENTS_LISTED} more, which --report lists`);
  return `${short.length} of ${segments.length} segments cannot be recovered\n  ${lines.join('\n  ')}`;
}

function describeShort({ number, found, needed }: SegmentReport): string {
  return found < needed
    ? `segment ${number} is short by ${needed - found} strands: it has ${found} of the ${needed} that it needs`
    : `segment ${number} has ${found} strands and needs ${needed}, but too many of them are wrong or another archive's`;
}

/** How many times as many reads would be enough. `spare` is in standard deviations of a segment's strands. */
export function moreCoverageOf(
  { reads, segments, strands }: Pick<Symptoms, 'reads' | 'segments' | 'strands'>,
  spare: number = 3,
): number {
  const { written, found } = strands!;
  const coverage = (reads.total - reads.foreign) / written;
  const short = segments.filter(({ recovered }) => !recovered);
  if (short.length === 0)
    return moreCoverageFor(coverage, Math.min(0.7, found / written), USUAL_SHARE_NEEDED + spare / 100);
  return short.reduce((most, { found, needed, written: slots }) => {
    const wanted = needed / slots;
    return Math.max(
      most,
      moreCoverageFor(
        coverage,
        Math.min(found, needed - 1) / slots,
        wanted + spare * Math.sqrt((wanted * (1 - wanted)) / slots),
      ),
    );
  }, 0);
}
