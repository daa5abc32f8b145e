import { countOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { matchPrimers, takeCensus } from '../reads/primers/census.js';
import { parsePrimers, swapped } from '../strand/primers.js';
import type { CodeName, Layout } from '../strand/layout.js';
import { findCodeQuickly } from '../decode/find-code.js';
import { insertsOf } from '../decode/inserts.js';

const SAMPLE_READS = 400;

/** The layout and primers of the commonest whole oligos in a batch, if they are clean or lost just two bursts. */
export function recognise(
  batch: SequenceBatch,
  primers?: string,
): { layout: Layout; primers?: string } | undefined {
  const count = Math.min(SAMPLE_READS, countOf(batch));
  const sample = selectFrom(
    batch,
    Array.from({ length: count }, (_, i) => Math.floor((i * countOf(batch)) / count)),
  );
  const pair =
    primers === undefined
      ? takeCensus(sample).pairs.find(({ reads }) => 2 * reads > count)?.pair
      : matchPrimers(parsePrimers(primers), sample);
  const found = findCodeQuickly(insertsOf(sample, { primers: pair?.name }).inserts);
  return found && { layout: found.layout, primers: pair && (found.isReversed ? swapped(pair) : pair).name };
}

/** How these oligos were encoded, if by oligoburst. `length` is that of a whole oligo. */
export function identifyOligos(
  batch: SequenceBatch,
): { code: CodeName; burst: number; length: number; primers?: string } | undefined {
  const found = recognise(batch);
  if (!found) return undefined;
  const { code, burst, length } = found.layout;
  const pair = found.primers === undefined ? undefined : parsePrimers(found.primers);
  return {
    code,
    burst,
    length: length + (pair ? pair.forward.length + pair.reverse.length : 0),
    primers: found.primers,
  };
}
