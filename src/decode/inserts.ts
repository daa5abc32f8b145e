import { countOf, type SequenceBatch } from '../core/sequences.js';
import { gatherReads, type TrimmedReads } from '../reads/clusters.js';
import { parsePrimers } from '../strand/primers.js';
import { createTrimmer, REVERSED } from '../reads/primers/trim.js';
import { LONGEST_OLIGO } from '../strand/layout.js';

/** What surrounds the strands in a run's reads. */
export interface Wrapping {
  /** The name of a primer pair. */
  primers?: string;
  /** With no primers: whether to look for adapters. */
  adapters?: boolean;
}

export interface Trimmed {
  inserts: TrimmedReads;
  /** The numbers of the reads that gave none. */
  foreign: number[];
}

const SHORTEST_USEFUL = 24;

/** The parts of reads that may be strands. `length` is the strand's, if known. */
export function insertsOf(reads: SequenceBatch, { primers, adapters }: Wrapping, length?: number): Trimmed {
  const trimmed =
    primers || adapters
      ? createTrimmer(primers ? parsePrimers(primers) : undefined, length).trim(reads)
      : undefined;
  const { bases, offsets, qualities } = trimmed ?? reads;
  const turned = trimmed?.flags.map((flags) => flags & REVERSED) ?? new Uint8Array(countOf(reads));
  // Qualities that are all the same say nothing, and would double the data to keep.
  const vary = qualities && Buffer.compare(qualities.subarray(1), qualities.subarray(0, -1)) !== 0;
  const all = { bases, offsets, turned, qualities: vary ? qualities : undefined };

  const longest = 1.4 * (length ?? LONGEST_OLIGO) + 100;
  const kept = [];
  const isUsed = new Uint8Array(countOf(reads));
  for (let i = 0; i < turned.length; i++) {
    const size = offsets[i + 1] - offsets[i];
    if (size < SHORTEST_USEFUL || size > longest) continue;
    kept.push(i);
    isUsed[trimmed?.sources[i] ?? i] = 1;
  }
  const foreign = [];
  for (let i = isUsed.indexOf(0); i >= 0; i = isUsed.indexOf(0, i + 1)) foreign.push(i);
  return { inserts: kept.length === turned.length ? all : gatherReads(all, kept), foreign };
}
