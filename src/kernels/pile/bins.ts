// Sorts reads into bins in one pass: a read joins the one bin that it best overlaps, or starts its own.
// It never unites two. A bin may still hold several strands, which its assembly then parts.
import { orient } from '../bases';
import { allocate } from '../memory';
import { align, areRelated, ROOM } from '../reads/align';
import { isConvincing, LOOSE_END, narrow, overlap, useDraft } from './overlap';
import {
  addSeeds,
  entryCount,
  findSeeds,
  openSeedTable,
  OWNER_BITS,
  ownersOf,
  positionOf,
  seedCount,
} from './seeds';

const MOST_CANDIDATES: i32 = 96;
/** Seeds that do not overlap, and span half of the read, spare an alignment. */
const CONVINCING_HITS: i32 = 3;
/** A record is a read that is in the table: its label, the bases in the table of the bin that it founded, its length, and its bases at four a byte. */
const RECORD_HEAD: i32 = 12;

const owners = allocate(64);
const candidates = new StaticArray<i32>(MOST_CANDIDATES);
const hits = new StaticArray<i32>(MOST_CANDIDATES);
const apart = new StaticArray<i32>(MOST_CANDIDATES);
/** Where the first hit starts, and where the last of those that do not overlap ends. */
const began = new StaticArray<i32>(MOST_CANDIDATES);
const reached = new StaticArray<i32>(MOST_CANDIDATES);
const member = allocate(ROOM);
const facing = allocate(ROOM);
const records = allocate(4 << (OWNER_BITS - 1));

let seedLength = 0;
let isByPlace = false;
let mostChecks = 0;
let basesPerBin = 0;
let mostEntries = 0;
let recordCount = 0;
let freeRoom: usize = 0;
let endOfRoom: usize = 0;
let takesNewBins = true;
let chosenHits = 0;
/** The chance that a seed of a read meets a given entry of the table by luck. */
let luck: f64 = 0;

/** Of `size` bytes at `room`, the seed table takes 4 << slotBits, and the records the rest. */
export function openBins(
  room: usize,
  size: usize,
  slotBits: i32,
  k: i32,
  share: f64,
  byPlace: bool,
  checks: i32,
  indexedBases: i32,
): void {
  openSeedTable(room, slotBits, k, share, byPlace);
  seedLength = k;
  isByPlace = byPlace;
  luck = 2 / (share * f64(u64(1) << (2 * k)));
  mostChecks = checks;
  basesPerBin = indexedBases;
  mostEntries = 3 << (slotBits - 2);
  recordCount = 0;
  freeRoom = room + (4 << slotBits);
  endOfRoom = room + size - ROOM;
  takesNewBins = true;
}

/** From now on, a read can only join a bin that is there. */
export function closeBins(): void {
  takesNewBins = false;
}

/** Writes each read's label: its bin above a bit that is set if it faces the other way; 0 if it got no bin. */
export function assign(bases: usize, offsets: usize, count: i32, labels: usize): void {
  for (let i = 0; i < count; i++) {
    const read = bases + load<u32>(offsets + i * 4);
    const length = min(ROOM, load<i32>(offsets + i * 4, 4) - load<i32>(offsets + i * 4));
    findSeeds(read, length);
    let label = choose(read, length, dropLucky(length, gather()));
    const hasRoom =
      entryCount < mostEntries && freeRoom < endOfRoom && recordCount + 1 < 1 << (OWNER_BITS - 1);
    if (hasRoom && label == 0 && takesNewBins) {
      label = (recordCount + 1) << 1;
      enter(read, length, label);
    } else if (
      hasRoom &&
      label != 0 &&
      load<i32>(recordOf(label), 4) < basesPerBin &&
      chosenHits < seedCount
    ) {
      enter(read, length, label);
    }
    store<i32>(labels + i * 4, label);
  }
}

function recordOf(owner: i32): usize {
  return load<usize>(records + (owner >> 1) * 4);
}

function enter(read: usize, length: i32, label: i32): void {
  const record = freeRoom;
  freeRoom += (RECORD_HEAD + 3 + ((length + 3) >> 2)) & ~3;
  store<usize>(records + 4 * ++recordCount, record);
  store<i32>(record, label);
  store<i32>(record, 0, 4);
  store<i32>(record, length, 8);
  for (let i = 0; i < length; i += 4) {
    const four: u32 = (load<u32>(read + i) & 0x03030303) * 0x01041040;
    store<u8>(record + RECORD_HEAD + (i >> 2), four >> 24);
  }
  store<i32>(recordOf(label), load<i32>(recordOf(label), 4) + length, 4);
  addSeeds(recordCount << 1);
}

/** Lists the reads in the table that share seeds with this one. */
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
        began[at] = positionOf(seed);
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

/**
 * Where every read meets strangers by luck, one match earns no alignment, unless it is so near an end that the overlap
 * has no room for two. Very noisy reads often have no more than one, so with seeds by place every match counts.
 */
function dropLucky(length: i32, count: i32): i32 {
  if (isByPlace || luck * f64(entryCount) * f64(seedCount) < 1) return count;
  const reach = LOOSE_END + 2 * seedLength;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    if (apart[i] < 2 && reached[i] > reach && began[i] < length - reach) continue;
    candidates[kept] = candidates[i];
    hits[kept] = hits[i];
    apart[kept] = apart[i];
    began[kept] = began[i];
    reached[kept++] = reached[i];
  }
  return kept;
}

function choose(read: usize, length: i32, count: i32): i32 {
  for (let checks = 0; checks < min(count, mostChecks); checks++) {
    let best = 0;
    for (let i = 1; i < count; i++) if (hits[i] + 2 * apart[i] > hits[best] + 2 * apart[best]) best = i;
    const owner = candidates[best];
    const isSure =
      !isByPlace && apart[best] >= CONVINCING_HITS && 2 * (reached[best] - began[best]) >= length;
    chosenHits = hits[best];
    if (isSure || resembles(read, length, owner)) return load<i32>(recordOf(owner)) ^ (owner & 1);
    hits[best] = 0;
    apart[best] = 0;
  }
  return 0;
}

function resembles(read: usize, length: i32, owner: i32): bool {
  const record = recordOf(owner);
  const memberLength = load<i32>(record, 8);
  for (let i = 0; i < memberLength; i += 4) {
    const four: u32 = load<u8>(record + RECORD_HEAD + (i >> 2));
    store<u32>(member + i, (four | (four << 6) | (four << 12) | (four << 18)) & 0x03030303);
  }
  orient(facing, read, length, (owner & 1) == 1);
  if (isByPlace) {
    return length <= memberLength
      ? areRelated(align(facing, length, member, memberLength), length)
      : areRelated(align(member, memberLength, facing, length), memberLength);
  }
  useDraft(member, memberLength);
  if (!overlap(facing, length)) return false;
  if (isConvincing(length)) return true;
  narrow(0.3, 1);
  return isConvincing(length);
}
