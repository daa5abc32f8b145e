import { basesOf, countOf, reverseComplement, type SequenceBatch } from '../../core/sequences.js';
import { createPieces, OPEN_END, OPEN_START, type Piece } from './pieces.js';
import { createHits, HEAD, Probe, sortByEdge, TAIL, weighPlaces } from './probe.js';
import type { Hit, Side, Span } from './probe.js';
import type { Reused } from './reused.js';

/** What the nanopore ligation kits share. A read ends with the start of its reverse complement. */
const LIGATION = 'TGTACTTCGTTCAGTTACGTATTGC';
/** The base that joins the adapter to the insert. Whether reads show it is learnt for each side. */
const OVERHANG = 'T';
/** A read often turns to junk inside the adapter, so its innermost bases are sought too, near the ends. */
const INNER_PARTS = [16, 10];
const END_ZONE = 64;
/** What an Illumina read runs into after a short insert: TruSeq's two adapters, and Nextera's. */
const READ_THROUGH = [
  'AGATCGGAAGAGCACACGTCTGAACTCCAGTC',
  'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTG',
  'CTGTCTCTTATACACATCT',
];

/** Bits of evidence for an adapter by itself, and for one that another adapter makes likely. */
const ALONE_EVIDENCE = 18;
const LIKELY_EVIDENCE = 5;
/** What stands outside an adapter is junk, unless it is as long as this. */
const LONGEST_JUNK = 60;
/** How many adapters settle whether a run shows the overhang. */
const OVERHANG_SAMPLE = 200;

export type AdapterKinds = 'all' | 'nanopore';

/** Nanopore adapters on one side of the insert. */
class LigationSide {
  private readonly bare = new Probe(basesOf(LIGATION));
  private readonly hits = createHits();
  private seen: number = 0;
  private overhangs: number = 0;
  private probes: Probe[] = [];

  constructor(private readonly side: Side) {
    this.settle();
  }

  get isSettled(): boolean {
    return this.seen >= OVERHANG_SAMPLE;
  }

  observe(read: Span): void {
    const { hits, side } = this;
    hits.length = 0;
    this.bare.scan(read, side, hits, 0, 2 * END_ZONE);
    for (let i = 0; i < hits.length; i++) {
      const { bits, slack, edge } = hits.items[i];
      if (bits < ALONE_EVIDENCE || slack > 0) continue;
      this.seen++;
      if (side === HEAD ? read.bases[edge] === 3 : read.bases[edge - 1] === 0) this.overhangs++;
    }
  }

  /** Inserts begin with T at most half the time. With nothing seen, take the chemistry's word. */
  settle(): void {
    const flank = basesOf(this.overhangs >= 0.64 * this.seen ? LIGATION + OVERHANG : LIGATION);
    this.probes = [flank, ...INNER_PARTS.map((size) => flank.subarray(-size))].map((part) => new Probe(part));
  }

  scan(span: Span, hits: Reused<Hit>): void {
    const { probes, side } = this;
    probes[0].scan(span, side, hits);
    for (let i = 1; i < probes.length; i++) probes[i].scan(span, side, hits, 0, END_ZONE);
  }
}

/** Finds what lies between the sequencing adapters of reads. */
export class AdapterLocator {
  private readonly sides = [new LigationSide(HEAD), new LigationSide(TAIL)];
  private readonly readThrough: Probe[];
  private readonly hits = createHits();
  private readonly pieces = createPieces();
  private observed: number = 0;

  constructor(kinds: AdapterKinds = 'all') {
    const adapters = kinds === 'all' ? READ_THROUGH : [];
    this.readThrough = adapters.map((letters) => new Probe(reverseComplement(basesOf(letters))));
  }

  /** Learns from a run's first reads exactly where its adapters end. Later calls cost nothing. */
  observe(reads: SequenceBatch): void {
    const count = Math.min(countOf(reads), 4 * OVERHANG_SAMPLE - this.observed);
    for (const side of this.sides) {
      if (count <= 0 || side.isSettled) continue;
      for (let i = 0; i < count && !side.isSettled; i++) {
        side.observe({ bases: reads.bases, start: reads.offsets[i], end: reads.offsets[i + 1] });
      }
      side.settle();
    }
    this.observed += count;
  }

