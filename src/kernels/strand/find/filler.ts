import { Draft } from './draft';

/** What a search may do to a window. */
export const enum Freedom {
  /** It is a strand as it stands. */
  none,
  /** Its unknown columns may be filled. */
  gaps,
  /** Its doubtful columns may be changed too. */
  doubts,
}

/** How a code's check finds its strand in a window of a draft. */
export abstract class Filler {
  /** The first column that `screen` reads, if it goes by markers; else 0. */
  markersFrom: i32 = 0;

  /** The most columns in a row that it can fill in the body, and at the strand's end. */
  abstract widestGap(mostUnknown: i32): i32;
  abstract longestLostEnd(mostUnknown: i32): i32;

  /** A bit for each of the 16 windows from this one on that is worth a closer look. */
  abstract screen(window: usize, freedom: Freedom): i32;

  /** How many of a window's unknown columns count against the most that a caller allows. */
  abstract countCostly(unknown: i32): i32;

  /** Offers the window's strand to the code, if it finds one. Doubtful columns may add up to `risk`. */
  abstract fill(draft: Draft, start: i32, freedom: Freedom, mostUnknown: i32, risk: f64): void;
}
