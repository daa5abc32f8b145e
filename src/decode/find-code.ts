// Finds the code, length and burst size of a run by trying the likely ones on a sample of its reads.
import { countOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { type ClusterBatch, clusterCountOf, clusterSizeOf } from '../reads/clusters.js';
import { EFFORTS } from '../reads/efforts.js';
import { learnModel } from '../reads/error-model.js';
import { emptyTally } from '../reads/error-tally.js';
import { sharedListDecoder } from '../reads/list-decoder.js';
import { CODE_NAMES, type Layout, layoutOf } from '../strand/layout.js';
import { isPlanned } from '../strand/planner.js';
import { Outcome } from '../strand/strand-code.js';
import { codeFor } from '../strand/code-cache.js';

export interface FoundCode {
  layout: Layout;
  /** The share of the sample that it decodes. */
  share: number;
  /** Whether most of those were the other strand, which tells that learnt primers are the wrong way round. */
  isReversed: boolean;
}

/** The default first. */
const BURSTS = [2, 1, 3, 4];
const LENGTHS_TRIED = 3;
const READS_MENDED = 32;
const CLUSTERS_TRIED = 48;
const LONE_READS_TRIED = 4;
/** The likeliest word of a cluster is seldom further than this from its strand's length. */
const LENGTH_SLACK = 4;

const lengthOf = ({ offsets }: SequenceBatch, i: number): number => offsets[i + 1] - offsets[i];

function commonestLengths(reads: SequenceBatch): number[] {
  const counts = new Map<number, number>();
  for (let i = 0; i < countOf(reads); i++)
    counts.set(lengthOf(reads, i), (counts.get(lengthOf(reads, i)) ?? 0) + 1);
  const ranked = [...counts].sort((a, b) => b[1] - a[1]).slice(0, LENGTHS_TRIED);
  // A length that hardly stands out is that of foreign reads.
  return ranked.filter(([, count]) => count >= 0.01 * countOf(reads)).map(([length]) => length);
}

/** The layouts that an encoder writes, of the lengths that `lengthsFor` gives for each burst size. */
function* layoutsOf(lengthsFor: (burst: number) => number[]): Generator<Layout> {
  for (const burst of BURSTS) {
    for (const code of CODE_NAMES) {
      for (const length of new Set(lengthsFor(burst))) {
        const layout = layoutOf({ code, length, burst });
        if (layout && isPlanned(layout)) yield layout;
      }
    }
  }
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, i) => from + i);

function tryCode(layout: Layout, reads: SequenceBatch, errors: 0 | 2): FoundCode & { decoded: number } {
  const outcomes = codeFor({ layout }).decode(reads, { form: 'unoriented', errors }).outcomes.filter(Boolean);
  const reversed = outcomes.filter((outcome) => outcome > Outcome.reversed).length;
  return {
    layout,
    decoded: outcomes.length,
    share: outcomes.length / countOf(reads),
    isReversed: 2 * reversed > outcomes.length,
  };
}

function bestOf(layouts: Iterable<Layout>, reads: SequenceBatch, errors: 0 | 2): FoundCode | undefined {
  let best;
  for (const layout of layouts) {
    const trial = tryCode(layout, reads, errors);
    // A search for two errors can hit on a dense strand by luck, but not twice.
    if (trial.decoded > Math.max(best?.decoded ?? 0, errors / 2)) best = trial;
    if (best && best.share >= 0.5) break;
  }
  return best;
}

/** By reads that are clean or lost two bursts. */
export function findCodeQuickly(reads: SequenceBatch): FoundCode | undefined {
  const lengths = commonestLengths(reads);
  return bestOf(
    layoutsOf((b) => lengths.flatMap((length) => [length, length + 2 * b, length + b])),
    reads,
    0,
  );
}

const someOf = (reads: SequenceBatch): SequenceBatch =>
  selectFrom(reads, range(0, Math.min(READS_MENDED, countOf(reads)) - 1));

/** Also by reads with any two errors. */
export function findCode(reads: SequenceBatch): FoundCode | undefined {
  const quick = findCodeQuickly(reads);
  if (quick && quick.share >= 0.5) return quick;
  const lengths = commonestLengths(reads);
  const mended = bestOf(
    layoutsOf((b) => lengths.flatMap((length) => range(length - 2, length + 2 * b))),
    someOf(reads),
    2,
  );
  return mended && mended.share > (quick?.share ?? 0) ? mended : quick;
}

/** The share of these reads that a search for two errors decodes. */
export function mendableShare(layout: Layout, reads: SequenceBatch): number {
  return countOf(reads) === 0 ? 0 : tryCode(layout, someOf(reads), 2).share;
}

/** When no read decodes alone: by list-decoding the largest clusters with each code of about their length. */
export function findCodeInClusters(clusters: ClusterBatch, expected?: Layout): FoundCode | undefined {
  const decoder = sharedListDecoder();
  decoder.useModel(learnModel(emptyTally()));
  decoder.useReads(clusters);
  const effort = { ...EFFORTS[2], paths: EFFORTS[1].paths };
  const votes = new Map<Layout, number>();
  const largest = range(0, clusterCountOf(clusters) - 1).sort(
    (a, b) => clusterSizeOf(clusters, b) - clusterSizeOf(clusters, a),
  );
  let best: FoundCode | undefined;
  for (const [rank, cluster] of largest.slice(0, CLUSTERS_TRIED).entries()) {
    const [first, end] = [clusters.firsts[cluster], clusters.firsts[cluster + 1]];
    if (end - first === 1 && rank >= LONE_READS_TRIED) break;
    const lengths = range(first, Math.min(end, first + effort.reads) - 1).map((read) =>
      lengthOf(clusters, read),
    );
    const { length } = decoder.prepare(
      first,
      end,
      lengths.sort((a, b) => a - b)[lengths.length >> 1],
      3,
      effort,
    );
    const near = (): Iterable<Layout> => layoutsOf(() => range(length - LENGTH_SLACK, length + LENGTH_SLACK));
    const found =
      searchBothWays([best?.layout ?? expected].filter((layout) => layout !== undefined)) ??
      searchBothWays(near());
    if (!found) continue;
    const count = (votes.get(found.layout) ?? 0) + 1;
    votes.set(found.layout, count);
    if (count >= Math.max(...votes.values())) best = { ...found, share: count / (rank + 1) };
    if (count === 3) break;
  }
  // So many searches can hit on a dense strand by luck, but not twice.
  return best?.layout.code === 'dense' && votes.get(best.layout) === 1 ? undefined : best;

  function searchBothWays(layouts: Iterable<Layout>): Omit<FoundCode, 'share'> | undefined {
    for (const layout of layouts) {
      for (const isReversed of [false, true]) {
        if (decoder.search(codeFor({ layout }), effort)) return { layout, isReversed };
        decoder.turn();
      }
    }
    return undefined;
  }
}
