import type { Transform } from 'node:stream';
import { checkedBatch, checkOptions } from '../core/checks.js';
import { InterleavedPairs } from '../reads/mate-queues.js';
import { stage, type StageOptions } from './stage.js';

export { readRun, type RunOptions } from '../io/read-run.js';

/** Batches → batches, with interleaved Illumina pairs merged. Any other stream passes unchanged. */
export function mergePairs(options: StageOptions = {}): Transform {
  checkOptions('mergePairs', options);
  const pairs = new InterleavedPairs();
  return stage(
    { push: (batch) => pairs.push(checkedBatch('mergePairs', batch)), end: () => pairs.end() },
    { signal: options.signal },
  );
}
