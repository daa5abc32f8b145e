import { UNKNOWN_BASE } from '../../core/sequences.js';
import { Reused } from './reused.js';

/** The bases `start` to `end` of a batch: one read, or a part of one. */
export interface Span {
  bases: Uint8Array;
  start: number;
  end: number;
}

/** A flank opens an insert as written (a head), or closes it as its reverse complement (a tail). */
export type Side = typeof HEAD | typeof TAIL;
export const HEAD = 1;
export const TAIL = -1;

/** A place where a flank matches. */
export class Hit {
  probe!: Probe;
  side: Side = HEAD;
  /** Where the flank meets the insert, as an offset into the bases. */
  edge: number = 0;
  /** How many bases further out the edge could be with no more errors. */
  slack: number = 0;
  errors: number = 0;
  /** The read ends inside the flank. */
  partial: boolean = false;
  /** −log2 of the chance that random bases match this well at a given place. */
  bits: number = 0;
  /** `bits`, less the cost of the place. */
  evidence: number = 0;

  /** Where the flank would end on the side away from the insert; it may lie outside the read. */
  get outerEdge(): number {
    return this.edge - this.side * this.probe.flank.length;
  }
}

export const createHits = (): Reused<Hit> => new Reused(() => new Hit());

/** Weaker matches are not worth recording. This is four bases of a flank at the very end of a read. */
const LEAST_BITS = 8;
/** Matches that end this close together are the same one. */
const SAME_HIT = 8;
export const WORD = 32;
/** Junk, an adapter and a barcode together are seldom longer. */
export const LONGEST_LEADER = 100;

/** Indexed by length × (WORD + 1) + errors. Each error multiplies the words that match by about 2^2.2 a place. */
const MATCH_BITS = new Float64Array((WORD + 1) ** 2);
for (let length = 1; length <= WORD; length++) {
  for (let errors = 0, bits = 2 * length; errors < length / 2 && bits > 0; errors++) {
    MATCH_BITS[length * (WORD + 1) + errors] = bits;
    bits -= Math.log2((length - errors) / (errors + 1)) + 2.2;
  }
}

/** A match `gap` bases from where a flank is due had about this many bits' worth of places to occur in. */
export function placeCost(gap: number): number {
  return gap <= 0 ? 1 : gap < PLACE_COSTS.length ? PLACE_COSTS[gap] : costOfGap(gap);
}

const costOfGap = (gap: number): number => 1 + 1.3 * Math.log2(1 + gap) + (gap > LONGEST_LEADER ? 3 : 0);
const PLACE_COSTS = Float64Array.from({ length: 512 }, (_, gap) => costOfGap(gap));

/** The bases between a hit's flank and the end of the span that it faces. */
export function gapOf(hit: Hit, span: Span): number {
  return hit.side === HEAD ? hit.outerEdge - span.start : span.end - hit.outerEdge;
}

/**
 * Finds a primer or an adapter by edit distance, with Myers' bit-parallel algorithm on its 32 innermost
 * bases. A scan always runs towards the insert, so the end of a match is the cut: a tail is sought as a
 * head of the other strand. A `depth` counts bases from the end of the span where the scan starts.
 */
export class Probe {
  /** The part of the flank that is sought. */
  readonly pattern: Uint8Array;
  /** For each base, N last, the places of the pattern that it matches. */
  private readonly headMasks = new Int32Array(UNKNOWN_BASE + 1);
  private readonly tailMasks = new Int32Array(UNKNOWN_BASE + 1);
  private readonly errorLimit: number;

  /** `flank` is written 5'→3' and ends at the insert. */
  constructor(readonly flank: Uint8Array) {
    this.pattern = flank.subarray(-WORD);
    const size = this.pattern.length;
    for (let i = 0; i < size; i++) {
      this.headMasks[this.pattern[i]] |= 1 << i;
      this.tailMasks[3 - this.pattern[i]] |= 1 << i;
    }
    this.errorLimit = this.errorLimitAt(size);
  }

  masksOf(side: Side): Int32Array {
    return side === HEAD ? this.headMasks : this.tailMasks;
  }

  /** A match that ends at this depth has `leastBits` if it has fewer errors than this. */
  errorLimitAt(depth: number, leastBits: number = LEAST_BITS): number {
    let errors = 0;
    while (this.bitsOf(depth, errors) >= leastBits) errors++;
    return errors;
  }

  private bitsOf(depth: number, errors: number): number {
    return MATCH_BITS[Math.min(depth, this.pattern.length) * (WORD + 1) + errors];
  }

  /** Whether the span begins (for a tail, ends) with exactly the flank. The span must be as long. */
  isAtEnd({ bases, start, end }: Span, side: Side): boolean {
    const { flank } = this;
    let i = 0;
    if (side === HEAD) while (i < flank.length && bases[start + i] === flank[i]) i++;
    else while (i < flank.length && bases[end - 1 - i] === 3 - flank[i]) i++;
    return i === flank.length;
  }

