// Jobs that decode reads one by one.
import { countOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { gatherReads, type TrimmedReads } from '../reads/clusters.js';
import { emptyTally } from '../reads/error-tally.js';
import { sharedListDecoder } from '../reads/list-decoder.js';
import type { Layout } from '../strand/layout.js';
import { type DecodedReads, type LoneReadOptions, Outcome } from '../strand/strand-code.js';
import { codeFor } from '../strand/code-cache.js';
import type { Yield } from './harvest.js';
import { insertsOf, type Wrapping } from './inserts.js';

interface LoneJob extends Wrapping {
  reads: SequenceBatch;
  /** Whether to sample the errors of the decoded reads. */
  measure?: boolean;
}

const MEASURED_READS = 100;

function yieldOf(layout: Layout, { outcomes, packets }: DecodedReads): Yield {
  const byOutcome = new Uint32Array(Outcome.reversed);
  for (let i = 0; i < outcomes.length; i++) byOutcome[outcomes[i] % Outcome.reversed]++;
  const mended = byOutcome[Outcome.oneError] + byOutcome[Outcome.twoErrors];
  const counts = { clean: byOutcome[Outcome.clean], bursts: byOutcome[Outcome.bursts], mended };
  return { packets, packetBytes: layout.packetBytes, counts };
}

export function indicesWhere(outcomes: Uint8Array, isDecoded: boolean): number[] {
  const indices = [];
  for (let i = 0; i < outcomes.length; i++)
    if ((outcomes[i] !== Outcome.refused) === isDecoded) indices.push(i);
  return indices;
}

/** Decodes strands that have lost their primers. */
export function decodeInserts(
  layout: Layout,
  inserts: TrimmedReads,
  { measure, ...options }: LoneReadOptions & { measure?: boolean },
): { found: Yield; outcomes: Uint8Array } {
  const { outcomes, packets, strands } = codeFor({ layout }).decode(inserts, {
    ...options,
    withStrands: measure,
  });
  const found = yieldOf(layout, { outcomes, packets });
  if (strands) {
    const chosen = indicesWhere(outcomes, true).slice(0, MEASURED_READS);
    const facing = gatherReads(
      inserts,
      chosen,
      chosen.map((i) => Number(outcomes[i] > Outcome.reversed)),
    );
    const tally = emptyTally();
    chosen.forEach((_, i) =>
      sharedListDecoder().tally(
        tally,
        facing,
        i,
        strands.subarray(i * layout.length, (i + 1) * layout.length),
      ),
    );
    found.sample = { tally, reads: chosen.length };
  }
  return { found, outcomes };
}

/** The quick pass: takes the reads that are whole oligos, clean or less two bursts. */
export function readOligos({ layout, reads, primers, measure }: LoneJob & { layout: Layout }): {
  found: Yield;
  refused: number[];
} {
  const decoded = codeFor({ layout, primers }).decode(reads, { form: 'oligo', errors: 0 });
  const found = yieldOf(layout, decoded);
  if (measure) {
    const some = selectFrom(reads, indicesWhere(decoded.outcomes, true).slice(0, MEASURED_READS));
    const { inserts } = insertsOf(some, { primers }, layout.length);
    found.sample = decodeInserts(layout, inserts, { form: 'unoriented', errors: 2, measure }).found.sample;
  }
  return { found, refused: indicesWhere(decoded.outcomes, false) };
}

export interface Sifted {
  found: Yield[];
  rest: TrimmedReads;
  foreign: number;
  /** If asked for: the reads of about the right length in which no primer shows. */
  unprimed?: TrimmedReads;
}

/** Trims reads and, if the code is known, takes those that are within `errors` errors of a strand. */
export function sift(job: LoneJob & { layout?: Layout; errors: 0 | 2; keepsUnprimed: boolean }): Sifted {
  const { layout, primers, errors, measure } = job;
  let { reads } = job;
  const found = [];
  if (layout && primers) {
    // Bursts in a primer could mislead the trimming, and the guarantee covers them.
    const whole = readOligos({ ...job, layout });
    found.push(whole.found);
    if (whole.refused.length < countOf(reads)) reads = selectFrom(reads, whole.refused);
  }
  const { inserts, foreign } = insertsOf(reads, job, layout?.length);
  const unprimed = job.keepsUnprimed
    ? insertsOf(selectFrom(reads, foreign), {}, layout?.length).inserts
    : undefined;
  const sifted = { found, rest: inserts, foreign: foreign.length, unprimed };
  if (!layout) return sifted;

  const alone = decodeInserts(layout, inserts, { form: primers ? 'forward' : 'unoriented', errors, measure });
  const refused = indicesWhere(alone.outcomes, false);
  found.push(alone.found);
  return refused.length < countOf(inserts) ? { ...sifted, rest: gatherReads(inserts, refused) } : sifted;
}
