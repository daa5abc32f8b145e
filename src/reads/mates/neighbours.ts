import { mateNameOf, NO_NAME, sideOf } from '../../core/read-names.js';
import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { couldBeMates, isInterleaved, nameAt, overlapAsMates, SAMPLE_READS, sampleOf } from './evidence.js';
import { MateMerger } from './merger.js';
import { UNSTATED_QUALITY } from './overlap.js';

/** What shows that neighbours are mates. */
type Sign = 'names' | 'overlap';

export interface NeighbourOptions {
  /** Make one read of named mates that do not overlap. */
  joins?: boolean;
  /** Gather this many reads before judging them. */
  leastReads?: number;
}

/** Pairs the mates that stand side by side in one input. Each batch is judged anew, and keeps its order. */
export class Neighbours {
  private readonly merger = new MateMerger();
  private sign?: Sign;
  /** A last read whose mate may open the next batch, or reads that are too few to judge. */
  private held?: SequenceBatch;

  constructor(private readonly options: NeighbourOptions = {}) {}

  push(batch: SequenceBatch): SequenceBatch[] {
    // A caller who filters a batch may have left its names as they were.
    if (batch.names && batch.names.length !== countOf(batch)) batch = { ...batch, names: undefined };
    const reads = this.held ? concatenate(this.held, batch) : batch;
    this.held = reads;
    return countOf(reads) < (this.options.leastReads ?? 0) ? [] : this.release(reads, false);
  }

  end(): SequenceBatch[] {
    return this.held ? this.release(this.held, true) : [];
  }

  private release(reads: SequenceBatch, isLast: boolean): SequenceBatch[] {
    this.held = undefined;
    const count = countOf(reads);
    this.sign = signIn(reads) ?? (count < SAMPLE_READS ? this.sign : undefined);
    if (!this.sign) return count > 0 ? [reads] : [];

    const { merger } = this;
    let next = 0;
    while (next + 1 < count) {
      if (this.pair(reads, next)) next += 2;
      else merger.pass(reads, next++);
    }
    const done = isLast ? [] : merger.finish(reads.source);
    if (next < count) merger.pass(reads, next);
    if (isLast) return merger.finish(reads.source);
    [this.held] = merger.finish(reads.source);
    return done;
  }

  private pair(reads: SequenceBatch, i: number): boolean {
    const { merger } = this;
    if (this.sign === 'overlap') return merger.merge(reads, i, reads, i + 1);
    if (!isBeforeMate(reads, i)) return false;
    const turn = sideOf(nameAt(reads, i)) === 2 ? 1 : 0;
    merger.pair(reads, i + turn, reads, i + 1 - turn, this.options.joins ?? false);
    return true;
  }
}

function isBeforeMate(reads: SequenceBatch, i: number): boolean {
  const name = nameAt(reads, i);
  return name !== NO_NAME && nameAt(reads, i + 1) === mateNameOf(name);
}

/** Whether these reads stand beside their mates, and what shows it. */
export function signIn(reads: SequenceBatch): Sign | undefined {
  const { names } = reads;
  const twins: number[] = [];
  for (let i = 0; names && i + 1 < names.length; i++) {
    if (Math.abs(names[i] - names[i + 1]) > 1 || !isBeforeMate(reads, i)) continue;
    if (sideOf(names[i]) !== 0) return 'names';
    if (names[i] !== names[i - 1] && names[i] !== names[i + 2]) twins.push(i);
  }
  // Equal names that state no side are also what a simulator gives to the reads of one oligo.
  if (twins.length > countOf(reads) / 4) {
    const pairs = sampleOf(twins.length, (k) => [twins[k], twins[k] + 1]);
    if (overlapAsMates(reads, reads, pairs) || couldBeMates(reads, reads, pairs)) return 'names';
  }
  return isInterleaved(reads) ? 'overlap' : undefined;
}

function concatenate(a: SequenceBatch, b: SequenceBatch): SequenceBatch {
  const [size, count] = [a.bases.length, countOf(a)];
  const bases = new Uint8Array(size + b.bases.length);
  const offsets = new Uint32Array(count + b.offsets.length);
  const names = new Float64Array(count + countOf(b));
  const qualities = (a.qualities ?? b.qualities) && new Uint8Array(bases.length).fill(UNSTATED_QUALITY);
  for (const [part, start, first] of [
    [a, 0, 0],
    [b, size, count],
  ] as const) {
    bases.set(part.bases, start);
    qualities?.set(part.qualities ?? [], start);
    names.set(part.names ?? [], first);
    offsets.set(
      part.offsets.map((offset) => start + offset),
      first,
    );
  }
  return { bases, offsets, qualities, names, source: b.source };
}
