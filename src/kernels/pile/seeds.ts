// A table from sampled k-mers to the reads that hold them.
import { GOLDEN, mix } from '../hash';
import { allocate } from '../memory';
import { ROOM } from '../reads/align';

/** An entry is a fingerprint above an owner: a read's number (from 1) and a bit for the k-mer's direction. */
export const OWNER_BITS: i32 = 22;
const OWNER_MASK: u32 = (1 << OWNER_BITS) - 1;
const BUCKET_ENTRIES: i32 = 8;
/** Short k-mers are told apart by their place too, in zones of 32 bases. */
const ZONE_BITS: i32 = 5;

let table: usize = 0;
let bucketBits = 0;
let k = 0;
let sampleLimit: u64 = 0;
let zoneMask = 0;
export let entryCount = 0;

/** For each seed of the current read: its bucket, its fingerprint and direction, and its position. */
const seeds = allocate(ROOM * 16);
export let seedCount = 0;

export function openSeedTable(address: usize, slotBits: i32, length: i32, share: f64, byPlace: bool): void {
  table = address;
  memory.fill(table, 0, 4 << slotBits);
  entryCount = 0;
  bucketBits = slotBits - ctz(BUCKET_ENTRIES);
  k = length;
  sampleLimit = u64(share * 4294967296.0);
  zoneMask = byPlace ? -1 : 0;
}

export function findSeeds(read: usize, length: i32): void {
  const mask = (u64(1) << (2 * k)) - 1;
  const top = u64(2 * k - 2);
  const limit = sampleLimit;
  let forward: u64 = 0;
  let backward: u64 = 0;
  let seed = seeds;
  for (let i = 0, first = k - 1; i < length; i++) {
    const base: u64 = load<u8>(read + i) & 3;
    forward = ((forward << 2) | base) & mask;
    backward = (backward >> 2) | ((base ^ 3) << top);
    store<u64>(seed, (min(forward, backward) << 1) | u64(backward < forward));
    store<i32>(seed, i - first, 8);
    seed += 16 & -(i32((min(forward, backward) * GOLDEN) >> 32 < limit) & i32(i >= first));
  }
  seedCount = i32(seed - seeds) >> 4;
  for (let at = seeds; at < seed; at += 16) {
    const direction = load<u32>(at) & 1;
    const place = direction ? length - k - load<i32>(at, 8) : load<i32>(at, 8);
    const hash = mix((load<u64>(at) >> 1) | (u64((place & zoneMask) >> ZONE_BITS) << 48));
    const bucket = table + usize(hash >> (64 - bucketBits)) * 4 * BUCKET_ENTRIES;
    store<usize>(at, bucket);
    store<u32>(at, (u32(hash) & ~OWNER_MASK) | direction, 4);
    // Touching every bucket now lets the cache misses overlap.
    store<u32>(at, load<u32>(bucket), 12);
  }
}

export function positionOf(seed: i32): i32 {
  return load<i32>(seeds + seed * 16, 8);
}

/** Writes the owners of a seed: each a number above a bit that is set if the read faces the other way. */
export function ownersOf(seed: i32, owners: usize): i32 {
  const bucket = load<usize>(seeds + seed * 16);
  const tag = load<u32>(seeds + seed * 16, 4);
  const wanted = i32x4.splat(tag);
  const limit = i32x4.splat(OWNER_MASK);
  let hits =
    i32x4.bitmask(i32x4.le_u(v128.xor(v128.load(bucket), wanted), limit)) |
    (i32x4.bitmask(i32x4.le_u(v128.xor(v128.load(bucket, 16), wanted), limit)) << 4);
  let count = 0;
  for (; hits; hits &= hits - 1) {
    const entry = load<u32>(bucket + ctz(hits) * 4);
    if (entry != 0) store<u32>(owners + 4 * count++, entry ^ tag);
  }
  return count;
}

/** Enters the current read's seeds for an owner. A full bucket takes no more, which bounds every look-up. */
export function addSeeds(owner: u32): void {
  for (let at = seeds; at < seeds + seedCount * 16; at += 16) {
    const entry = load<u32>(at, 4) ^ owner;
    for (let slot = load<usize>(at), end = slot + 4 * BUCKET_ENTRIES; slot < end; slot += 4) {
      if (load<u32>(slot) == entry) break;
      if (load<u32>(slot) != 0) continue;
      store<u32>(slot, entry);
      entryCount++;
      break;
    }
  }
}
