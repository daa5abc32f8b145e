import { reverseComplement } from '../core/sequences.js';
import { type ClusterBatch, clusterCountOf, clusterSizeOf, gatherReads, readsOfCluster } from './clusters.js';
import type { Effort } from './efforts.js';
import type { ErrorTally } from './error-tally.js';
import type { ListDecoder } from './list-decoder.js';
import type { StrandCheck } from './strand-check.js';

export interface ClusterOutcome<Found> {
  found?: Found;
  /** Reads of a decoded cluster that are not of its strand. */
  strays: number[];
}

export interface ClusterOptions {
  effort: Effort;
  /** Smaller clusters are passed over. */
  leastReads?: number;
  /** Whether primers have shown which way the clusters face. */
  isOriented: boolean;
  /** Takes the errors of the decoded clusters' reads. */
  tally?: ErrorTally;
}

/** More reads than this from one cluster teach little more, and would outweigh the other clusters. */
const TALLIED_READS = 12;

export function decodeClusters<Found extends { strand: Uint8Array }>(
  decoder: ListDecoder,
  check: StrandCheck<Found>,
  clusters: ClusterBatch,
  { effort, leastReads = 1, isOriented, tally }: ClusterOptions,
): ClusterOutcome<Found>[] {
  decoder.useReads(clusters);
  return Array.from({ length: clusterCountOf(clusters) }, (_, cluster) => {
    if (clusterSizeOf(clusters, cluster) < leastReads) return { strays: [] };
    const { isMixed } = decoder.prepare(
      clusters.firsts[cluster],
      clusters.firsts[cluster + 1],
      check.length,
      check.maxRun,
      effort,
    );
    let found = decoder.search(check, effort);
    const isTurned = !found && !isOriented;
    if (isTurned) {
      decoder.turn();
      found = decoder.search(check, effort);
    }
    if (!found || !(isMixed || tally)) return { found, strays: [] };

    const strand = isTurned ? reverseComplement(found.strand) : found.strand;
    const reads = readsOfCluster(clusters, cluster);
    const strays = isMixed ? reads.filter((read) => !decoder.isReadOf(read, strand)) : [];
    if (tally) {
      const own = reads.filter((read) => !strays.includes(read)).slice(0, TALLIED_READS);
      const facing = gatherReads(
        clusters,
        own,
        own.map(() => Number(isTurned)),
      );
      own.forEach((_, index) => decoder.tally(tally, facing, index, found.strand));
    }
    return { found, strays };
  });
}
