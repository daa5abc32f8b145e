import type { SequenceBatch } from '../../core/sequences.js';
import { SpanCopier } from '../../core/span-copier.js';
import { Reused } from './reused.js';

/** The read was the other strand. */
export const REVERSED = 1;
/** The flank before the insert, as it now stands, was not found: it is ragged or cut short there. */
export const OPEN_START = 2;
/** The same for the flank after it. */
export const OPEN_END = 4;
/** There were no primers to tell the strand by. */
export const UNORIENTED = 8;

/** What lies between the flanks of reads, in the forward orientation. */
export interface Inserts extends SequenceBatch {
  /** For each insert, a sum of REVERSED, OPEN_START, OPEN_END and UNORIENTED. */
  flags: Uint8Array;
  /** For each insert, the index of its read. */
  sources: Uint32Array;
}

/** Anything shorter is a primer dimer or a scrap between adapters. */
export const SHORTEST_INSERT = 8;

/** An insert where it lies in its read, before it is turned. */
export class Piece {
  start: number = 0;
  end: number = 0;
  /** The same with the flanks that were found. */
  outerStart: number = 0;
  outerEnd: number = 0;
  /** OPEN_START and OPEN_END are as the read runs. */
  flags: number = 0;
  /** −log2 of the chance of such flanks in a random read, roughly. */
  evidence: number = 0;
}

export const createPieces = (): Reused<Piece> => new Reused(() => new Piece());

/** Gathers pieces of one batch's reads as inserts. */
export class InsertCollector {
  /** Start, end, flags and source of each. */
  private readonly records: number[] = [];
  private size: number = 0;

  constructor(private readonly reads: SequenceBatch) {}

  add(source: number, start: number, end: number, flags: number): void {
    if (end - start < SHORTEST_INSERT) return;
    this.records.push(start, end, flags, source);
    this.size += end - start;
  }

  finish(): Inserts {
    const { records } = this;
    const count = records.length / 4;
    const copier = new SpanCopier(this.reads, count, this.size);
    const flags = new Uint8Array(count);
    const sources = new Uint32Array(count);
    for (let i = 0; i < count; i++) {
      const found = records[4 * i + 2];
      copier.add(records[4 * i], records[4 * i + 1], (found & REVERSED) !== 0);
      flags[i] =
        found & REVERSED
          ? REVERSED | (found & OPEN_START && OPEN_END) | (found & OPEN_END && OPEN_START)
          : found;
      sources[i] = records[4 * i + 3];
    }
    return { ...copier.batch, flags, sources };
  }
}
