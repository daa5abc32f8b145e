// Counts the paths of an automaton from a word's end backwards. The counts are rounded down to 18 bits, with one
// shift for each position, so a rank fits a machine word and takes in that many new bits at each step.
import { allocate } from '../memory';
import { Automaton, automatonOf, FRESH } from './automaton';

const PRECISION: i32 = 18;

/** A branch is the paths of all earlier steps, above the complement of a tag: the next state and the step. */
export const TAG_BITS: i32 = 12;
export const TAG_MASK: i32 = (1 << TAG_BITS) - 1;

export class Counts {
  private now: usize;
  private before: usize;
  /** The sum of all shifts so far. */
  dropped: i32 = 0;

  constructor(private readonly automaton: Automaton) {
    this.now = allocate(automaton.size * 4);
    this.before = allocate(automaton.size * 4);
    for (let state = FRESH; state < automaton.size; state++) store<i32>(this.now + state * 4, 1);
  }

  /** The whole bits in the count of a word that starts here. */
  get headBits(): i32 {
    return 31 - clz(load<i32>(this.now + FRESH * 4));
  }

  /** Steps back to `position`, writes each state's four branches to `row`, and returns the shift. */
  stepBack(position: i32, row: usize): i32 {
    const successors = this.automaton.successors(position);
    const after = this.now;
    const now = this.before;
    let drop = 0;
    for (let state = FRESH, size = this.automaton.size; state < size; state++) {
      let total = 0;
      for (let step = 0; step < 4; step++) {
        const next = load<i32>(successors + state * 16 + step * 4) >> 2;
        const count = load<i32>(after + next);
        store<i32>(
          row + state * 16 + step * 4,
          (total << TAG_BITS) | (count > 0 ? TAG_MASK - next - step : 0),
        );
        total += count;
      }
      // No state has more paths than the fresh one, which comes first.
      if (state == FRESH) drop = max(0, 32 - clz(total) - PRECISION);
      store<i32>(now + state * 4, total >> drop);
    }
    this.before = after;
    this.now = now;
    this.dropped += drop;
    return drop;
  }
}

/** Writes, for 0 to `columns` columns, how many bits a word holds. */
export function measureCapacities(rows: i32, window: i32, columns: i32, capacities: usize): void {
  const automaton = automatonOf(rows, window);
  const counts = new Counts(automaton);
  const row = allocate(automaton.size * 16);
  store<i32>(capacities, 0);
  for (let column = 1; column <= columns; column++) {
    for (let phase = rows - 1; phase >= 0; phase--) counts.stepBack(phase, row);
    store<i32>(capacities + column * 4, counts.headBits + counts.dropped);
  }
}
