// Lists the likely paths from one end of the lattice to a cut. A path is told by its detours, the windows in which it
// leaves the best option, so a depth-first walk makes each from another at a small fixed cost.
import { allocate } from '../memory';
import { boundWays, cellOf, clearRows, driftCount, DRIFT_ZERO, DRIFTS, leastDrift, newTable } from './drifts';
import { starts, windows } from './lattice';
import { MOST_OPTIONS } from './window';

export const MOST_PATHS: i32 = 1 << 18;
/** A path: the sum of its keys, its odds, and its latest detour (26 bits) above its drift. */
const PATH_BYTES: i32 = 16;

/** A detour that was taken: the one before it, its window and its option. */
const MOST_DETOURS: i32 = 8 * MOST_PATHS;
const detours = allocate(MOST_DETOURS * 8);
export let detourCount = 1;

export function forgetDetours(): void {
  detourCount = 1;
}

/** A detour that is open at some cut and drift. */
@unmanaged
class Turn {
  /** What it does to the sum of keys of a path that keeps to the best options after it. */
  keyChange: u64;
  /** The greatest factor that it leaves for a path's odds. A list of turns is sorted by this, and ends with 0. */
  promise: f64;
  odds: f32;
  drift: u16;
  option: u16;
}
const TURN_BYTES: i32 = 24;
const TURNS_ROOM: i32 = TURN_BYTES << 17;
const turns = allocate(TURNS_ROOM);
let turnsEnd = turns;

/** For each cut and drift: see `boundWays`; the list of turns, once made; and the keys of the best options onwards. */
const best = newTable();
const bestDetour = newTable();
const turnLists = newTable();
const straightKeys = newTable();
const hasStraightKeys = new StaticArray<bool>(DRIFTS);

export class PathList {
  count: i32 = 0;
  private readonly paths: usize = allocate(MOST_PATHS * PATH_BYTES);
  private first: i32 = 0;
  private last: i32 = 0;
  private direction: i32 = 1;
  private keys: usize = 0;
  private floor: f64 = 0;
  private most: i32 = 0;
  private mostDetours: i32 = 0;

  keyOf(index: i32): u64 {
    return load<u64>(this.paths + index * PATH_BYTES);
  }

  oddsOf(index: i32): f64 {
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
   * Lists the paths between two cuts whose odds, times those of the `rest` of the way, are at least `floor`.
   * The floor rises as needed to keep them under `most`. `keys` is 0 if no sums are wanted.
   */
  grow(first: i32, last: i32, drift: i32, rest: usize, keys: usize, floor: f64, most: i32): void {
    this.first = first;
    this.last = last;
    this.direction = last < first ? -1 : 1;
    this.keys = keys;
    this.floor = floor;
    this.most = most;
    this.mostDetours = detourCount + MOST_DETOURS / 2 - 1;
    this.count = 0;
    clearRows(best, first, last);
    clearRows(bestDetour, last, last);
    clearRows(turnLists, first, last);
    hasStraightKeys.fill(false);
    turnsEnd = turns + TURN_BYTES;
    memory.copy(cellOf(best, last, leastDrift), cellOf(rest, last, leastDrift), 8 * driftCount);
    boundWays(best, bestDetour, first, last);
    this.walk(first, drift, 1, this.straightKey(first, drift), 0);
  }

  private walk(cut: i32, drift: i32, odds: f64, key: u64, detour: i32): void {
    if (odds * load<f64>(cellOf(best, this.last, drift)) >= this.floor) {
      const path = this.paths + this.count++ * PATH_BYTES;
      store<u64>(path, key);
      store<f32>(path, f32(odds), 8);
      store<i32>(path, (detour << 6) | drift, 12);
      while (this.count == this.most) this.raiseFloor();
    }
    for (; odds * load<f64>(cellOf(bestDetour, cut, drift)) >= this.floor; cut += this.direction) {
      let at = load<usize>(cellOf(turnLists, cut, drift));
      if (at == 0) at = this.listTurns(cut, drift);
      for (; odds * changetype<Turn>(at).promise >= this.floor; at += TURN_BYTES) {
        if (detourCount == this.mostDetours) return;
        const turn = changetype<Turn>(at);
        const next = cut + this.direction;
        store<i32>(detours + detourCount * 8, detour);
        store<i32>(detours + detourCount * 8, min(cut, next) | (i32(turn.option) << 16), 4);
        this.walk(next, turn.drift, odds * f64(turn.odds), key ^ turn.keyChange, detourCount++);
      }
    }
  }

  private raiseFloor(): void {
    this.floor *= 2;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const isKept = this.oddsOf(i) * load<f64>(cellOf(best, this.last, this.driftOf(i))) >= this.floor;
      v128.store(this.paths + kept * PATH_BYTES, v128.load(this.paths + i * PATH_BYTES));
      kept += i32(isKept);
    }
    this.count = kept;
  }

  private listTurns(cut: i32, drift: i32): usize {
    // The first list is an empty one.
    if (turnsEnd + MOST_OPTIONS * TURN_BYTES > turns + TURNS_ROOM) return turns;
    const next = cut + this.direction;
    const w = min(cut, next);
    const window = windows[w];
    const list = turnsEnd;
    for (let option = 1; option < window.count; option++) {
      const after = drift + this.direction * (window.lengthOf(option) - window.lengthOf(0));
      const promise = f64(window.weightOf(option)) * load<f64>(cellOf(best, next, after));
      if (promise < this.floor) continue;
      let at = turnsEnd;
      for (; at > list && changetype<Turn>(at - TURN_BYTES).promise < promise; at -= TURN_BYTES) {
        v128.store(at, v128.load(at - TURN_BYTES));
        store<u64>(at, load<u64>(at - TURN_BYTES, 16), 16);
      }
      turnsEnd += TURN_BYTES;
      const turn = changetype<Turn>(at);
      const own = this.keyOfOption(w, option, next > cut ? drift : after);
      turn.keyChange = this.straightKey(cut, drift) ^ own ^ this.straightKey(next, after);
      turn.promise = promise;
      turn.odds = window.weightOf(option);
      turn.drift = u16(after);
      turn.option = u16(option);
    }
    changetype<Turn>(turnsEnd).promise = 0;
    turnsEnd += TURN_BYTES;
    store<usize>(cellOf(turnLists, cut, drift), list);
    return list;
  }

  private straightKey(cut: i32, drift: i32): u64 {
    if (!hasStraightKeys[drift]) {
      hasStraightKeys[drift] = true;
      let sum: u64 = 0;
      for (let at = this.last; ; at -= this.direction) {
        store<u64>(cellOf(straightKeys, at, drift), sum);
        if (at == this.first) break;
        sum ^= this.keyOfOption(min(at, at - this.direction), 0, drift);
      }
    }
    return load<u64>(cellOf(straightKeys, cut, drift));
  }

  /** `drift` is that of the window's start. Keys from beside the table are read only for paths that are not taken. */
  private keyOfOption(w: i32, option: i32, drift: i32): u64 {
    if (!this.keys) return 0;
    const window = windows[w];
    const start = this.keys + (starts[w] + drift - DRIFT_ZERO) * 32;
    let sum: u64 = 0;
    let bases = window.basesOf(option);
    for (let at = start + 32 * window.lengthOf(option); at > start; bases >>= 2) {
      at -= 32;
      sum ^= load<u64>(at + (i32(bases) & 3) * 8);
    }
    return sum;
  }
}
