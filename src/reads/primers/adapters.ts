import { basesOf, countOf, reverseComplement, type SequenceBatch } from '../../core/sequences.js';
import { createPieces, OPEN_END, OPEN_START, type Piece } from './pieces.js';
import { createHits, gapOf, HEAD, Probe, sortByEdge, TAIL, weighPlaces } from './probe.js';
import type { Hit, Side, Span } from './probe.js';
import type { Reused } from './reused.js';

/** What the nanopore ligation kits share. A read ends with the start of its reverse complement. */
const LIGATION = 'TGTACTTCGTTCAGTTACGTATTGC';
/** The base that joins the adapter to the insert. Whether reads show it is learnt for each side. */
const OVERHANG = 'T';
/** A read often turns to junk inside the adapter, so its innermost bases are sought too, near the ends. */
const INNER_PARTS = [16, 10];
const END_ZONE = 64;
const CLEAR_BITS = 24;
/** What an Illumina read runs into after a short insert: TruSeq's two adapters, and Nextera's. */
const READ_THROUGH = [
  'AGATCGGAAGAGCACACGTCTGAACTCCAGTC',
  'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTG',
  'CTGTCTCTTATACACATCT',
];

const WORD_SIZE = 7;
const WORD_MASK = 4 ** WORD_SIZE - 1;

/** Bits of evidence for an adapter by itself, and for one that another adapter makes likely. */
const ALONE_EVIDENCE = 21;
const LIKELY_EVIDENCE = 6;
/** For one at the end of a read that has a primer but lacks the other. */
const OPEN_END_EVIDENCE = 11;
/** For a read's two nanopore adapters together. */
const BOTH_EVIDENCE = 24;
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
    this.bare.scan(read, side, hits, 0, 8 * END_ZONE);
    for (let i = 0; i < hits.length; i++) {
      const { bits, slack, edge } = hits.items[i];
      if (bits < 18 || slack > 0) continue;
      this.seen++;
      if (side === HEAD ? read.bases[edge] === 3 : read.bases[edge - 1] === 0) this.overhangs++;
    }
  }

  /** Inserts begin with T at most half the time. With nothing seen, take the chemistry's word. */
  settle(): void {
    const flank = basesOf(this.overhangs >= 0.64 * this.seen ? LIGATION + OVERHANG : LIGATION);
    this.probes = [flank, ...INNER_PARTS.map((size) => flank.subarray(-size))].map((part) => new Probe(part));
  }

  /** Adds the hits within `depth` of this side's end. */
  scan(span: Span, hits: Reused<Hit>, depth: number): void {
    const { probes, side } = this;
    const before = hits.length;
    probes[0].scan(span, side, hits, 0, depth);
    for (let i = before; i < hits.length; i++) {
      if (hits.items[i].bits >= CLEAR_BITS && gapOf(hits.items[i], span) < END_ZONE) return;
    }
    for (let i = 1; i < probes.length; i++) probes[i].scan(span, side, hits, 0, END_ZONE);
  }
}

/** Illumina adapters. Those reads have few errors, so only places with an exact word of one are aligned. */
class ReadThrough {
  readonly probes = READ_THROUGH.map((letters) => new Probe(reverseComplement(basesOf(letters))));
  /** For each word, which probes have it: bit 2p if it is the first word of probe p, bit 2p + 1 the second. */
  private readonly owners = new Uint8Array(4 ** WORD_SIZE);

  constructor() {
    READ_THROUGH.forEach((letters, probe) => {
      for (const nth of [0, 1]) {
        const word = basesOf(letters.slice(nth * WORD_SIZE, (nth + 1) * WORD_SIZE));
        this.owners[word.reduce((code, base) => 4 * code + base)] |= 1 << (2 * probe + nth);
      }
    });
  }

  scan(span: Span, hits: Reused<Hit>): void {
    const { owners, probes } = this;
    const { bases, end } = span;
    for (let at = span.start, word = 0; at < end; at++) {
      word = ((word << 2) | (bases[at] & 3)) & WORD_MASK;
      for (let found = owners[word], bit = 0; found !== 0; found >>= 1, bit++) {
        if ((found & 1) === 0) continue;
        const depth = end - (at + 1 - WORD_SIZE * (1 + (bit & 1)));
        probes[bit >> 1].scan(span, TAIL, hits, depth - 40, depth + 4);
      }
    }
  }
}

/** Finds what lies between the sequencing adapters of reads. */
export class AdapterLocator {
  private readonly sides = [new LigationSide(HEAD), new LigationSide(TAIL)];
  private readonly readThrough = new ReadThrough();
  private readonly hits = createHits();
  private readonly pieces = createPieces();
  private observed: number = 0;

  /** The last two lengths of inserts between sure adapters: a read with no room for two is searched at its ends only. */
  private lastLength: number = 0;
  private lengthBefore: number = 0;

  constructor(private readonly kinds: AdapterKinds = 'all') {}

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
    const { pieces } = this;
    const length = read.end - read.start;
    const usual = Math.min(this.lastLength, this.lengthBefore);
    if (length > usual && length < 1.5 * usual + END_ZONE / 2) {
      this.search(read, ragged, END_ZONE);
      if (this.isSure() && pieces.items[0].end - pieces.items[0].start < 1.2 * usual) return pieces;
    }
    this.search(read, ragged, length);
    if (this.isSure()) {
      this.lengthBefore = this.lastLength;
      this.lastLength = pieces.items[0].end - pieces.items[0].start;
    }
    return pieces;
  }

  private isSure(): boolean {
    const { items, length } = this.pieces;
    return length === 1 && items[0].flags === 0 && items[0].evidence >= BOTH_EVIDENCE;
  }

  private search(read: Span, ragged: boolean, depth: number): void {
    const { hits, pieces } = this;
    hits.length = pieces.length = 0;
    for (const side of this.sides) side.scan(read, hits, depth);
    if (this.kinds === 'all') this.readThrough.scan(read, hits);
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
      finished = tail !== undefined && (finished || this.readThrough.probes.includes(tail.probe));
    }
  }

  /** Keeps the best hit of each adapter that is really there, and says whether one is a nanopore adapter. */
  private keepCredible(read: Span, ragged: boolean): boolean {
    const { hits } = this;
    const { items } = hits;
    const readThrough = this.readThrough.probes;
    let bestHead = 0;
    let bestTail = 0;
    for (let i = 0; i < hits.length; i++) {
      const { side, evidence, probe } = items[i];
      if (side === HEAD) bestHead = Math.max(bestHead, evidence);
      else if (!readThrough.includes(probe)) bestTail = Math.max(bestTail, evidence);
    }
    const ligated = Math.max(bestHead, bestTail) >= ALONE_EVIDENCE || bestHead + bestTail >= BOTH_EVIDENCE;
    let kept = 0;
    for (let i = 0; i < hits.length; i++) {
      const hit = items[i];
      const depth = hit.side === HEAD ? hit.edge - read.start : read.end - hit.edge;
      let needed = ALONE_EVIDENCE;
      if (depth <= END_ZONE && ragged) needed = OPEN_END_EVIDENCE;
      if (depth <= END_ZONE && ligated && !readThrough.includes(hit.probe)) needed = LIKELY_EVIDENCE;
      if (hit.evidence < needed) continue;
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
