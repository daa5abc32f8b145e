// Clusters reads in one pass: a read joins the clusters that share its seeds, and unites them, or starts its own.
// One instance serves one pass. src/reads/clusterer.ts is its other side.
import { orient } from '../bases';
import { allocate } from '../memory';
import { align, areRelated, ROOM } from '../reads/align';
import { admit, clusterCount, found, join, openForest, rootOf, unpackFounder } from './forest';
import { addSeeds, entryCount, findSeeds, openSeedTable, ownersOf, positionOf, seedCount } from './seeds';

export { allocate } from '../memory';

const MOST_CANDIDATES: i32 = 96;
/** Alignments for one read, so that the time stays linear. */
const MOST_CHECKS: i32 = 5;

const owners = allocate(64);
const candidates = new StaticArray<i32>(MOST_CANDIDATES);
const hits = new StaticArray<i32>(MOST_CANDIDATES);
/** Hits that do not overlap, and where the last of them ends. */
const apart = new StaticArray<i32>(MOST_CANDIDATES);
const reached = new StaticArray<i32>(MOST_CANDIDATES);
const founder = allocate(ROOM);
const facing = allocate(ROOM);

let seedLength = 0;
let convincingHits = 0;
let indexedReads = 0;
let mostEntries = 0;
let mostClusters = 0;

/** A cluster enters the seeds of its first `indexed` reads. `convincing` hits apart spare an alignment. */
export function open(
  slotBits: i32,
  clusters: i32,
  k: i32,
  share: f64,
  byPlace: bool,
  indexed: i32,
  convincing: i32,
): void {
  openSeedTable(slotBits, k, share, byPlace);
  openForest(clusters);
  seedLength = k;
  convincingHits = convincing;
  indexedReads = indexed;
  mostEntries = 3 << (slotBits - 2);
  mostClusters = clusters;
}

/** Writes each read's owner, or 0 where the tables had no room for a new cluster. */
export function assign(bases: usize, offsets: usize, count: i32, assigned: usize): void {
  for (let i = 0; i < count; i++) {
    const read = bases + load<u32>(offsets + i * 4);
    const length = min(ROOM, load<i32>(offsets + i * 4, 4) - load<i32>(offsets + i * 4));
    findSeeds(read, length);
    let owner = choose(read, length, gather());
    const hasRoom = entryCount < mostEntries && clusterCount < mostClusters;
    if (owner == 0 && hasRoom) owner = found(read, length);
    if (owner != 0 && admit(owner) <= indexedReads && hasRoom) addSeeds(owner);
    store<i32>(assigned + i * 4, owner);
  }
}

/** Replaces owners by the roots of their unions. */
export function settle(assigned: usize, count: i32): void {
  for (let at = assigned; at < assigned + count * 4; at += 4) store<i32>(at, rootOf(load<i32>(at)));
}

function gather(): i32 {
  let count = 0;
  for (let seed = 0; seed < seedCount; seed++) {
    for (let i = ownersOf(seed, owners) - 1; i >= 0; i--) {
      const owner = load<i32>(owners + i * 4);
      let at = count - 1;
      while (at >= 0 && candidates[at] != owner) at--;
      if (at < 0) {
        if (count == MOST_CANDIDATES) continue;
        at = count++;
        candidates[at] = owner;
        hits[at] = 0;
        apart[at] = 0;
        reached[at] = 0;
      }
      hits[at] += 1;
      if (positionOf(seed) < reached[at]) continue;
      apart[at] += 1;
      reached[at] = positionOf(seed) + seedLength;
    }
  }
  return count;
}

function choose(read: usize, length: i32, count: i32): i32 {
  let chosen = 0;
  for (let checks = 0; checks < MOST_CHECKS;) {
    let best = 0;
    for (let i = 1; i < count; i++) if (hits[i] + 2 * apart[i] > hits[best] + 2 * apart[best]) best = i;
    // Once a read has a home, a lone hit elsewhere is not worth an alignment.
    if (count == 0 || hits[best] < (chosen ? 2 : 1)) break;
    const owner = candidates[best];
    const isConvincing = chosen == 0 && apart[best] >= convincingHits;
    hits[best] = 0;
    apart[best] = 0;
    if (chosen != 0 && rootOf(owner) >> 1 == rootOf(chosen) >> 1) continue;
    checks++;
    if (!isConvincing && !resembles(read, length, owner)) continue;
    if (chosen == 0) chosen = owner;
    else join(rootOf(chosen), rootOf(owner));
  }
  return chosen;
}

function resembles(read: usize, length: i32, owner: i32): bool {
  const founderLength = unpackFounder(owner, founder);
  orient(facing, read, length, (owner & 1) == 1);
  return length <= founderLength
    ? areRelated(align(facing, length, founder, founderLength), length)
    : areRelated(align(founder, founderLength, facing, length), founderLength);
}
