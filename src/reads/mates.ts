import { countOf, type SequenceBatch } from '../core/sequences.js';
import { MateOverlap, UNSTATED_QUALITY } from './mate-overlap.js';

const SAMPLED_PAIRS = 64;
/** A sample is given up after this many pairs without one overlap. */
const FIRST_LOOK = 12;

/** Builds one batch from reads of the given batches, merged or as they are. */
export class MateMerger {
  private readonly bases: Uint8Array;
  private readonly qualities: Uint8Array;
  private readonly offsets: number[] = [0];
  private readonly hasQualities: boolean;
  private size: number = 0;

  /** `overlap` carries the usual length of a run's molecules from batch to batch. */
  constructor(
    sources: readonly SequenceBatch[],
    private readonly overlap: MateOverlap,
  ) {
    const capacity = sources.reduce((sum, { bases }) => sum + bases.length, 0);
    this.bases = new Uint8Array(capacity);
    this.qualities = new Uint8Array(capacity);
    this.hasQualities = sources.some(({ qualities }) => qualities);
  }

  /** Adds read `i` of `a` and read `j` of `b` as one, if they overlap. */
  merge(a: SequenceBatch, i: number, b: SequenceBatch, j: number): boolean {
    if (!this.overlap.find(a, i, b, j)) return false;
    this.size = this.overlap.write(this.bases, this.qualities, this.size);
    this.offsets.push(this.size);
    return true;
  }

  pass({ bases, offsets, qualities }: SequenceBatch, index: number): void {
    const start = offsets[index];
    const end = offsets[index + 1];
    this.bases.set(bases.subarray(start, end), this.size);
    if (qualities) this.qualities.set(qualities.subarray(start, end), this.size);
    else this.qualities.fill(UNSTATED_QUALITY, this.size, this.size + end - start);
    this.size += end - start;
    this.offsets.push(this.size);
  }

  /**
   * Adds the reads of `batch`, neighbours merged, and returns how many it took: all but a last one that
   * may have its mate in the next batch. A read without a mate does not put later pairs out of step.
   */
  mergeNeighbours(batch: SequenceBatch): number {
    let next = 0;
    while (next + 1 < countOf(batch)) {
      if (this.merge(batch, next, batch, next + 1)) next += 2;
      else this.pass(batch, next++);
    }
    return next;
  }

  finish(): SequenceBatch {
    return {
      bases: this.bases.slice(0, this.size),
      offsets: Uint32Array.from(this.offsets),
      qualities: this.hasQualities ? this.qualities.slice(0, this.size) : undefined,
    };
  }
}

/** Merges neighbouring reads that overlap as R1 and R2, and passes the others. Ask `isInterleaved` first. */
export function mergeMates(batch: SequenceBatch): SequenceBatch {
  const merger = new MateMerger([batch], new MateOverlap());
  const taken = merger.mergeNeighbours(batch);
  if (taken < countOf(batch)) merger.pass(batch, taken);
  return merger.finish();
}

/** Whether the reads come as pairs, each R1 followed by its R2. */
export function isInterleaved(sample: SequenceBatch): boolean {
  // The first read may have lost its mate.
  return [0, 1].some((skip) =>
    arePairs(sample, sample, (countOf(sample) - skip) >> 1, (k) => [2 * k + skip, 2 * k + skip + 1]),
  );
}

/** Whether two files that start with these reads are each other's mates, give or take two lost records. */
export function areMates(a: SequenceBatch, b: SequenceBatch): boolean {
  return [0, 1, -1, 2, -2].some((slip) => {
    const [i, j] = [Math.max(0, slip), Math.max(0, -slip)];
    return arePairs(a, b, Math.min(countOf(a) - i, countOf(b) - j), (k) => [i + k, j + k]);
  });
}

let sampler: MateOverlap | undefined;

/**
 * Mates always come from opposite strands. Two reads of one oligo that merely stand together come as
 * often from the same strand, and differ by insertions and deletions: they are worth more apart.
 */
function arePairs(
  a: SequenceBatch,
  b: SequenceBatch,
  count: number,
  pairAt: (k: number) => [number, number],
): boolean {
  const overlap = (sampler ??= new MateOverlap());
  const looks = Math.min(count, SAMPLED_PAIRS);
  // Scattered, since a run often opens with its worst reads. 101 is coprime to every number of looks.
  const pairs = Array.from({ length: looks }, (_, look) =>
    pairAt(Math.floor((((look * 101) % looks) * count) / looks)),
  );
  if (!pairs.slice(0, FIRST_LOOK).some(([i, j]) => overlap.findUngapped(a, i, b, j))) return false;
  let opposite = 0;
  let staggered = 0;
  let same = 0;
  for (const [i, j] of pairs) {
    if (overlap.find(a, i, b, j)) {
      if (!overlap.isUngapped) continue;
      opposite++;
      if (overlap.stagger >= 16) staggered++;
    } else if (overlap.find(a, i, b, j, true)) same++;
  }
  // A few whole-length overlaps can be luck.
  const isEnough = opposite >= 0.2 * looks && (opposite >= FIRST_LOOK || staggered > opposite / 2);
  return isEnough && same <= opposite / 8;
}
