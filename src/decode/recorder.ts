import { primersOf, SOLE } from '../reads/piles.js';
import type { Backlog } from './backlog.js';
import type { KnownStrands } from './known-strands.js';
import type { Ledger } from './ledger/ledger.js';
import type { Facts } from './resolvers/facts.js';

/** The primers that most of some pieces have, as in a tag. Pieces of the middle of a strand have none, and no say. */
function commonestPrimers(tags: Uint32Array, from: number, to: number): number {
  let [leader, lead] = [0, 0];
  for (let i = from; i < to; i++) {
    const pair = primersOf(tags[i]);
    if (pair === 0) continue;
    if (lead === 0) leader = pair;
    lead += pair === leader ? 1 : -1;
  }
  return leader;
}

/** Enters the facts of a round, whose tags number these `pairs`. It tells how many strands were new. */
export function recorder(
  ledger: Ledger,
  known: KnownStrands,
  backlog: Backlog,
  pairs: string[],
): (facts: Facts[]) => number {
  function enter({ layout, packets, ways, strands, firsts, numbers, tags }: Facts): void {
    const shelf = ledger.shelfOf(layout);
    const [origins, votes] = [new Uint16Array(ways.length), new Uint16Array(ways.length)];
    let last = { pair: -1, source: '', origin: 0 };
    for (let i = 0; i < ways.length; i++) {
      const [pair, source] = [
        commonestPrimers(tags, firsts[i], firsts[i + 1]),
        backlog.sourceOf(numbers[firsts[i]]),
      ];
      if (pair !== last.pair || source !== last.source)
        last = { pair, source, origin: shelf.originOf(pairs[pair - 1], source) };
      let reads = 0;
      for (let piece = firsts[i]; piece < firsts[i + 1]; piece++)
        reads += Number(backlog.use(numbers[piece], (tags[piece] & SOLE) !== 0));
      origins[i] = last.origin;
      votes[i] = Math.min(0xffff, firsts[i + 1] - firsts[i]);
      shelf.origins[last.origin].group.counts[ways[i]] += reads;
    }
    shelf.add({ packets, votes }, origins, true);
    if (!strands) return;

    const { length, packetBytes } = layout;
    for (const group of new Set(Array.from(origins, (origin) => shelf.origins[origin].group))) {
      const own = [...origins.keys()].filter((i) => shelf.origins[origins[i]].group === group);
      known.addDecoded(
        { layout, primers: group.primers },
        Buffer.concat(own.map((i) => packets.subarray(i * packetBytes, (i + 1) * packetBytes))),
        own.map((i) => strands.subarray(i * length, (i + 1) * length)),
        group.open.estimateStrands(),
      );
    }
  }

  return (facts) => {
    const before = ledger.openStrands;
    facts.forEach(enter);
    return ledger.openStrands - before;
  };
}
