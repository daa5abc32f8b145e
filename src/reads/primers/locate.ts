import type { PrimerPair } from '../../strand/primers.js';
import { createPieces, OPEN_END, OPEN_START, REVERSED, SHORTEST_INSERT, type Piece } from './pieces.js';
import { createHits, HEAD, Probe, sortByEdge, TAIL, weighPlaces, type Hit, type Span } from './probe.js';
import type { Reused } from './reused.js';
import { Rivals } from './rivals.js';
import { Scanner } from './scanner.js';

// All in bits of evidence: 2^−bits is about the share of random reads that would pass.
/** For the two primers of an oligo together. */
const PAIR_EVIDENCE = 17;
/** For the weaker of the two; below it, the insert is better left open. */
const PARTNER_EVIDENCE = 4;
/** A match below this needs a partner twice as good and, unless it is faultless, a known length to check. */
const FAINT_BITS = 9;
const LONE_EVIDENCE = 17;
/** Enough to trust the length of an oligo, and to leave its middle unread. */
const SURE_EVIDENCE = 30;
/** What the place of a primer costs when the other one and the known length predict it. */
const PREDICTED_PLACE = 4;
const WRONG_LENGTH = 10;

const LONGEST_INSERT = 2400;

/** Finds the oligos of one primer pair in reads. */
export class PairLocator {
  private readonly forward: Probe;
  private readonly reverse: Probe;
  private scanner?: Scanner;
  private readonly rivals: Rivals;
  private readonly hits = createHits();
  private readonly pieces = createPieces();
  private readonly part: Span = { bases: new Uint8Array(0), start: 0, end: 0 };
  /** For the first i hits: the best total, and the choice that gave it (see `choose`). */
  private readonly totals: number[] = [0.5];
  private readonly firsts: number[] = [0];
  private readonly earlier: number[] = [0];
  private readonly chosen: number[] = [];
  /** The last two lengths of sure oligos. They only save work, by showing that a read has room for one alone. */
  private lastLength: number = 0;
  private lengthBefore: number = 0;

  constructor(
    readonly pair: PrimerPair,
    private readonly insertLength?: number,
  ) {
    this.forward = new Probe(pair.forward);
    this.reverse = new Probe(pair.reverse);
    this.rivals = new Rivals(pair);
  }

  /** The inserts of a read, in order. They are overwritten by the next call. */
  locate(read: Span): Reused<Piece> {
    if (this.locateExact(read)) return this.pieces;
    const length = read.end - read.start;
    const oligo = this.oligoLength();
    if (length > 0.85 * oligo && length < 1.5 * oligo) {
      const longer = Math.max(this.forward.flank.length, this.reverse.flank.length);
      this.search(read, Math.ceil(length - 0.9 * oligo) + longer);
      if (this.pieces.length === 1 && isSure(this.pieces.items[0])) return this.pieces;
    }
    this.search(read, length);
    if (this.pieces.length > 0 && isSure(this.pieces.items[0])) {
      this.lengthBefore = this.lastLength;
      this.lastLength = this.pieces.items[0].outerEnd - this.pieces.items[0].outerStart;
    }
    return this.pieces;
  }

  /** The one insert of a read that is an oligo with faultless primers and nothing else. */
  locateExact(read: Span): Piece | undefined {
    const { forward, reverse } = this;
    const length = read.end - read.start;
    const flanks = forward.flank.length + reverse.flank.length;
    if (length >= 1.5 * this.oligoLength() || length < flanks + SHORTEST_INSERT) return undefined;
    const head = forward.isAtEnd(read, HEAD) && reverse.isAtEnd(read, TAIL) ? forward : reverse;
    if (head === reverse && !(reverse.isAtEnd(read, HEAD) && forward.isAtEnd(read, TAIL))) return undefined;
    this.pieces.length = 0;
    const piece = this.pieces.add();
    piece.outerStart = read.start;
    piece.outerEnd = read.end;
    piece.start = read.start + head.flank.length;
    piece.end = piece.start + length - flanks;
    piece.flags = head === forward ? 0 : REVERSED;
    piece.evidence = 2 * (forward.pattern.length + reverse.pattern.length - 1);
    return piece;
  }

  private oligoLength(): number {
    return this.insertLength === undefined
      ? Math.min(this.lastLength, this.lengthBefore)
      : this.insertLength + this.forward.flank.length + this.reverse.flank.length;
  }

  private search(read: Span, depth: number): void {
    const { hits } = this;
    hits.length = 0;
    const scanner = (this.scanner ??= new Scanner([this.forward, this.reverse, this.forward, this.reverse]));
    scanner.scan(read, depth);
    for (let lane = 0; lane < 4; lane++) scanner.addHits(read, lane, hits);
    sortByEdge(hits);
    weighPlaces(hits, read);
    this.cut(read, this.choose());
  }

