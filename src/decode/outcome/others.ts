// Names the archives of a run to the user.
import { dirname } from 'node:path';
import type { Candidate } from '../ledger/candidates.js';
import { addTo, sumOf } from '../ledger/origins.js';
import type { DecodeReport, OtherArchive } from '../report.js';
import type { Remains } from '../round.js';
import { DOMINANCE } from '../tuning.js';

/** Inputs that hold less than this share of an archive's reads between them are only bleed. */
const BLEED = 0.05;
const INPUTS_NAMED = 3;

export function strandOf({ shelf, primers }: Candidate): NonNullable<DecodeReport['strand']> {
  const { code, length, burst } = shelf.layout;
  return { code, length, burst, primers };
}

/** The inputs that hold an archive's reads, the most first. */
function inputsOf({ shelf, tally }: Candidate): string[] {
  const reads = new Map<string, number>();
  for (const [origin, count] of tally) addTo(reads, shelf.origins[origin].source, count);
  let left = (1 - BLEED) * sumOf(reads.values());
  const main = [...reads].sort((a, b) => b[1] - a[1]).filter(([, count]) => (left -= count) + count > 0);
  return main.map(([source]) => source).filter((source) => source !== '');
}

function summaryOf(candidate: Candidate): OtherArchive {
  const { archive, sha256, reads, isNewer } = candidate;
  const bytes = isNewer ? undefined : archive?.found.manifest.size;
  return {
    strand: strandOf(candidate),
    bytes,
    sha256,
    reads: Math.round(reads),
    inputs: inputsOf(candidate),
  };
}

function rivalsOf(all: Candidate[], own?: Candidate): Candidate[] {
  const isOwn = ({ sha256, archive, addresses }: Candidate): boolean =>
    own !== undefined &&
    (sha256 ? sha256 === own.sha256 : archive === own.archive && addresses === own.addresses);
  return all.filter((candidate) => candidate.isPlain && !isOwn(candidate));
}

export const othersBeside = (all: Candidate[], own?: Candidate): OtherArchive[] =>
  rivalsOf(all, own).map(summaryOf);

function describe(candidate: Candidate): string {
  const { strand, bytes, sha256, reads, inputs } = summaryOf(candidate);
  const size = candidate.isNewer
    ? 'a newer format'
    : bytes === undefined
      ? 'size unknown'
      : `${bytes} bytes, SHA-256 ${sha256!.slice(0, 16)}…`;
  const more = inputs.length - INPUTS_NAMED;
  const where =
    inputs.length > 0
      ? ` in ${inputs.slice(0, INPUTS_NAMED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`
      : '';
  const primers = strand.primers ? `--primers ${strand.primers}` : 'no primers';
  return `${primers}, the ${strand.code} code, ${strand.length} nt, ${size}: about ${reads} reads${where}`;
}

/** How to get at each of some archives. */
function adviceFor(archives: Candidate[]): string {
  const areDistinct = (names: unknown[]): boolean => new Set(names).size === names.length;
  if (areDistinct(archives.map(({ primers }) => primers)))
    return 'choose one with --primers, or write them all with --into';
  const inputs = archives.map(inputsOf);
  const folders = inputs.map((files) => [...new Set(files.map(dirname))]);
  if (inputs.every((files) => files.length > 0)) {
    if (areDistinct(folders.flat()))
      return 'they share primers but lie in different folders, so decode those apart';
    if (areDistinct(inputs.flat()))
      return 'they share primers but lie in different files, so decode those apart';
  }
  if (areDistinct(archives.map(({ addresses }) => addresses)))
    return 'choose one with --code and --length, or write them all with --into';
  return archives.every(({ isVerified }) => isVerified)
    ? '--into writes them all'
    : 'only different primers could tell them apart';
}

export function warningsBeside(all: Candidate[], own: Candidate): string[] {
  return rivalsOf(all, own).map(
    (other) => `the reads hold another archive (${describe(other)}); ${adviceFor([own, other])}`,
  );
}

export function whyAmbiguous(archives: Candidate[]): string {
  return `the reads hold ${archives.length} archives and none is dominant; ${adviceFor(archives)}\n  ${archives.map(describe).join('\n  ')}`;
}

/** Why an archive failed, if it has strands enough but shares their addresses with another. */
export function whyContested(all: Candidate[], own: Candidate): string | undefined {
  const { archive, addresses } = own;
  const rivals = rivalsOf(all, own).filter((other) => other.addresses === addresses && !other.isVerified);
  if (rivals.length === 0 || !archive?.hasAllAddresses) return undefined;
  const archives = [own, ...rivals];
  return `the reads hold ${archives.length} archives with the same primers and code, and their strands are mixed up; ${adviceFor(archives)}\n  ${archives.map(describe).join('\n  ')}`;
}

/** Reads that gave no strand make no rival. But if they are most of the run and look like strands, the user must know. */
export function warningsOfSilence(own: Candidate, reads: number, { sizes }: Remains): string[] {
  const piles = sumOf(sizes.slice(2).filter(Boolean));
  if (reads < DOMINANCE * own.reads || piles < own.strands.written) return [];
  return [
    'most of the reads look like those of another archive, but are too short or too noisy to give a strand; so this file may be only a stray',
  ];
}
