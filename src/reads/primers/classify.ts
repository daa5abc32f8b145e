import { isClosed, PairLocator } from './locate.js';
import type { PrimerPair } from '../../strand/primers.js';
import { LONGEST_LEADER, type Span } from './probe.js';
import { Reused } from './reused.js';
import { PrimerIndex } from './seeds.js';

/** The part of a read that belongs to one pool, which is an index into the classifier's pairs. */
export interface Share {
  pool: number;
  start: number;
  end: number;
  /** Whether it has both primers. */
  closed: boolean;
}

interface Claim extends Share {
  evidence: number;
}

/** Bits of evidence for a primer to be worth trying its pair. */
const CANDIDATE_EVIDENCE = 10;
/** For a read to join a pool that is known to be there, before the cost of choosing among those. */
const JOINING_EVIDENCE = 17;
/** For a read to prove that its pool is there. */
const PROOF_EVIDENCE = 38;
/** Two oligos in a read may seem to share this many bases, where a primer was cut short. */
const SHARED_BASES = 20;

/** Tells which of many primer pairs each read has. */
export class Classifier {
  private readonly locators: PairLocator[];
  /** Cheapest first: long words at the ends, long words anywhere, then short words for the noisiest reads. */
  private readonly searches: { index: PrimerIndex; reach: number }[];
  private readonly isPresent: boolean[];
  private present: number;
  /** For each pool, the number of the last read that it was tried on. */
  private readonly tried: Float64Array;
  private reads: number = 0;
  private readonly claims = new Reused<Claim>(() => ({
    pool: 0,
    start: 0,
    end: 0,
    evidence: 0.5,
    closed: false,
  }));
  private readonly shares = new Reused<Share>(() => ({ pool: 0, start: 0, end: 0, closed: false }));

  /** Unless the pairs are `expected`, each must be proved by one good read before it gets doubtful ones. */
  constructor(pairs: readonly PrimerPair[], expected: boolean = false) {
    this.locators = pairs.map((pair) => new PairLocator(pair));
    const long = new PrimerIndex(pairs, 9);
    this.searches = [
      { index: long, reach: 20 },
      { index: long, reach: 64 },
      { index: long, reach: Infinity },
      { index: new PrimerIndex(pairs, pairs.length > 16 ? 6 : 5), reach: LONGEST_LEADER },
    ];
    this.isPresent = pairs.map(() => expected);
    this.present = expected ? pairs.length : 0;
    this.tried = new Float64Array(pairs.length);
  }

  /** None for a foreign read; the whole read; or its parts, if it joins pools. Valid until the next call. */
  classify(read: Span): Reused<Share> {
    const { claims, searches } = this;
    claims.length = 0;
    this.reads++;
    for (let s = 0; s < searches.length && !this.isExplained(read); s++) {
      if (s === searches.length - 1 && claims.length > 0) break;
      const { items, length } = searches[s].index.find(read, CANDIDATE_EVIDENCE, searches[s].reach);
      let best = 0;
      for (let i = 1; i < length; i++) if (items[i].evidence > items[best].evidence) best = i;
      if (length > 0) this.tryPool(items[best].primer >> 1, read);
      for (let i = 0; i < length && !this.isExplained(read); i++) this.tryPool(items[i].primer >> 1, read);
    }
    return this.divide(read);
  }

  private tryPool(pool: number, read: Span): void {
    if (this.tried[pool] === this.reads) return;
    this.tried[pool] = this.reads;
    const { items, length } = this.locators[pool].locate(read);
    for (let i = 0; i < length; i++) {
      const { evidence, outerStart, outerEnd } = items[i];
      if (evidence >= PROOF_EVIDENCE && !this.isPresent[pool]) {
        this.isPresent[pool] = true;
        this.present++;
      }
      if (!this.isPresent[pool] || evidence < JOINING_EVIDENCE + Math.log2(this.present)) continue;
      const claim = this.claims.add();
      claim.pool = pool;
      claim.start = outerStart;
      claim.end = outerEnd;
      claim.evidence = evidence;
      claim.closed = isClosed(items[i]);
    }
  }

  /** One sure oligo leaves no room for another. */
  private isExplained(read: Span): boolean {
    if (this.claims.length !== 1) return false;
    const { start, end, evidence, closed } = this.claims.items[0];
    const room = Math.max(start - read.start, read.end - end);
    return closed && evidence >= PROOF_EVIDENCE && room < Math.min(LONGEST_LEADER, 0.8 * (end - start));
  }

  private divide(read: Span): Reused<Share> {
    const { claims, shares } = this;
    const kept = claims.length > 1 ? strongestOf(claims.items.slice(0, claims.length)) : claims.items;
    const count = claims.length > 1 ? kept.length : claims.length;
    shares.length = 0;
    for (let i = 0, last: Share | undefined; i < count; i++) {
      if (last?.pool === kept[i].pool) continue;
      const start = last ? (kept[i - 1].end + kept[i].start) >>> 1 : read.start;
      if (last) last.end = start;
      last = shares.add();
      last.pool = kept[i].pool;
      last.closed = kept[i].closed;
      last.start = start;
      last.end = read.end;
    }
    return shares;
  }
}

/** In the read's order, less each claim that overlaps a stronger one. */
function strongestOf(claims: Claim[]): Claim[] {
  const kept: Claim[] = [];
  const overlapsLast = (claim: Claim): boolean =>
    kept.length > 0 && Math.min(kept[kept.length - 1].end, claim.end) - claim.start > SHARED_BASES;
  for (const claim of claims.sort((a, b) => a.start - b.start)) {
    while (overlapsLast(claim) && kept[kept.length - 1].evidence < claim.evidence) kept.pop();
    if (kept.length === 0 || (!overlapsLast(claim) && claim.end > kept[kept.length - 1].end))
      kept.push(claim);
  }
  return kept;
}
