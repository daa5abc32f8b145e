// Paths through the lattice: one option for each window. A path's drift is how far it is ahead of the path of best
// options. Drifts are kept as indices, with DRIFT_ZERO for none.
import { allocate } from '../memory';
import { MOST_WINDOWS, starts, windows } from './lattice';
import { MOST_OPTIONS } from './window';

export const DRIFTS: i32 = 48;
export const DRIFT_ZERO: i32 = 24;
export const MOST_PATHS: i32 = 1 << 18;

/** A path: the sum of its keys, its chance, and its latest detour (26 bits) above its drift. */
const PATH_BYTES: i32 = 16;
/** A detour is a choice of another than the best option: the detour before it, its window and its option. */
const MOST_DETOURS: i32 = 8 * MOST_PATHS;
const detours = allocate(MOST_DETOURS * 8);
let detourCount = 1;

/** For each cut and drift: the total chance of getting there from the start, and of going on to the end. */
const fromStart = allocate((MOST_WINDOWS + 1) * DRIFTS * 8);
const toEnd = allocate((MOST_WINDOWS + 1) * DRIFTS * 8);
/** The total chance of the paths that have the right length. */
export let chanceOfLength: f64 = 0;

const optionKeys = allocate(DRIFTS * MOST_OPTIONS * 8);
const keyedOptions = new StaticArray<i32>(DRIFTS);
let spareList = allocate(MOST_PATHS * PATH_BYTES);

function cellOf(table: usize, cut: i32, drift: i32): usize {
  return table + (cut * DRIFTS + drift) * 8;
}

/** Begins a search for paths through the first `count` windows that end with this drift. */
export function aimAt(count: i32, drift: i32): bool {
  detourCount = 1;
  if (u32(drift) >= u32(DRIFTS)) return false;
  memory.fill(fromStart, 0, (count + 1) * DRIFTS * 8);
  memory.fill(toEnd, 0, (count + 1) * DRIFTS * 8);
  store<f64>(cellOf(fromStart, 0, DRIFT_ZERO), 1);
  store<f64>(cellOf(toEnd, count, drift), 1);
  for (let w = 0; w < count; w++) {
    spread(cellOf(fromStart, w, 0), cellOf(fromStart, w + 1, 0), w, 1);
    spread(cellOf(toEnd, count - w, 0), cellOf(toEnd, count - w - 1, 0), count - w - 1, -1);
  }
  chanceOfLength = load<f64>(cellOf(toEnd, 0, DRIFT_ZERO));
  return chanceOfLength > 0;
}

const byLength = new StaticArray<f64>(32);

function spread(from: usize, to: usize, w: i32, direction: i32): void {
  const window = windows[w];
  for (let option = 0; option < window.count; option++)
    byLength[window.lengthOf(option)] += window.weightOf(option);
  for (let length = 0; length < 32; length++) {
    const chance = byLength[length];
    if (chance == 0) continue;
    byLength[length] = 0;
    const change = direction * (length - window.lengthOf(0));
    for (let drift = max(0, -change); drift < min(DRIFTS, DRIFTS - change); drift++) {
      const cell = to + (drift + change) * 8;
      store<f64>(cell, load<f64>(cell) + chance * load<f64>(from + drift * 8));
    }
  }
}

/** The likely paths from one end of the lattice to a cut. */
export class PathList {
  count: i32 = 0;
  private paths: usize = allocate(MOST_PATHS * PATH_BYTES);

  keyOf(index: i32): u64 {
    return load<u64>(this.paths + index * PATH_BYTES);
  }

  chanceOf(index: i32): f64 {
    return load<f32>(this.paths + index * PATH_BYTES, 8);
  }

  driftOf(index: i32): i32 {
    return load<i32>(this.paths + index * PATH_BYTES, 12) & 63;
  }

  /** Sets the entries of `choices` for the windows in which a path leaves the best option. */
  noteChoices(index: i32, choices: usize): void {
    for (
      let detour = load<u32>(this.paths + index * PATH_BYTES, 12) >> 6;
      detour;
      detour = load<u32>(detours + detour * 8)
    ) {
      store<u8>(choices + load<u16>(detours + detour * 8, 4), load<u16>(detours + detour * 8, 6));
    }
  }

  /**
   * Lists the paths between two cuts whose chance, given the strand's length, is at least `floor`.
   * The floor rises as needed to keep them under `most`. `keys` is 0 if no sums are wanted.
   */
  grow(from: i32, to: i32, drift: i32, keys: usize, floor: f64, most: i32): void {
    store<u64>(this.paths, 0);
    store<f32>(this.paths, 1, 8);
    store<i32>(this.paths, drift, 12);
    this.count = 1;
    const direction = to < from ? -1 : 1;
    for (let cut = from; cut != to; cut += direction) {
      keyedOptions.fill(0);
      while (!this.step(cut, direction, keys, floor * chanceOfLength, most)) floor *= 2;
    }
  }

  private step(cut: i32, direction: i32, keys: usize, floor: f64, most: i32): bool {
    const w = direction > 0 ? cut : cut - 1;
    const window = windows[w];
    const bestLength = window.lengthOf(0);
    const rest = cellOf(direction > 0 ? toEnd : fromStart, cut + direction, 0);
    let bestRest: f64 = 0;
    for (let drift = 0; drift < DRIFTS; drift++) bestRest = max(bestRest, load<f64>(rest + drift * 8));

    let to = spareList;
    let detour = detourCount;
    const limit = to + most * PATH_BYTES;
    for (let path = this.paths, end = path + this.count * PATH_BYTES; path < end; path += PATH_BYTES) {
      const tag = load<i32>(path, 12);
      for (let option = 0; option < window.count; option++) {
        const chance = f64(load<f32>(path, 8)) * f64(window.weightOf(option));
        if (chance * bestRest < floor) break;
        const drift = (tag & 63) + direction * (window.lengthOf(option) - bestLength);
        if (u32(drift) >= u32(DRIFTS) || chance * load<f64>(rest + drift * 8) < floor) continue;
        if (to == limit || (option > 0 && detour == MOST_DETOURS)) return false;
        if (option > 0) {
          store<i32>(detours + detour * 8, tag >> 6);
          store<i32>(detours + detour * 8, w | (option << 16), 4);
        }
        store<u64>(
          to,
          keys ? load<u64>(path) ^ keyOfOption(keys, w, option, direction > 0 ? tag & 63 : drift) : 0,
        );
        store<f32>(to, f32(chance), 8);
        store<i32>(to, (option > 0 ? detour++ << 6 : tag & ~63) | drift, 12);
        to += PATH_BYTES;
      }
    }
    const filled = spareList;
    spareList = this.paths;
    this.paths = filled;
    this.count = i32(to - filled) / PATH_BYTES;
    detourCount = detour;
    return true;
  }
}

/** Summed on first use. Keys past the end of the table are read only for options that no path takes. */
function keyOfOption(keys: usize, w: i32, option: i32, drift: i32): u64 {
  const known = optionKeys + drift * MOST_OPTIONS * 8;
  const window = windows[w];
  const start = keys + (starts[w] + drift - DRIFT_ZERO) * 32;
  for (; keyedOptions[drift] <= option; keyedOptions[drift] += 1) {
    const next = keyedOptions[drift];
    let sum: u64 = 0;
    for (let i = window.lengthOf(next) - 1, bases = window.basesOf(next); i >= 0; i--, bases >>= 2) {
      sum ^= load<u64>(start + i * 32 + (i32(bases) & 3) * 8);
    }
    store<u64>(known + next * 8, sum);
  }
  return load<u64>(known + option * 8);
}
