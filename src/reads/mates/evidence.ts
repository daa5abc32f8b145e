// Whether reads that might be mates look like mates, judged from a sample of them.
import { mateNameOf, NO_NAME } from '../../core/read-names.js';
import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { LONGEST_MATE, MateOverlap } from './overlap.js';

/** Enough reads to tell pairs from single reads. */
export const SAMPLE_READS = 128;
const SAMPLED_PAIRS = SAMPLE_READS / 2;
/** A sample is given up after this many pairs without one overlap. */
const FIRST_LOOK = 12;
/** Index reads are shorter, and carry the name and side of a real read. */
const SHORTEST_MATE = 20;

/** The places of two reads, in one batch or in two. */
export type Pair = readonly [number, number];

let sampler: MateOverlap | undefined;

function lengthAt({ offsets }: SequenceBatch, index: number): number {
  return offsets[index + 1] - offsets[index];
}

/** The name of a read, unless its length shows it to be no mate. */
export function nameAt(batch: SequenceBatch, index: number): number {
  const length = lengthAt(batch, index);
  return batch.names && length >= SHORTEST_MATE && length <= LONGEST_MATE ? batch.names[index] : NO_NAME;
}

/** Some of `count` pairs. They are scattered, since a run often opens with its worst reads. */
export function sampleOf(count: number, pairAt: (k: number) => Pair): Pair[] {
  const looks = Math.min(count, SAMPLED_PAIRS);
  // 101 is coprime to every number of looks.
  return Array.from({ length: looks }, (_, look) =>
    pairAt(Math.floor((((look * 101) % looks) * count) / looks)),
  );
}

/**
 * Mates always come from opposite strands. Two reads of one oligo that merely stand together come as
 * often from the same strand, and differ by insertions and deletions: they are worth more apart.
 */
export function overlapAsMates(a: SequenceBatch, b: SequenceBatch, pairs: readonly Pair[]): boolean {
  const overlap = (sampler ??= new MateOverlap());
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
  const isEnough = opposite >= 0.2 * pairs.length && (opposite >= FIRST_LOOK || staggered > opposite / 2);
  return isEnough && same <= opposite / 8;
}

/**
 * What can be asked of mates that do not overlap: many are as long as the machine had cycles, which
 * nanopore reads are not, and they are not copies of one another.
 */
export function couldBeMates(a: SequenceBatch, b: SequenceBatch, pairs: readonly Pair[]): boolean {
  const overlap = (sampler ??= new MateOverlap());
  const cycles = Math.max(...pairs.map(([i]) => lengthAt(a, i)));
  const full = pairs.filter(([i]) => lengthAt(a, i) >= cycles - 1).length;
  const copies = pairs.filter(([i, j]) => overlap.find(a, i, b, j, true)).length;
  return full > pairs.length / 3 && copies <= pairs.length / 8;
}

/** Whether the reads come as pairs that overlap, each R1 followed by its R2. */
export function isInterleaved(reads: SequenceBatch): boolean {
  // The first read may have lost its mate.
  return [0, 1].some((skip) =>
    overlapAsMates(
      reads,
      reads,
      sampleOf((countOf(reads) - skip) >> 1, (k) => [2 * k + skip, 2 * k + skip + 1]),
    ),
  );
}

/** If read i of `a` overlaps read i − slip of `b` as its mate, for a slip of up to two lost records: that slip. */
export function slipBetween(a: SequenceBatch, b: SequenceBatch): number | undefined {
  return [0, 1, -1, 2, -2].find((slip) => {
    const [i, j] = [Math.max(0, slip), Math.max(0, -slip)];
    return overlapAsMates(
      a,
      b,
      sampleOf(Math.min(countOf(a) - i, countOf(b) - j), (k) => [i + k, j + k]),
    );
  });
}

/** A sample of the reads of two batches that are named as mates. A name that many reads have tells nothing. */
export function namesakes(a: SequenceBatch, b: SequenceBatch): Pair[] {
  const places = new Map(Array.from({ length: countOf(b) }, (_, j) => [nameAt(b, j), j]));
  places.delete(NO_NAME);
  if (places.size <= countOf(b) / 2) return [];
  const pairs: Pair[] = [];
  for (let i = 0; i < countOf(a); i++) {
    const j = places.get(mateNameOf(nameAt(a, i)));
    if (j !== undefined) pairs.push([i, j]);
  }
  return sampleOf(pairs.length, (k) => pairs[k]);
}
