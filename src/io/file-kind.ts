import { basename } from 'node:path';
import { InputError } from '../core/errors.js';
import type { ForeignFormat } from '../formats/foreign.js';
import { type Glance, glanceAt } from '../formats/read.js';
import { readChunks } from './files.js';

/** What one entry of a folder is. */
export type Verdict = { path: string } & (
  { kind: Kind } | { kind: 'foreign'; format: ForeignFormat } | { kind: 'unreadable'; message: string }
);

/** `designs` are oligos as they were written, and `index` is the barcode reads of an Illumina run. */
type Kind = 'reads' | 'index' | 'designs' | 'empty' | 'folder' | 'other';

/** Two barcodes of 12 nt, or one with a molecular tag, are no longer; no strand is as short. */
const LONGEST_INDEX = 24;
/** Designs change their length only where another archive starts. */
const MOST_LENGTH_CHANGES = 0.05;

/** Judges a file by its start. One that is still being written may be judged otherwise later. */
export async function judgeFile(path: string): Promise<Verdict> {
  try {
    const glance = await glanceAt(readChunks(path, { chunkBytes: 65_536 }));
    return glance.foreign
      ? { path, kind: 'foreign', format: glance.foreign }
      : { path, kind: kindOf(glance) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { path, kind: 'unreadable', message: error.message };
  }
}

function kindOf({ detected, damaged, lengths }: Glance): Kind {
  // Broken gzip may have held reads: reading it gives the warning.
  if (!detected || detected.doubtful)
    return damaged ? 'reads' : detected?.format === 'empty' ? 'empty' : 'other';
  const { format } = detected;
  if (format === 'oligos' || format === 'sheet') return 'designs';
  if (format === 'sam' || format === 'bam') return 'reads';
  const areShort = lengths.every((length) => length <= LONGEST_INDEX);
  // A few short reads may be chance; a sequencer gives every index the same number of cycles.
  if (format === 'fastq') return areShort && new Set(lengths).size === 1 ? 'index' : 'reads';
  return areShort || looksDesigned(lengths) ? 'designs' : 'reads';
}

function looksDesigned(lengths: number[]): boolean {
  const changes = lengths.filter((length, i) => i > 0 && length !== lengths[i - 1]).length;
  return changes <= Math.ceil(MOST_LENGTH_CHANGES * lengths.length);
}

const NAME_OF_READS = /\.(fastq|fq|fasta|fa|bam|sam)(\.\w+)?$/i;
const NAME_IN_A_RUN =
  /^((fastq|bam|pod5|fast5)_(pass|fail|skip)|(final|sequencing)_summary.*\.txt|RunInfo\.xml|fastq_list\.csv)$/;

/** Whether a sequencer left this. Only its name can tell where a file has no content that we can see. */
export function isFromSequencer(verdict: Verdict): boolean {
  const { path, kind } = verdict;
  if (kind === 'reads' || kind === 'index') return true;
  if (kind === 'designs') return false;
  if (kind === 'foreign' && ['signal', 'reads'].includes(verdict.format.holds)) return true;
  return NAME_OF_READS.test(path) || NAME_IN_A_RUN.test(basename(path));
}
