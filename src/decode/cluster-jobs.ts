import { decodeClusters } from '../reads/cluster-decoding.js';
import {
  type ClusterBatch,
  clusterCountOf,
  clusterSizeOf,
  gatherClusters,
  readsOfCluster,
} from '../reads/clusters.js';
import type { Effort } from '../reads/efforts.js';
import type { ErrorModel } from '../reads/error-model.js';
import { columnTotal, emptyTally } from '../reads/error-tally.js';
import { sharedListDecoder } from '../reads/list-decoder.js';
import type { Layout } from '../strand/layout.js';
import { Outcome } from '../strand/strand-code.js';
import { codeFor } from '../strand/code-cache.js';
import type { Yield } from './harvest.js';
import { decodeInserts } from './lone-jobs.js';

export interface ClusterJob {
  layout: Layout;
  clusters: ClusterBatch;
  /** With none, each read is tried alone for two errors. */
  effort?: Effort;
  leastReads: number;
  model: ErrorModel;
  isOriented: boolean;
  measure: boolean;
}

export interface ClusterYield {
  found: Yield;
  solved: number;
  /** The reads that are still not decoded. */
  rest: ClusterBatch;
}

export function solveClusters(job: ClusterJob): ClusterYield {
  return job.effort ? listDecode(job, job.effort) : mendEachRead(job);
}

function mendEachRead({ layout, clusters, isOriented, measure }: ClusterJob): ClusterYield {
  const { found, outcomes } = decodeInserts(layout, clusters, {
    form: isOriented ? 'forward' : 'unoriented',
    errors: 2,
    measure,
  });
  const groups = Array.from({ length: clusterCountOf(clusters) }, (_, cluster) =>
    readsOfCluster(clusters, cluster),
  );
  const rest = groups.filter((reads) => reads.every((read) => outcomes[read] === Outcome.refused));
  return { found, solved: groups.length - rest.length, rest: gatherClusters(clusters, rest) };
}

function listDecode(
  { layout, clusters, model, leastReads, isOriented, measure }: ClusterJob,
  effort: Effort,
): ClusterYield {
  const decoder = sharedListDecoder();
  const tally = measure ? emptyTally() : undefined;
  decoder.useModel(model);
  const outcomes = decodeClusters(decoder, codeFor({ layout }), clusters, {
    effort,
    leastReads,
    isOriented,
    tally,
  });

  const { packetBytes } = layout;
  const solved = outcomes.filter(({ found }) => found).length;
  const [packets, votes] = [new Uint8Array(solved * packetBytes), new Uint8Array(solved)];
  const rest: number[][] = [];
  let [count, clustered] = [0, 0];
  outcomes.forEach(({ found, strays }, cluster) => {
    const undecoded = found ? strays : readsOfCluster(clusters, cluster);
    if (undecoded.length > 0) rest.push(undecoded);
    if (!found) return;
    const reads = Math.max(1, clusterSizeOf(clusters, cluster) - strays.length);
    packets.set(found.packet, count * packetBytes);
    votes[count++] = Math.min(255, reads);
    clustered += reads;
  });
  const sample = tally && { tally, reads: columnTotal(tally.byPosition, 0) / layout.length };
  return {
    found: { packets, packetBytes, votes, counts: { clustered }, sample },
    solved,
    rest: gatherClusters(clusters, rest),
  };
}
