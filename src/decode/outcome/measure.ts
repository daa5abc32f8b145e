// Measures the errors and the depth of a fair sample of all reads, against their strands. It changes nothing.
import { range } from '../../core/ranges.js';
import { countOf, reverseComplement, sequenceAt, type SequenceBatch } from '../../core/sequences.js';
import { gatherReads } from '../../reads/clusters.js';
import { cutReads, type Flanks } from '../../reads/cutter.js';
import { emptyTally, type ErrorTally } from '../../reads/error-tally.js';
import { sharedListDecoder } from '../../reads/list-decoder.js';
import { codeFor } from '../../strand/code-cache.js';
import type { Layout } from '../../strand/layout.js';
import type { KnownStrands } from '../known-strands.js';
import type { Workspace } from '../workspace.js';

const PIECES_PER_STEP = 100;
/** What a piece has beyond its strand would count as insertions. */
const MOST_EXCESS = 1.15;

export async function measureErrors(
  workspace: Workspace,
  sample: SequenceBatch,
  flanks: Flanks,
  layout: Layout,
  known: KnownStrands,
): Promise<ErrorTally> {
  const pieces = cutReads(sample, flanks, layout.length);
  const [tally, decoder] = [emptyTally(), sharedListDecoder()];
  for (const piece of range(0, countOf(pieces))) {
    if (piece % PIECES_PER_STEP === 0) await workspace.pause();
    const [read, alone] = [sequenceAt(pieces, piece), gatherReads(pieces, [piece])];
    const strand =
      known.strandOf(read) ??
      codeFor({ layout }).decode(alone, { form: 'unoriented', errors: 2, withStrands: true }).strands!;
    if (strand.length !== layout.length || read.length > MOST_EXCESS * layout.length) continue;
    decoder.useReads(alone);
    const turn = [strand, reverseComplement(strand)].findIndex((facing) => decoder.isReadOf(0, facing));
    if (turn >= 0) decoder.tally(tally, gatherReads(alone, [0], [turn]), 0, strand);
  }
  return tally;
}
