import { allocateTable } from './tables';

export const MAX_RUN: i32 = 3;
/** In every phase, state 0 is dead and state 1 has no past. */
export const FRESH: i32 = 1;
const NO_BIT: i32 = 2;

/**
 * Accepts the words with no run over 3 whose first row is regular: each `window` of its u bits holds 00 and 11.
 * A window of 0 asks for the run limit alone. The phase is the row of the next base; each has its own states.
 *
 * It reads steps: each base XORed with the one before. The rules do not care which base is which, so that takes
 * a quarter of the states, and the coder's tables fit in the cache.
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
    this.room = 12 * (window + 1) * (window + 1);
    this.transitions = allocateTable(rows * this.room * 16);
    this.explore();
  }

  /** For each state before the base at `position`, four 32-bit entries: 16 times the state after each step. */
  successors(position: i32): usize {
    return this.transitions + (position % this.rows) * this.room * 16;
  }

  private explore(): void {
    const numbers = new StaticArray<i32>(this.rows * this.room);
    const sizes = new StaticArray<i32>(this.rows);
    const queue = new Array<i32>();
    for (let phase = 0; phase < this.rows; phase++) {
      queue.push(this.pack(phase, 0, NO_BIT, 0, 0));
      numbers[queue[phase]] = FRESH;
      sizes[phase] = FRESH + 1;
    }
    for (let i = 0; i < queue.length; i++) {
      const state = queue[i];
      for (let step = 0; step < 4; step++) {
        const next = this.follow(state, step);
        if (next < 0) continue;
        if (numbers[next] == 0) {
          const phase = next / this.room;
          numbers[next] = sizes[phase];
          sizes[phase] += 1;
          this.size = max(this.size, sizes[phase]);
          queue.push(next);
        }
        store<i32>(this.successors(state / this.room) + numbers[state] * 16 + step * 4, numbers[next] * 16);
      }
    }
  }

  /**
   * `flip` is whether the last base's u bit differs from row 1's last. The counts are of row 1's bits since the
   * start of the last pair of that bit, and of the other bit.
   */
  private pack(phase: i32, run: i32, flip: i32, sinceSame: i32, sinceOther: i32): i32 {
    return phase * this.room + (sinceOther * (this.window + 1) + sinceSame) * 12 + flip * 4 + run;
  }

  private follow(state: i32, step: i32): i32 {
    const phase = state / this.room;
    const nextPhase = (phase + 1) % this.rows;
    const run = step == 0 ? (state & 3) + 1 : 1;
    const flip = (state % 12) >> 2;
    const same = ((state % this.room) / 12) % (this.window + 1);
    const other = (state % this.room) / 12 / (this.window + 1);
    if (run > MAX_RUN) return -1;
    if (phase > 0 || this.window == 0) {
      return this.pack(nextPhase, run, flip == NO_BIT ? NO_BIT : flip ^ (step >> 1), same, other);
    }
    const isPair = flip == step >> 1;
    const sinceSame = isPair ? 1 : other + 1;
    const sinceOther = isPair ? other + 1 : same + 1;
    return max(sinceSame, sinceOther) < this.window
      ? this.pack(nextPhase, run, 0, sinceSame, sinceOther)
      : -1;
  }
}

const automata = new Map<i32, Automaton>();

export function automatonOf(rows: i32, window: i32): Automaton {
  const key = window * 8 + rows;
  if (!automata.has(key)) automata.set(key, new Automaton(rows, window));
  return automata.get(key);
}
