// Wrong shards spoil every column at the same slots, so one blend of the columns is enough to find them.
import { findLocator, locatorLogs, MAX_SLOTS } from './erasures';
import { log, multiply, ORDER, point, power } from './field';

/** Moves the points off 0, which has no inverse. */
const SHIFT: i32 = 1 << 15;
/** In a hurry, Berlekamp–Massey stops once its answer has foretold this many more syndromes. */
const CONFIRMATIONS: i32 = 4;

const termLogs = new StaticArray<i32>(MAX_SLOTS);
const stepLogs = new StaticArray<i32>(MAX_SLOTS);
let termCount = 0;

const syndromes = new StaticArray<i32>(MAX_SLOTS);
const locator = new StaticArray<i32>(MAX_SLOTS + 1);
const previous = new StaticArray<i32>(MAX_SLOTS + 1);
const saved = new StaticArray<i32>(MAX_SLOTS + 1);

function blendColumns(shards: usize, slots: i32, width: i32, erased: usize, blend: i32): void {
  termCount = 0;
  for (let slot = 0; slot < slots; slot++) {
    if (load<u8>(erased + slot)) continue;
    let value = 0;
    for (let i = 0; i < width; i += 2) {
      value = multiply(value, blend) ^ i32(bswap<u16>(load<u16>(shards + slot * width + i)));
    }
    if (value == 0) continue;
    termLogs[termCount] = (log(value) + locatorLogs[slot]) % ORDER;
    stepLogs[termCount++] = log(point(slot + SHIFT));
  }
}

function nextSyndrome(): i32 {
  let sum = 0;
  for (let i = 0; i < termCount; i++) {
    sum ^= power(termLogs[i]);
    const next = termLogs[i] + stepLogs[i];
    termLogs[i] = (next & ORDER) + (next >> 16);
  }
  return sum;
}

/** Leaves the shortest recurrence of the syndromes in `locator` and returns its length. */
function berlekampMassey(available: i32, confirmations: i32): i32 {
  locator.fill(0);
  locator[0] = 1;
  previous[0] = 1;
  let length = 0;
  let previousLength = 0;
  let previousMiss = 1;
  for (let n = 0, gap = 1; n < min(available, 2 * length + confirmations); n++, gap++) {
    syndromes[n] = nextSyndrome();
    let miss = 0;
    for (let i = 0; i <= length; i++) miss ^= multiply(locator[i], syndromes[n - i]);
    if (miss == 0) continue;
    const grows = 2 * length <= n;
    if (grows) for (let i = 0; i <= length; i++) saved[i] = locator[i];
    const scale = power(log(miss) + ORDER - log(previousMiss));
    for (let i = 0; i <= previousLength; i++) locator[i + gap] ^= multiply(scale, previous[i]);
    if (!grows) continue;
    for (let i = 0; i <= length; i++) previous[i] = saved[i];
    previousLength = length;
    previousMiss = miss;
    length = n + 1 - length;
    gap = 0;
  }
  return length;
}

/**
 * Marks the wrong shards as erased and returns their number, or −1 if they are too many (the marks are then void).
 * `spare` is the parity left after the erasures. A given `blend` misses a wrong shard once in 65,536.
 * A hurry takes time in step with the wrong shards and not with the parity, but regular errors can mislead it.
 */
export function eraseWrong(
  shards: usize,
  slots: i32,
  width: i32,
  erased: usize,
  spare: i32,
  blend: i32,
  inHurry: bool,
): i32 {
  findLocator(erased, slots);
  blendColumns(shards, slots, width, erased, blend);
  const length = berlekampMassey(spare, inHurry ? CONFIRMATIONS : spare);
  if (2 * length > spare) return -1;
  let found = 0;
  for (let slot = 0; slot < slots && found < length; slot++) {
    if (load<u8>(erased + slot)) continue;
    const x = point(slot + SHIFT);
    let value = 0;
    for (let i = 0; i <= length; i++) value = multiply(value, x) ^ locator[i];
    if (value != 0) continue;
    store<u8>(erased + slot, 1);
    found++;
  }
  return found == length ? found : -1;
}
