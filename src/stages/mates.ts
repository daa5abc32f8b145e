import type { Transform } from 'node:stream';
import { InterleavedPairs } from '../reads/mate-queues.js';
import { stage, type StageOptions } from './stage.js';

export { readRun, type RunOptions } from '../io/read-run.js';

/** Batches → batches, with interleaved Illumina pairs merged. Any other stream passes unchanged. */
export function mergePairs({ signal }: StageOptions = {}): Transform {
  return stage(new InterleavedPairs(), { signal });
}
