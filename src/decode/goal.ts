// Where a round meets the ledger: it enters the round's facts, and says what is still wanted.
import { range } from '../core/ranges.js';
import { primersOf, SOLE } from '../reads/piles.js';
import type { Archives } from './archives.js';
import type { Backlog } from './backlog.js';
import type { Guesses } from './guesses.js';
import type { KnownStrands } from './known-strands.js';
import type { Ledger } from './ledger/ledger.js';
import type { Facts } from './resolvers/facts.js';
import type { Identity } from './resolvers/identify-job.js';
import type { Goal } from './resolvers/passes.js';
import { turnedRound } from './survey.js';

/** The primers that most of some pieces have, as in a tag. Pieces of the middle of a strand have none, and no say. */
function commonestPrimers(tags: Uint32Array, from: number, to: number): number {
  let leader = 0;
  for (let i = from, lead = 0; i < to; i++) {
    const pair = primersOf(tags[i]);
    if (pair === 0) continue;
    if (lead === 0) leader = pair;
    lead += pair === leader ? 1 : -1;
  }
  return leader;
}

export class RoundGoal implements Goal {
  private readonly verifiedBefore: number;
  private readonly names: string[];

  /** The pieces of the round are of reads of `backlog`, and their tags number the `pairs`. */
  constructor(
    private readonly run: { ledger: Ledger; known: KnownStrands; archives: Archives; guesses: Guesses },
    private readonly backlog: Backlog,
    private readonly pairs: readonly string[],
  ) {
    this.verifiedBefore = run.archives.verified;
    this.names = [...pairs];
  }

  get hasVerified(): boolean {
    return this.verifiedBefore > 0;
  }

  take(facts: Facts[]): number {
    const before = this.run.ledger.strands;
    for (const some of facts) this.enter(some);
    return this.run.ledger.strands - before;
  }

  wanted(): number | undefined {
    return this.run.archives.shortfall;
  }

  async isMet(): Promise<boolean> {
    const { archives } = this.run;
    await archives.verify();
    return archives.verified > this.verifiedBefore && archives.isSettled;
  }

  explains(bases: Uint8Array, start: number, end: number): boolean {
    return this.run.known.explains(bases, start, end);
  }

  isNews(identities: Identity[]): boolean {
    this.pairs.forEach((name, pair) => {
      const own = identities.filter(({ primers }) => primers === pair + 1);
      const isTurned = 2 * own.filter(({ isReversed }) => isReversed).length > own.length;
      if (isTurned && name.includes(',')) this.names[pair] = this.run.guesses.orient(turnedRound(name));
    });
    const unknown = identities.filter(({ layout, packet }) => !this.run.ledger.isKnown(layout, packet));
    // Beside an archive that has verified, one unknown strand may be a wrong one.
    return unknown.length > Math.min(1, this.verifiedBefore);
  }

  private enter({ layout, packets, ways, strands, firsts, numbers, tags }: Facts): void {
    const { backlog } = this;
    const shelf = this.run.ledger.shelfOf(layout);
    const [origins, votes] = [new Uint16Array(ways.length), new Uint16Array(ways.length)];
    let last = { pair: -1, source: '', origin: 0 };
    for (let i = 0; i < ways.length; i++) {
      const pair = commonestPrimers(tags, firsts[i], firsts[i + 1]);
      const source = backlog.sourceOf(numbers[firsts[i]]);
      if (pair !== last.pair || source !== last.source)
        last = { pair, source, origin: shelf.originOf(this.names[pair - 1], source) };
      let reads = 0;
      for (let piece = firsts[i]; piece < firsts[i + 1]; piece++) {
        reads += Number(backlog.use(numbers[piece], (tags[piece] & SOLE) !== 0));
      }
      origins[i] = last.origin;
      votes[i] = Math.min(0xffff, firsts[i + 1] - firsts[i]);
      shelf.origins[last.origin].group.counts[ways[i]] += reads;
    }
    shelf.add({ packets, votes }, origins, true);
    if (!strands) return;

    const { length, packetBytes } = layout;
    for (const group of new Set(Array.from(origins, (origin) => shelf.origins[origin].group))) {
      const own = range(0, ways.length).filter((i) => shelf.origins[origins[i]].group === group);
      this.run.known.addDecoded(
        { layout, primers: group.primers },
        Buffer.concat(own.map((i) => packets.subarray(i * packetBytes, (i + 1) * packetBytes))),
        own.map((i) => strands.subarray(i * length, (i + 1) * length)),
        group.open.estimateStrands(),
      );
    }
  }
}
