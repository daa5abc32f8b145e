import { UNKNOWN_BASE } from '../../core/sequences.js';
import { builtInPairs, type PrimerPair } from '../../strand/primers.js';
import { gapOf, HEAD, NEAR, placeCost, Probe, TAIL, type Side, type Span } from './probe.js';
import { Reused } from './reused.js';

/** A primer seen in a read. Primer 2i is the forward one of pair i, and 2i + 1 its reverse. */
export interface Sighting {
  primer: number;
  side: Side;
  edge: number;
  evidence: number;
}

/** Finds any of many primers in a read: a shared word proposes one, and an alignment confirms it. */
export class PrimerIndex {
  readonly probes: Probe[];
  /** Chains of entries with the same word. Entry e is for primer e >> 5, ending (e & 31) bases further on. */
  private readonly firstEntry: Int32Array;
  private readonly nextEntry: Int32Array;
  /** For each primer, how far it has been aligned in this sweep. */
  private readonly reached: Int32Array;
  private readonly sightings = new Reused<Sighting>(() => ({
    primer: 0,
    side: HEAD,
    edge: 0,
    evidence: 0.5,
  }));

  constructor(
    pairs: readonly PrimerPair[],
    private readonly wordSize: number = 8,
  ) {
    this.probes = pairs.flatMap((pair) => [new Probe(pair.forward), new Probe(pair.reverse)]);
    this.firstEntry = new Int32Array(4 ** wordSize).fill(-1);
    this.nextEntry = new Int32Array(this.probes.length << 5);
    this.reached = new Int32Array(this.probes.length);
    const mask = 4 ** wordSize - 1;
    this.probes.forEach(({ pattern }, primer) => {
      for (let i = 0, word = 0; i < pattern.length; i++) {
        word = ((word << 2) | pattern[i]) & mask;
        if (i < wordSize - 1) continue;
        const entry = (primer << 5) | (pattern.length - 1 - i);
        this.nextEntry[entry] = this.firstEntry[word];
        this.firstEntry[word] = entry;
      }
    });
  }

  /** The primers with at least this evidence, within `reach` of the end they face. Valid until the next call. */
  find(span: Span, leastEvidence: number, reach: number = Infinity): Reused<Sighting> {
    this.sightings.length = 0;
    const depth = Math.min(reach, span.end - span.start);
    this.sweep(span, HEAD, depth, leastEvidence);
    this.sweep(span, TAIL, depth, leastEvidence);
    return this.sightings;
  }

  /**
   * Far from a read's end a primer must be nearly faultless, and so have a long stretch with no error. Tells whether
   * the word of an entry, which ends `at` a base of the span, lies in such a stretch.
   */
  private mayMatch({ bases }: Span, side: Side, at: number, entry: number, leastBits: number): boolean {
    const probe = this.probes[entry >> 5];
    const { pattern } = probe;
    const stretches = probe.errorLimitAt(pattern.length, leastBits);
    if ((this.wordSize + 1) * stretches > pattern.length) return true;
    const flip = side === HEAD ? 0 : 3;
    const wordEnd = pattern.length - 1 - (entry & 31);
    let [before, after] = [wordEnd - this.wordSize, wordEnd + 1];
    while (before >= 0 && (bases[at + side * (before - wordEnd)] ^ flip) === pattern[before]) before--;
    while (after < pattern.length && (bases[at + side * (after - wordEnd)] ^ flip) === pattern[after])
      after++;
    return (after - before) * stretches > pattern.length;
  }

  private sweep(span: Span, side: Side, last: number, leastEvidence: number): void {
    const { firstEntry, nextEntry, reached, wordSize } = this;
    const { bases } = span;
    const mask = firstEntry.length - 1;
    const flip = side === HEAD ? 0 : 3;
    const origin = side === HEAD ? span.start : span.end;
    reached.fill(0);
    let at = side === HEAD ? origin : origin - 1;
    for (let depth = 1, word = 0, known = 0; depth <= last; depth++, at += side) {
      known = bases[at] === UNKNOWN_BASE ? 0 : known + 1;
      word = ((word << 2) | ((bases[at] ^ flip) & 3)) & mask;
      if (known < wordSize) continue;
      for (let entry = firstEntry[word]; entry >= 0; entry = nextEntry[entry]) {
        const primer = entry >> 5;
        const due = depth + (entry & 31);
        if (due <= reached[primer]) continue;
        const probe = this.probes[primer];
        const gap = due - probe.flank.length - NEAR;
        if (gap > 0 && !this.mayMatch(span, side, at, entry, leastEvidence + placeCost(gap))) continue;
        reached[primer] = due + 2;
        const hit = probe.bestNear(span, side, origin + side * due);
        if (!hit || hit.bits <= leastEvidence) continue;
        const evidence = hit.bits - placeCost(gapOf(hit, span));
        if (evidence < leastEvidence) continue;
        const sighting = this.sightings.add();
        sighting.primer = primer;
        sighting.side = side;
        sighting.edge = hit.edge;
        sighting.evidence = evidence;
      }
    }
  }
}

let builtIn: PrimerIndex | undefined;

export function builtInIndex(): PrimerIndex {
  return (builtIn ??= new PrimerIndex(builtInPairs()));
}
