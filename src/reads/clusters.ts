import type { SequenceBatch } from '../core/sequences.js';
import { SpanCopier } from '../core/span-copier.js';

/** Reads with their primers cut off. */
export interface TrimmedReads extends SequenceBatch {
  /** 1 for each read that has been reverse-complemented since it was sequenced. */
  turned: Uint8Array;
}

/** Reads that stand cluster by cluster, all of a cluster facing the same way. */
export interface ClusterBatch extends TrimmedReads {
  /** Cluster i is reads `firsts[i]` up to `firsts[i + 1]`. */
  firsts: Uint32Array;
}

/** Copies the chosen reads, turning round those that `turn` marks. */
export function gatherReads(
  from: TrimmedReads,
  indices: ArrayLike<number>,
  turn?: ArrayLike<number>,
): TrimmedReads {
  const { offsets } = from;
  let size = 0;
  for (let i = 0; i < indices.length; i++) size += offsets[indices[i] + 1] - offsets[indices[i]];
  const copier = new SpanCopier(from, indices.length, size);
  const turned = new Uint8Array(indices.length);
  for (let i = 0; i < indices.length; i++) {
    copier.add(offsets[indices[i]], offsets[indices[i] + 1], turn?.[i] === 1);
    turned[i] = from.turned[indices[i]] ^ (turn ? turn[i] : 0);
  }
  return { ...copier.batch, turned };
}

export function clusterCountOf(batch: ClusterBatch): number {
  return batch.firsts.length - 1;
}

export function clusterSizeOf(batch: ClusterBatch, cluster: number): number {
  return batch.firsts[cluster + 1] - batch.firsts[cluster];
}
