import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { gatherReads, type TrimmedReads } from '../../reads/clusters.js';
import { parsePrimers } from '../../reads/primers/pairs.js';
import { createTrimmer, REVERSED } from '../../reads/primers/trim.js';
import { LONGEST_OLIGO } from '../../strand/layout.js';

/** What surrounds the strands in a run's reads. */
export interface Wrapping {
  /** The name of a primer pair. */
  primers?: string;
  /** With no primers: whether to look for adapters. */
  adapters?: boolean;
}

const SHORTEST_USEFUL = 24;

/** The parts of reads that may be strands, and how many reads have none. `length` is the strand's, if known. */
export function insertsOf(
  reads: SequenceBatch,
  { primers, adapters }: Wrapping,
  length?: number,
): { inserts: TrimmedReads; foreign: number } {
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
  let used = 0;
  for (let i = 0, previous = -1; i < turned.length; i++) {
    const size = offsets[i + 1] - offsets[i];
    if (size < SHORTEST_USEFUL || size > longest) continue;
    kept.push(i);
    const source = trimmed?.sources[i] ?? i;
    if (source !== previous) used++;
    previous = source;
  }
  return {
    inserts: kept.length === turned.length ? all : gatherReads(all, kept),
    foreign: countOf(reads) - used,
  };
}
