import type { PrimerPair } from './pairs.js';
import type { Hit, Span } from './probe.js';
import { builtInIndex } from './seeds.js';

/** Built-in primers are 9 edits apart, so none can beat a whole match with this few errors. */
const SAFE_ERRORS = 3;
/** A primer with this much evidence does not come by chance from another pool. */
const SAFE_EVIDENCE = 24;
/** One of the built-in primers reaches this by chance in about 1 read of 500. */
const FOREIGN_EVIDENCE = 20;

const isSafe = (hit: Hit): boolean => hit.errors <= SAFE_ERRORS && !hit.partial;

/** Keeps pools apart: tells whether a doubtful match is better explained by another built-in pair. */
export class Rivals {
  private own?: boolean[];

  constructor(private readonly pair: PrimerPair) {}

  explainPair(span: Span, head: Hit, tail: Hit): boolean {
    if (Math.max(head.evidence, tail.evidence) >= SAFE_EVIDENCE || (isSafe(head) && isSafe(tail)))
      return false;
    const weak = head.bits < tail.bits ? head : tail;
    const strong = weak === head ? tail : head;
    const { probes } = builtInIndex();
    for (let primer = 0; primer < probes.length; primer++) {
      const bits = probes[primer].bestNear(span, weak.side, weak.edge)?.bits ?? 0;
      if (bits < weak.bits || (this.isOwn(primer) && this.isOwn(primer ^ 1))) continue;
      const partner = probes[primer ^ 1].bestNear(span, strong.side, strong.edge)?.bits ?? 0;
      if (bits + partner >= head.bits + tail.bits) return true;
    }
    return false;
  }

  /** `span` is the lone primer with all that would be taken for its insert. */
  explainLone(span: Span, hit: Hit): boolean {
    const index = builtInIndex();
    const { items, length } = index.find(span, FOREIGN_EVIDENCE);
    for (let i = 0; i < length; i++) {
      if (!this.isOwn(items[i].primer) && Math.abs(items[i].edge - hit.edge) > 10) return true;
    }
    if (isSafe(hit)) return false;
    for (let primer = 0; primer < index.probes.length; primer++) {
      const bits = index.probes[primer].bestNear(span, hit.side, hit.edge)?.bits ?? 0;
      if (bits >= hit.bits && !this.isOwn(primer)) return true;
    }
    return false;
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
