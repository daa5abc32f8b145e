// Pieces of reads, and piles of those that seem to be of one strand.
import { countOf, joinBatches, type SequenceBatch } from '../core/sequences.js';
import { SpanCopier } from '../core/span-copier.js';
import type { ClusterBatch, TrimmedReads } from './clusters.js';

/** Anything shorter overlaps too little to be placed. */
export const SHORTEST_PIECE = 20;

/** What is left of reads when their flanks are cut off. */
export interface Pieces extends TrimmedReads {
  /** The read that each was cut from. */
  numbers: Uint32Array;
  /** For each: its primers, as `primersOf` reads them; SOLE; and its expected errors, as `errorsOf` reads them. */
  tags: Uint32Array;
}

/** The pieces of a pile stand together, best first, and face the same way. */
export interface Piles extends Pieces, ClusterBatch {}

/** The tag of a piece that is all that is of use in its read. */
export const SOLE = 1 << 15;

export const tagOf = (primers: number, errors: number): number => primers | (Math.min(255, errors) << 16);
/** A place in the run's list of primer pairs, from 1; or 0 for none. */
export const primersOf = (tag: number): number => tag & (SOLE - 1);
export const errorsOf = (tag: number): number => tag >> 16;

export const lengthOf = ({ offsets }: SequenceBatch, index: number): number =>
  offsets[index + 1] - offsets[index];

/** Each piece as a pile of its own. */
export function asPiles(pieces: Pieces): Piles {
  return { ...pieces, firsts: new Uint32Array(pieces.offsets.length).map((_, i) => i) };
}

/** Copies pieces, or parts of them, into new piles. */
export class PileBuilder {
  /** For each piece: its index, its start and end within it, and whether to turn it. */
  private readonly spans: number[] = [];
  private readonly firsts: number[] = [0];
  private size = 0;

  constructor(private readonly from: Pieces) {}

  get bases(): number {
    return this.size;
  }

  add(index: number, start: number = 0, end: number = lengthOf(this.from, index), turn: number = 0): void {
    this.spans.push(index, start, end, turn);
    this.size += end - start;
  }

  /** Ends a pile, and tells whether it holds anything. */
  close(): boolean {
    const count = this.spans.length / 4;
    return count > this.firsts[this.firsts.length - 1] && this.firsts.push(count) > 0;
  }

  addPile(first: number, end: number): boolean {
    for (let index = first; index < end; index++) this.add(index);
    return this.close();
  }

  finish(): Piles {
    const { from, spans } = this;
    const count = spans.length / 4;
    const copier = new SpanCopier(from, count, this.size);
    const [turned, numbers, tags] = [new Uint8Array(count), new Uint32Array(count), new Uint32Array(count)];
    for (let i = 0; i < count; i++) {
      const index = spans[4 * i];
      const start = spans[4 * i + 1];
      const end = spans[4 * i + 2];
      copier.add(from.offsets[index] + start, from.offsets[index] + end, spans[4 * i + 3] === 1);
      turned[i] = from.turned[index] ^ spans[4 * i + 3];
      numbers[i] = from.numbers[index];
      tags[i] = end - start === lengthOf(from, index) ? from.tags[index] : from.tags[index] & ~SOLE;
    }
    return { ...copier.batch, turned, numbers, tags, firsts: Uint32Array.from(this.firsts) };
  }
}

export function joinPieces(batches: readonly Pieces[]): Pieces {
  const joined = joinBatches(batches);
  const count = countOf(joined);
  const fields = {
    turned: new Uint8Array(count),
    numbers: new Uint32Array(count),
    tags: new Uint32Array(count),
  };
  let at = 0;
  for (const batch of batches) {
    for (const field of ['turned', 'numbers', 'tags'] as const) fields[field].set(batch[field], at);
    at += countOf(batch);
  }
  return { ...joined, ...fields };
}