  /**
   * Chooses the oligos and lone primers that do not overlap and have the most evidence in all. They are
   * left in `chosen` as the indices of their last and first hits, the read's last oligo first.
   */
  private choose(): number {
    const { totals, firsts, earlier, chosen } = this;
    const { items, length } = this.hits;
    totals[0] = 0;
    for (let i = 0; i < length; i++) {
      const hit = items[i];
      let before = i;
      while (before > 0 && items[before - 1].edge > hit.edge - 0.75 * hit.probe.flank.length) before--;
      earlier[i] = before;
      let best = totals[i];
      let first = -1;
      if (totals[before] + hit.evidence - LONE_EVIDENCE > best) {
        best = totals[before] + hit.evidence - LONE_EVIDENCE;
        first = i;
      }
      for (let j = i - 1; hit.side === TAIL && j >= 0 && hit.edge - items[j].edge <= LONGEST_INSERT; j--) {
        if (items[j].side !== HEAD || items[j].probe === hit.probe) continue;
        const total = totals[earlier[j]] + this.pairEvidence(items[j], hit) - PAIR_EVIDENCE;
        if (total <= best) continue;
        best = total;
        first = j;
      }
      totals[i + 1] = best;
      firsts[i] = first;
    }
    let count = 0;
    for (let i = length - 1; i >= 0; i = (firsts[i] < 0 ? i : earlier[firsts[i]]) - 1) {
      if (firsts[i] < 0) continue;
      chosen[count++] = i;
      chosen[count++] = firsts[i];
    }
    return count;
  }

  private pairEvidence(head: Hit, tail: Hit): number {
    const weak = head.evidence < tail.evidence ? head : tail;
    if (weak.bits < FAINT_BITS) {
      const isPlaced = weak.errors === 0 || this.insertLength !== undefined;
      if (!isPlaced || Math.max(head.bits, tail.bits) < 2 * FAINT_BITS) return 0;
    }
    let partner = weak.evidence;
    if (this.insertLength !== undefined) {
      const off = Math.abs(tail.edge - head.edge - this.insertLength);
      if (off <= 4 + 0.04 * this.insertLength) partner = Math.max(partner, weak.bits - PREDICTED_PLACE);
      else if (off > 8 + 0.15 * this.insertLength) partner -= WRONG_LENGTH;
    }
    return partner < PARTNER_EVIDENCE ? 0 : partner + Math.max(head.evidence, tail.evidence);
  }

  private cut(read: Span, count: number): void {
    const { chosen, pieces, part, rivals } = this;
    const { items } = this.hits;
    pieces.length = 0;
    for (let k = count - 2; k >= 0; k -= 2) {
      const first = items[chosen[k + 1]];
      const last = items[chosen[k]];
      const piece = pieces.add();
      piece.start = first.edge;
      piece.end = last.edge;
      piece.outerStart = Math.max(read.start, first.outerEdge);
      piece.outerEnd = Math.min(read.end, last.outerEdge);
      piece.flags = (first.probe === this.forward) === (first.side === HEAD) ? 0 : REVERSED;
      if (first !== last) {
        piece.evidence = this.pairEvidence(first, last);
        this.fitLength(piece, first.slack, last.slack);
        if (rivals.explainPair(read, first, last)) pieces.length--;
        continue;
      }
      // An open insert runs up to the next primer of any kind, or to the read's end.
      if (first.side === HEAD) {
        const next = k > 0 ? items[chosen[k - 1]] : undefined;
        piece.outerEnd = piece.end = next ? Math.min(next.edge, next.outerEdge) : read.end;
        piece.flags |= OPEN_END;
      } else {
        const previous = k + 2 < count ? items[chosen[k + 2]] : undefined;
        piece.outerStart = piece.start = previous ? Math.max(previous.edge, previous.outerEdge) : read.start;
        piece.flags |= OPEN_START;
      }
      piece.evidence = first.evidence;
      part.bases = read.bases;
      part.start = piece.outerStart;
      part.end = piece.outerEnd;
      if (piece.end - piece.start < SHORTEST_INSERT || rivals.explainLone(part, first)) pieces.length--;
    }
  }

  /** Where one cut is tied and another of the tied places gives the expected length, takes that. */
  private fitLength(piece: Piece, headSlack: number, tailSlack: number): void {
    const missing = (this.insertLength ?? 0) - (piece.end - piece.start);
    if (missing <= 0) return;
    if (tailSlack === 0 && missing <= headSlack) piece.start -= missing;
    if (headSlack === 0 && missing <= tailSlack) piece.end += missing;
  }
}

export function isClosed(piece: Piece): boolean {
  return (piece.flags & (OPEN_START | OPEN_END)) === 0;
}

function isSure(piece: Piece): boolean {
  return isClosed(piece) && piece.evidence >= SURE_EVIDENCE;
}
