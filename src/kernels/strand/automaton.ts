import { allocate } from '../memory';

export const MAX_RUN: i32 = 3;
/** In every phase, state 0 is dead and state 1 has no past. */
export const FRESH: i32 = 1;
const NO_BASE: i32 = 4;
const NO_BIT: i32 = 2;

/**
 * Accepts the words with no run over 3 whose first row is regular: each `window` of its u bits holds 00 and 11.
 * A window of 0 asks for the run limit alone. The phase is the row of the next base; each has its own states.
 */
export class Automaton {
  /** The most states of any phase. */
  size: i32 = 0;
  private readonly room: i32;
  private readonly transitions: usize;

  constructor(
    readonly rows: i32,
    readonly window: i32,
  ) {
    this.room = 60 * (window + 1) * (window + 1);
    this.transitions = allocate(rows * this.room * 8);
    this.explore();
  }

  /** Four 16-bit successors for each state before the base at `position`. */
  successors(position: i32): usize {
    return this.transitions + (position % this.rows) * this.room * 8;
  }

  private explore(): void {
    const numbers = new StaticArray<u16>(this.rows * this.room);
    const sizes = new StaticArray<i32>(this.rows);
    const queue = new Array<i32>();
    for (let phase = 0; phase < this.rows; phase++) {
      queue.push(this.pack(phase, NO_BASE, 0, NO_BIT, 0, 0));
      numbers[queue[phase]] = u16(FRESH);
      sizes[phase] = FRESH + 1;
    }
    for (let i = 0; i < queue.length; i++) {
      const state = queue[i];
      for (let base = 0; base < 4; base++) {
        const next = this.step(state, base);
        if (next < 0) continue;
        if (numbers[next] == 0) {
          const phase = next / this.room;
          numbers[next] = u16(sizes[phase]);
          sizes[phase] += 1;
          this.size = max(this.size, sizes[phase]);
          queue.push(next);
        }
        store<u16>(this.successors(state / this.room) + (i32(numbers[state]) * 4 + base) * 2, numbers[next]);
      }
    }
  }

  private pack(phase: i32, base: i32, run: i32, bit: i32, since00: i32, since11: i32): i32 {
    const span = this.window + 1;
    return phase * this.room + (since11 * span + since00) * 60 + bit * 20 + run * 5 + base;
  }

  private step(state: i32, base: i32): i32 {
    const phase = state / this.room;
    const run = state % 5 == base ? (state % 20) / 5 + 1 : 1;
    if (run > MAX_RUN) return -1;
    let bit = (state % 60) / 20;
    let since00 = ((state % this.room) / 60) % (this.window + 1);
    let since11 = (state % this.room) / 60 / (this.window + 1);
    if (phase == 0 && this.window > 0) {
      since00 = bit == 0 && base < 2 ? 1 : since00 + 1;
      since11 = bit == 1 && base >= 2 ? 1 : since11 + 1;
      if (max(since00, since11) >= this.window) return -1;
      bit = base >> 1;
    }
    return this.pack((phase + 1) % this.rows, base, run, bit, since00, since11);
  }
}
