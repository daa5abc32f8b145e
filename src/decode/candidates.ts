// Which archive is a run of? Primers tell archives apart, so each pair is a candidate, and so is having none.
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { matchPrimers, takeCensus } from '../reads/primers/census.js';
import { parsePrimers, swapped } from '../strand/primers.js';
import { DOMINANCE, severalArchives } from './assembly.js';
import type { QuickPass } from './quick-pass.js';

export interface Candidate {
  primers?: string;
  /** An estimate. */
  reads: number;
}

export function areSamePrimers(a: string | undefined, b: string | undefined): boolean {
  return a === b || (a !== undefined && swapped(parsePrimers(a)).name === b);
}

export function describeCandidate({ primers, reads }: Candidate): string {
  return `${primers === undefined ? 'no primers' : `--primers ${primers}`}: about ${Math.round(reads)} reads`;
}

/** The most reads first. The one without primers may be nothing but foreign reads. */
export function candidatesIn(quick: QuickPass, sample: SequenceBatch, chosen?: string): Candidate[] {
  if (chosen !== undefined)
    return [
      { primers: quick.primers ?? matchPrimers(parsePrimers(chosen), sample).name, reads: quick.reads },
    ];
  const census = takeCensus(sample);
  const weight = quick.rest.reads / Math.max(1, countOf(sample));
  const candidates: Candidate[] = [
    ...census.pairs.map(({ pair, reads }) => ({ primers: pair.name, reads: reads * weight })),
    { reads: census.without * weight },
  ];
  if (quick.harvest) {
    const known = candidates.find(({ primers }) => areSamePrimers(primers, quick.primers));
    if (known) Object.assign(known, { primers: quick.primers, reads: known.reads + quick.harvest.reads });
    else candidates.push({ primers: quick.primers, reads: quick.harvest.reads });
  }
  return candidates.filter(({ reads }) => reads > 0).sort((a, b) => b.reads - a.reads);
}

/** Refuses to pick among archives that have a like number of reads. */
export function requireDominant(archives: readonly Candidate[]): void {
  if (archives.length < 2 || archives[0].reads >= DOMINANCE * archives[1].reads) return;
  throw severalArchives(archives.map(describeCandidate), 'choose one, or sort the reads with demux');
}