  /** Adds the matches between two depths to `hits`. */
  scan(
    span: Span,
    side: Side,
    hits: Reused<Hit>,
    from: number = 0,
    to: number = span.end - span.start,
  ): void {
    const { bases } = span;
    const { errorLimit } = this;
    const masks = this.masksOf(side);
    const size = this.pattern.length;
    const top = size - 1;
    const origin = side === HEAD ? span.start : span.end;
    const last = Math.min(to, span.end - span.start) | 0;
    // At the end of the span, any outer part of the flank may be missing at no cost.
    let plus = from > 0 ? -1 : 0;
    let minus = 0;
    let errors = from > 0 ? size : 0;
    let depth = from > 0 ? from | 0 : 0;
    let at = side === HEAD ? origin + depth : origin - depth - 1;
    let hit: Hit | undefined;

    for (; depth < last; at = (at + side) | 0) {
      const equal = masks[bases[at]];
      const vertical = equal | minus;
      const horizontal = ((((equal & plus) + plus) | 0) ^ plus) | equal;
      const up = minus | ~(horizontal | plus);
      const down = plus & horizontal;
      errors = (errors + ((up >> top) & 1) - ((down >> top) & 1)) | 0;
      plus = (down << 1) | ~(vertical | (up << 1));
      minus = (up << 1) & vertical;
      depth++;
      if (errors < errorLimit) hit = this.note(span, side, depth, errors, hits, hit);
    }
  }

  /** Takes the next match of a scan as a new hit, or as a better end for its `last` one. Returns its last hit. */
  note(
    span: Span,
    side: Side,
    depth: number,
    errors: number,
    hits: Reused<Hit>,
    last?: Hit,
  ): Hit | undefined {
    const bits = this.bitsOf(depth, errors);
    if (bits < LEAST_BITS) return last;
    const origin = side === HEAD ? span.start : span.end;
    const lastDepth = last ? side * (last.edge - origin) : 0;
    let hit = last;
    let slack = 0;
    if (!hit || depth - lastDepth >= SAME_HIT) hit = hits.add();
    else if (errors !== hit.errors || depth > lastDepth + 1) {
      if (bits <= hit.bits) return last;
    } else {
      // A tie. Going on takes the last errors for substitutions, which keeps the cut where it is due,
      // unless that place is reached already or only an insertion explains the next.
      const innermost = this.pattern[this.pattern.length - 1] ^ (side === HEAD ? 0 : 3);
      const next = side === HEAD ? origin + depth : origin - depth - 1;
      const inserted = span.bases[next - side] === innermost && span.bases[next - 2 * side] !== innermost;
      if (lastDepth === this.flank.length || (inserted && depth !== this.flank.length)) return last;
      slack = hit.slack + 1;
    }
    hit.probe = this;
    hit.side = side;
    hit.edge = origin + side * depth;
    hit.slack = slack;
    hit.errors = errors;
    hit.partial = depth < this.pattern.length;
    hit.bits = bits;
    return hit;
  }

  /** The best match that ends near `edge`. It is overwritten by the next call on any probe. */
  bestNear(span: Span, side: Side, edge: number): Hit | undefined {
    const depth = side === HEAD ? edge - span.start : span.end - edge;
    nearby.length = 0;
    this.scan(span, side, nearby, depth - this.pattern.length - NEAR, depth + NEAR);
    let best: Hit | undefined;
    for (let i = 0; i < nearby.length; i++) {
      if (!best || nearby.items[i].bits > best.bits) best = nearby.items[i];
    }
    return best;
  }
}

export const NEAR = 5;
const nearby = createHits();

export function sortByEdge({ items, length }: Reused<Hit>): void {
  if (length > 32) {
    const sorted = items.slice(0, length).sort((a, b) => a.edge - b.edge);
    for (let i = 0; i < length; i++) items[i] = sorted[i];
    return;
  }
  for (let i = 1; i < length; i++) {
    const hit = items[i];
    let j = i;
    for (; j > 0 && items[j - 1].edge > hit.edge; j--) items[j] = items[j - 1];
    items[j] = hit;
  }
}

/** A flank this sure marks the end of a molecule, so another is due right beyond it. */
const SURE_BITS = 18;

/** Sets the evidence of sorted hits: a flank is due at the read's end, or back to back with another. */
export function weighPlaces({ items, length }: Reused<Hit>, span: Span): void {
  for (let i = 0, due = span.start; i < length; i++) {
    const hit = items[i];
    if (hit.side === HEAD) hit.evidence = hit.bits - placeCost(gapBeyond(hit, due, span));
    else if (hit.bits >= SURE_BITS) due = hit.outerEdge;
  }
  for (let i = length - 1, due = span.end; i >= 0; i--) {
    const hit = items[i];
    if (hit.side === TAIL) hit.evidence = hit.bits - placeCost(gapBeyond(hit, due, span));
    else if (hit.bits >= SURE_BITS) due = hit.outerEdge;
  }
}

function gapBeyond(hit: Hit, due: number, span: Span): number {
  return Math.min(gapOf(hit, span), Math.abs(hit.outerEdge - due));
}
