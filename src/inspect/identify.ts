import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Reading } from '../decode/resolvers/lone-jobs.js';
import { FairSample } from '../decode/sample.js';
import { findPrimers, findReadings } from '../decode/survey.js';
import { SMALL_SAMPLE } from '../decode/tuning.js';
import { cutReads } from '../reads/cutter.js';
import { codeFor } from '../strand/code-cache.js';
import type { CodeName } from '../strand/layout.js';
import { parsePrimers } from '../strand/primers.js';

/** The layout and primers of the commonest whole oligos in a batch, if they are clean or lost just two bursts. */
function recognise(batch: SequenceBatch): Reading | undefined {
  const drawn = new FairSample(SMALL_SAMPLE);
  drawn.add(batch);
  const sample = drawn.take();
  const flanks = findPrimers(sample, { primers: [] });
  let [best, most]: [Reading | undefined, number] = [undefined, 0];
  for (const reading of findReadings(cutReads(sample, flanks), flanks, 0)) {
    const decoded = reading
      ? codeFor(reading).decode(sample, { form: 'oligo', errors: 0 }).outcomes.filter(Boolean).length
      : 0;
    if (decoded > most) [best, most] = [reading, decoded];
    if (2 * most > countOf(sample)) break;
  }
  return best;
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
