// Clusters a store of reads, and sorts it by cluster on disk: first into buckets, then each bucket in memory.
import { setImmediate } from 'node:timers/promises';
import { Clusterer, DEFERRED, type Seeding } from '../reads/clusterer.js';
import { type ClusterBatch, gatherReads, joinReads, type TrimmedReads } from '../reads/clusters.js';
import type { BatchStore } from './batch-store.js';
import type { Workspace } from './workspace.js';

interface LabelledReads extends TrimmedReads {
  labels: Int32Array;
}

export interface Grouping {
  clusters: BatchStore<ClusterBatch>;
  seeding: Seeding;
  /** The reads that found no room in the tables, and stand as clusters of one. */
  deferred: number;
}

const BUCKET_BASES = 16 << 20;
const BUCKETS_IN_MEMORY = 3;
const BATCH_BASES = 1 << 19;

/** Closes `reads`. */
export async function regroup(
  workspace: Workspace,
  reads: BatchStore<TrimmedReads>,
  seeding: Seeding,
): Promise<Grouping> {
  const advance = workspace.phase('Clustering', reads.reads);
  const labels = await labelsOf(reads, seeding, advance);
  const clusters = workspace.store<ClusterBatch>();
  const bucketCount = Math.ceil(reads.bases / BUCKET_BASES);
  if (bucketCount <= BUCKETS_IN_MEMORY) {
    for (const batch of sortedByCluster({ ...joinReads([...reads]), labels })) clusters.add(batch);
  } else {
    const pieces = workspace.store<LabelledReads>();
    const buckets = await fillBuckets(reads, labels, pieces, bucketCount);
    reads.close();
    for (const bucket of buckets) {
      advance(0);
      for (const batch of sortedByCluster(joinLabelled(bucket.map((piece) => pieces.get(piece)))))
        clusters.add(batch);
      await setImmediate();
    }
    pieces.close();
  }
  reads.close();
  return {
    clusters,
    seeding,
    deferred: labels.reduce((count, label) => count + Number(label === DEFERRED), 0),
  };
}

async function labelsOf(
  reads: BatchStore<TrimmedReads>,
  seeding: Seeding,
  advance: (reads: number) => void,
): Promise<Int32Array> {
  const clusterer = new Clusterer(seeding, reads.reads, reads.bases / reads.reads);
  const labels = new Int32Array(reads.reads);
  let count = 0;
  for (const batch of reads) {
    labels.set(clusterer.assign(batch), count);
    count += batch.turned.length;
    await setImmediate();
    advance(batch.turned.length);
  }
  for (let at = 0; at < count; at += 1 << 16)
    labels.set(clusterer.settle(labels.subarray(at, at + (1 << 16))), at);
  return labels;
}

/** Returns, for each bucket, the numbers of its pieces in the store. */
async function fillBuckets(
  reads: BatchStore<TrimmedReads>,
  labels: Int32Array,
  pieces: BatchStore<LabelledReads>,
  count: number,
): Promise<number[][]> {
  const buckets = Array.from({ length: count }, (): number[] => []);
  let first = 0;
  for (const chunk of inChunks(reads)) {
    const own = labels.subarray(first, (first += chunk.turned.length));
    const members = buckets.map((): number[] => []);
    own.forEach((label, i) => members[(label === DEFERRED ? i : label >> 1) % count].push(i));
    members.forEach((indices, bucket) => {
      buckets[bucket].push(
        pieces.add({ ...gatherReads(chunk, indices), labels: Int32Array.from(indices, (i) => own[i]) }),
      );
    });
    await setImmediate();
  }
  return buckets;
}

/** Large chunks make for few pieces. */
function* inChunks(reads: Iterable<TrimmedReads>): Generator<TrimmedReads> {
  const held = [];
  let bases = 0;
  for (const batch of reads) {
    held.push(batch);
    bases += batch.bases.length;
    if (bases < BUCKET_BASES) continue;
    yield joinReads(held.splice(0));
    bases = 0;
  }
  yield joinReads(held);
}

function joinLabelled(pieces: LabelledReads[]): LabelledReads {
  const reads = joinReads(pieces);
  const labels = new Int32Array(reads.turned.length);
  pieces.reduce((at, piece) => (labels.set(piece.labels, at), at + piece.labels.length), 0);
  return { ...reads, labels };
}

function* sortedByCluster({ labels, ...reads }: LabelledReads): Generator<ClusterBatch> {
  const keys = new Float64Array(labels.length).map((_, i) => (labels[i] >> 1) * 2 ** 30 + i).sort();
  const order = Uint32Array.from(keys, (key) => key % 2 ** 30);
  for (let from = 0; from < order.length;) {
    const firsts = [0];
    let to = from;
    for (let bases = 0; to < order.length && bases < BATCH_BASES; firsts.push(to - from)) {
      const cluster = labels[order[to]] >> 1;
      do bases += reads.offsets[order[to] + 1] - reads.offsets[order[to]];
      while (++to < order.length && cluster !== DEFERRED && labels[order[to]] >> 1 === cluster);
    }
    const indices = order.subarray(from, to);
    yield {
      ...gatherReads(
        reads,
        indices,
        indices.map((i) => labels[i] & 1),
      ),
      firsts: Uint32Array.from(firsts),
    };
    from = to;
  }
}