  /**
   * The inserts of a read, in order; the whole read if it has no adapter. `ragged` says that adapters
   * are likely at its ends. The pieces are overwritten by the next call.
   */
  locate(read: Span, ragged: boolean = false): Reused<Piece> {
    const { hits, pieces } = this;
    hits.length = pieces.length = 0;
    for (const side of this.sides) side.scan(read, hits);
    for (const probe of this.readThrough) probe.scan(read, TAIL, hits);
    sortByEdge(hits);
    weighPlaces(hits, read);
    const ligated = this.keepCredible(read, ragged);

    let head: Hit | undefined;
    let start = read.start;
    /** Nothing but a nanopore adapter starts an insert after an Illumina one. */
    let finished = false;
    for (let i = 0; i <= hits.length; i++) {
      const hit = i < hits.length ? hits.items[i] : undefined;
      const tail = hit?.side === TAIL ? hit : undefined;
      const end = hit ? Math.min(hit.edge, hit.outerEdge) : read.end;
      const isJunk = !head && (finished || (end - start < LONGEST_JUNK && (i > 0 || (hit && !tail))));
      if (!isJunk && end > start) {
        const piece = pieces.add();
        piece.outerStart = piece.start = start;
        piece.outerEnd = piece.end = end;
        piece.flags = ligated ? (head ? 0 : OPEN_START) | (tail ? 0 : OPEN_END) : 0;
        piece.evidence = (head?.evidence ?? 0) + (tail?.evidence ?? 0);
      }
      if (!hit) break;
      head = tail ? undefined : hit;
      start = Math.max(hit.edge, hit.outerEdge);
      finished = tail !== undefined && (finished || this.readThrough.includes(tail.probe));
    }
    return pieces;
  }

  /** Keeps the best hit of each adapter that is really there, and says whether one is a nanopore adapter. */
  private keepCredible(read: Span, ragged: boolean): boolean {
    const { hits, readThrough } = this;
    const { items } = hits;
    let ligated = false;
    for (let i = 0; i < hits.length; i++) {
      ligated ||= items[i].evidence >= ALONE_EVIDENCE && !readThrough.includes(items[i].probe);
    }
    let kept = 0;
    for (let i = 0; i < hits.length; i++) {
      const hit = items[i];
      const depth = hit.side === HEAD ? hit.edge - read.start : read.end - hit.edge;
      const isLikely =
        depth <= END_ZONE && (readThrough.includes(hit.probe) ? ragged && !ligated : ligated || ragged);
      if (hit.evidence < (isLikely ? LIKELY_EVIDENCE + (ligated ? 0 : 5) : ALONE_EVIDENCE)) continue;
      if (kept > 0 && compete(items[kept - 1], hit)) {
        if (items[kept - 1].evidence >= hit.evidence) continue;
        kept--;
      }
      items[i] = items[kept];
      items[kept++] = hit;
    }
    hits.length = kept;
    return ligated;
  }
}

/** Two matches on one side with no room for an insert between them, or on the same bases. */
function compete(a: Hit, b: Hit): boolean {
  if (a.side === b.side) return b.edge - a.edge < LONGEST_JUNK;
  return a.side === TAIL && b.edge - a.edge < 20;
}

/** Whether trimming the adapters of this run is worth its time: 1 read in 200 or more has one. */
export function hasAdapters(sample: SequenceBatch): boolean {
  const locator = new AdapterLocator();
  const count = countOf(sample);
  const looked = Math.min(count, 600);
  let found = 0;
  for (let k = 0; k < looked && found * 200 < looked; k++) {
    const i = Math.floor((k * count) / looked);
    const pieces = locator.locate({
      bases: sample.bases,
      start: sample.offsets[i],
      end: sample.offsets[i + 1],
    });
    if (pieces.length > 0 && pieces.items[0].evidence >= ALONE_EVIDENCE) found++;
  }
  return found > 0 && found * 200 >= looked;
}
