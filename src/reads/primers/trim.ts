import { countOf, type SequenceBatch } from '../../core/sequences.js';
import { AdapterLocator, type AdapterKinds } from './adapters.js';
import { isClosed, PairLocator } from './locate.js';
import type { PrimerPair } from '../../strand/primers.js';
import { InsertCollector, OPEN_END, UNORIENTED, type Inserts, type Piece } from './pieces.js';
import type { Span } from './probe.js';

export { hasAdapters } from './adapters.js';
export { OPEN_END, OPEN_START, REVERSED, UNORIENTED, type Inserts } from './pieces.js';

export interface Trimmer {
  /** A read may give no insert, one, or several. */
  trim(batch: SequenceBatch): Inserts;
}

/**
 * Cuts reads down to what lies between the primers of `pair`, or with no pair between their adapters.
 * The length of a strand, if known, helps to choose among matches of the primers.
 */
export function createTrimmer(pair: PrimerPair | undefined, insertLength?: number): Trimmer {
  return pair ? createPrimerTrimmer(pair, insertLength) : createAdapterTrimmer();
}

export function createAdapterTrimmer(kinds?: AdapterKinds): Trimmer {
  const adapters = new AdapterLocator(kinds);
  return {
    trim(batch) {
      adapters.observe(batch);
      return collect(batch, (read, source, inserts) => {
        const { items, length } = adapters.locate(read);
        for (let i = 0; i < length; i++) {
          inserts.add(source, items[i].start, items[i].end, items[i].flags | UNORIENTED);
        }
      });
    },
  };
}

function createPrimerTrimmer(pair: PrimerPair, insertLength?: number): Trimmer {
  const primers = new PairLocator(pair, insertLength);
  const adapters = new AdapterLocator();
  const open: Span = { bases: new Uint8Array(0), start: 0, end: 0 };

  function trimOpenEnd(piece: Piece, bases: Uint8Array): void {
    open.bases = bases;
    open.start = piece.start;
    open.end = piece.end;
    const { items, length } = adapters.locate(open, true);
    if (length === 0) piece.end = piece.start;
    else if (piece.flags & OPEN_END) piece.end = items[0].end;
    else piece.start = items[length - 1].start;
  }

  return {
    trim: (batch) =>
      collect(batch, (read, source, inserts) => {
        const { items, length } = primers.locate(read);
        for (let i = 0; i < length; i++) {
          const piece = items[i];
          if (!isClosed(piece)) trimOpenEnd(piece, read.bases);
          inserts.add(source, piece.start, piece.end, piece.flags);
        }
      }),
  };
}

function collect(
  batch: SequenceBatch,
  cut: (read: Span, source: number, into: InsertCollector) => void,
): Inserts {
  const inserts = new InsertCollector(batch);
  const read: Span = { bases: batch.bases, start: 0, end: 0 };
  for (let source = 0, count = countOf(batch); source < count; source++) {
    read.start = batch.offsets[source];
    read.end = batch.offsets[source + 1];
    cut(read, source, inserts);
  }
  return inserts.finish();
}
