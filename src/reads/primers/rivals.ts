import { builtInPairs, type PrimerPair } from '../../strand/primers.js';
import {
  createHits,
  gapOf,
  HEAD,
  LONGEST_LEADER,
  placeCost,
  TAIL,
  type Hit,
  type Side,
  type Span,
} from './probe.js';
import { Sieve } from './scanner.js';
import { builtInIndex, PrimerIndex } from './seeds.js';

/** Built-in primers are 9 edits apart, so none can beat a whole match with this few errors. */
const SAFE_ERRORS = 3;
/** A primer with this much evidence does not come by chance from another pool. */
const SAFE_EVIDENCE = 24;
const SAFE_PAIR_EVIDENCE = 30;
/** One of the built-in primers reaches this by chance in about 1 read of 500. */
const FOREIGN_EVIDENCE = 20;
const FOREIGN_PAIR_EVIDENCE = 22;
const FAINT_EVIDENCE = 9;
const AROUND = 400;
const SAME_PLACE = 4;

let keenIndex: PrimerIndex | undefined;
let sieve: Sieve | undefined;
const faint = createHits();

const isSafe = (hit: Hit): boolean => hit.errors <= SAFE_ERRORS && !hit.partial;

/** The built-in primers that match where a hit is, and at least as well. */
function matchingAsWell(span: Span, { side, edge, bits }: Hit): Int32Array {
  return (sieve ??= new Sieve(builtInIndex().probes)).near(span, side, edge, bits);
}

/** Keeps pools apart: tells whether a doubtful match is better explained by another built-in pair. */
export class Rivals {
  private own?: boolean[];
  private readonly part: Span = { bases: new Uint8Array(0), start: 0, end: 0 };

  constructor(private readonly pair: PrimerPair) {}

  explainPair(read: Span, head: Hit, tail: Hit): boolean {
    const weak = head.bits < tail.bits ? head : tail;
    const strong = weak === head ? tail : head;
    if (Math.max(head.evidence, tail.evidence) >= SAFE_EVIDENCE) {
      // One primer is ours for sure, but a chimera has another pool's at its other end.
      if (weak.bits >= FOREIGN_EVIDENCE) return false;
      return this.hasForeignPrimer(this.around(read, head, tail, LONGEST_LEADER), strong, weak.side);
    }
    if (head.evidence + tail.evidence < SAFE_PAIR_EVIDENCE) {
      // Two matches by chance inside a foreign oligo, whose own primers then lie further out.
      const span = this.around(read, head, tail, AROUND);
      if (this.hasForeignPair(span, head, tail) || this.hasForeignPrimer(span, strong)) return true;
    }
    if (isSafe(head) && isSafe(tail)) return false;
    const { probes } = builtInIndex();
    for (const primer of matchingAsWell(read, weak)) {
      const bits = probes[primer].bestNear(read, weak.side, weak.edge)?.bits ?? 0;
      if (bits < weak.bits || (this.isOwn(primer) && this.isOwn(primer ^ 1))) continue;
      const partner = probes[primer ^ 1].bestNear(read, strong.side, strong.edge)?.bits ?? 0;
      if (bits + partner >= head.bits + tail.bits) return true;
    }
    return false;
  }

  /** `span` is the lone primer with all that would be taken for its insert. */
  explainLone(span: Span, hit: Hit): boolean {
    if (this.hasForeignPrimer(span, hit)) return true;
    return !isSafe(hit) && matchingAsWell(span, hit).some((primer) => !this.isOwn(primer));
  }

  /** Both primers of another pair at the ends of the span, however noisy, with more evidence than the hits. */
  private hasForeignPair(span: Span, head: Hit, tail: Hit): boolean {
    keenIndex ??= new PrimerIndex(builtInPairs(), 6);
    const { items, length } = keenIndex.find(span, FAINT_EVIDENCE, LONGEST_LEADER);
    for (let i = 0; i < length; i++) {
      const { primer, side, evidence } = items[i];
      if (this.isOwn(primer)) continue;

      faint.length = 0;
      keenIndex.probes[primer ^ 1].scan(span, side === HEAD ? TAIL : HEAD, faint, 0, LONGEST_LEADER);
      for (let k = 0; k < faint.length; k++) {
        const partner = faint.items[k].bits - placeCost(gapOf(faint.items[k], span));
        if (evidence + partner >= Math.max(FOREIGN_PAIR_EVIDENCE, head.evidence + tail.evidence)) return true;
      }
    }
    return false;
  }

  /** Anywhere but in the place of `hit`; on either side, unless one is given. */
  private hasForeignPrimer(span: Span, hit: Hit, side?: Side): boolean {
    const { items, length } = builtInIndex().find(span, FOREIGN_EVIDENCE);
    for (let i = 0; i < length; i++) {
      if (Math.abs(items[i].edge - hit.edge) <= SAME_PLACE || (side && items[i].side !== side)) continue;
      if (!this.isOwn(items[i].primer)) return true;
    }
    return false;
  }

  private around(read: Span, head: Hit, tail: Hit, margin: number): Span {
    this.part.bases = read.bases;
    this.part.start = Math.max(read.start, head.edge - margin);
    this.part.end = Math.min(read.end, tail.edge + margin);
    return this.part;
  }

  /** A custom pair may be built from built-in primers, with or without an overhang. */
  private isOwn(primer: number): boolean {
    this.own ??= builtInIndex().probes.map(({ flank }) =>
      [this.pair.forward, this.pair.reverse].some(
        (own) =>
          Buffer.from(own).includes(Buffer.from(flank)) || Buffer.from(flank).includes(Buffer.from(own)),
      ),
    );
    return this.own[primer];
  }
}
