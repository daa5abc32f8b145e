// Jobs that decode reads one by one.
import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { clusterCountOf } from '../../reads/clusters.js';
import { cutReads, type Flanks } from '../../reads/cutter.js';
import { asPiles, PileBuilder, type Piles } from '../../reads/piles.js';
import { looksLikeStrand } from '../../reads/runs.js';
import { codeFor } from '../../strand/code-cache.js';
import type { Layout } from '../../strand/layout.js';
import { type DecodedReads, Outcome } from '../../strand/strand-code.js';
import { job } from '../../threads/job.js';
import { type Facts, loneFacts } from './facts.js';

/** A guess at how some of a run's oligos were written. */
export interface Reading {
  layout: Layout;
  primers?: string;
}

/** What a job makes of piles. */
export interface Solved {
  facts: Facts[];
  /** The piles that gave no strand. */
  rest: Piles;
}

/** Takes the reads that are whole oligos, clean or less two bursts. The guarantee covers bursts in primers too. */
export const readOligos = job(
  'readOligos',
  ({ reads, readings }: { reads: SequenceBatch; readings: Reading[] }): DecodedReads[] =>
    readings.map((reading) => codeFor(reading).decode(reads, { form: 'oligo', errors: 0 })),
);

function decodeAlone(piles: Piles, layouts: Layout[], errors: 0 | 2): Solved {
  const facts = [];
  let rest = piles;
  for (const layout of layouts) {
    const { outcomes, packets } = codeFor({ layout }).decode(rest, { form: 'unoriented', errors });
    if (packets.length === 0) continue;
    facts.push(loneFacts(layout, rest, outcomes, packets));
    const left = new PileBuilder(rest);
    for (let pile = 0; pile < clusterCountOf(rest); pile++) {
      for (let i = rest.firsts[pile]; i < rest.firsts[pile + 1]; i++)
        if (outcomes[i] === Outcome.refused) left.add(i);
      left.close();
    }
    rest = left.finish();
  }
  return { facts, rest };
}

export interface Cutting {
  flanks: Flanks;
  /** Whether to keep only the pieces that look like strands. */
  sifts: boolean;
}

interface CutJob extends Cutting {
  reads: SequenceBatch;
  /** The number of the first. */
  first: number;
  layouts: Layout[];
}

/** Cuts reads into pieces, and takes those that are strands with no search. */
export const cutIntoPieces = job(
  'cutIntoPieces',
  ({ reads, first, flanks, sifts, layouts }: CutJob): Solved => {
    const pieces = cutReads(reads, flanks, layouts.length === 1 ? layouts[0].length : undefined);
    for (let i = 0; i < countOf(pieces); i++) pieces.numbers[i] += first;
    if (!sifts) return decodeAlone(asPiles(pieces), layouts, 0);
    const kept = new PileBuilder(pieces);
    for (let i = 0; i < countOf(pieces); i++) if (looksLikeStrand(pieces, i)) kept.addPile(i, i + 1);
    return decodeAlone(kept.finish(), layouts, 0);
  },
);

/** Searches each piece for any two errors. */
export const mendPieces = job(
  'mendPieces',
  ({ piles, layouts }: { piles: Piles; layouts: Layout[] }): Solved => decodeAlone(piles, layouts, 2),
);
