import type { SequenceBatch } from '../../core/sequences.js';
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
    const { reads, records, size } = this;
    const count = records.length / 4;
    const bases = new Uint8Array(size);
    const qualities = reads.qualities && new Uint8Array(size);
    const offsets = new Uint32Array(count + 1);
    const flags = new Uint8Array(count);
    const sources = new Uint32Array(count);
    const [basesFrom, basesTo] = [viewOf(reads.bases), viewOf(bases)];
    const [qualitiesFrom, qualitiesTo] = [viewOf(reads.qualities ?? bases), viewOf(qualities ?? bases)];
    for (let i = 0; i < count; i++) {
      const start = records[4 * i];
      const end = records[4 * i + 1];
      const found = records[4 * i + 2];
      offsets[i + 1] = offsets[i] + end - start;
      sources[i] = records[4 * i + 3];
      if (found & REVERSED) {
        flags[i] = REVERSED | (found & OPEN_START && OPEN_END) | (found & OPEN_END && OPEN_START);
        copyReversed(basesFrom, start, end, basesTo, offsets[i], COMPLEMENT);
        if (qualities) copyReversed(qualitiesFrom, start, end, qualitiesTo, offsets[i], 0);
      } else {
        flags[i] = found;
        bases.set(reads.bases.subarray(start, end), offsets[i]);
        qualities?.set(reads.qualities!.subarray(start, end), offsets[i]);
      }
    }
    return { bases, offsets, qualities, flags, sources };
  }
}

const COMPLEMENT = 0x03030303;

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Four bytes at a time; the last word overlaps the one before. `flip` is XORed into all but N. */
function copyReversed(
  from: DataView,
  start: number,
  end: number,
  to: DataView,
  at: number,
  flip: number,
): void {
  const last = end - start - 4;
  for (let i = 0; i < last + 4; i += 4) {
    const done = i < last ? i : last;
    const word = from.getInt32(end - 4 - done, false);
    const unknown = word & 0x04040404;
    to.setInt32(at + done, word ^ (flip & ~((unknown >> 1) | (unknown >> 2))), true);
  }
}
