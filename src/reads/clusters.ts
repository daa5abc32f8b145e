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

/** Copies clusters `from` up to `to`. */
export function sliceClusters(batch: ClusterBatch, from: number, to: number): ClusterBatch {
  const [first, end] = [batch.firsts[from], batch.firsts[to]];
  const [start, stop] = [batch.offsets[first], batch.offsets[end]];
  return {
    bases: batch.bases.slice(start, stop),
    qualities: batch.qualities?.slice(start, stop),
    offsets: batch.offsets.subarray(first, end + 1).map((offset) => offset - start),
    turned: batch.turned.slice(first, end),
    firsts: batch.firsts.subarray(from, to + 1).map((read) => read - first),
  };
}

export function clusterCountOf(batch: ClusterBatch): number {
  return batch.firsts.length - 1;
}

export function clusterSizeOf(batch: ClusterBatch, cluster: number): number {
  return batch.firsts[cluster + 1] - batch.firsts[cluster];
}

/** Copies groups of reads, each a list of their numbers, into clusters. */
export function gatherClusters(from: TrimmedReads, groups: readonly (readonly number[])[]): ClusterBatch {
  const firsts = new Uint32Array(groups.length + 1);
  groups.forEach((group, i) => (firsts[i + 1] = firsts[i] + group.length));
  return { ...gatherReads(from, groups.flat()), firsts };
}

export function readsOfCluster(batch: ClusterBatch, cluster: number): number[] {
  return Array.from({ length: clusterSizeOf(batch, cluster) }, (_, i) => batch.firsts[cluster] + i);
}

/** Reads without qualities get 0 where others have them. */
export function joinReads(batches: readonly TrimmedReads[]): TrimmedReads {
  const total = (sizeOf: (batch: TrimmedReads) => number): number =>
    batches.reduce((sum, batch) => sum + sizeOf(batch), 0);
  const bases = new Uint8Array(total((batch) => batch.bases.length));
  const qualities = batches.some((batch) => batch.qualities) ? new Uint8Array(bases.length) : undefined;
  const turned = new Uint8Array(total((batch) => batch.turned.length));
  const offsets = new Uint32Array(turned.length + 1);
  let count = 0;
  for (const batch of batches) {
    const start = offsets[count];
    bases.set(batch.bases, start);
    if (batch.qualities) qualities!.set(batch.qualities, start);
    turned.set(batch.turned, count);
    for (let i = 1; i < batch.offsets.length; i++) offsets[++count] = start + batch.offsets[i];
  }
  return { bases, offsets, qualities, turned };
}
