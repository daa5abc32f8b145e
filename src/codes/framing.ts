/**
 * The frame that makes a sketch a systematic code:
 *
 *     body | marker 0011 | sketch | marker 01 | guard
 *
 * A marker is some columns whose first row has these u bits; its other bits are free. The guard is any sketch
 * that corrects one burst in the sketch. The markers show how the two bursts fell among the three parts.
 */
import { halfOf } from './model/arrays.js';

export const BODY_MARKER: readonly number[] = [0, 0, 1, 1];
export const SKETCH_MARKER: readonly number[] = [0, 1];

export interface FrameLayout {
  q: number;
  b: number;
  bodyColumns: number;
  sketchColumns: number;
  guardColumns: number;
}

/** Views into a received word. */
export type FrameParts =
  /** The body is whole. */
  | { damage: 'none'; body: Uint8Array }
  /** The body lacks two bursts, and the sketch is whole. */
  | { damage: 'body'; body: Uint8Array; sketch: Uint8Array }
  /** The body lacks two bursts, the sketch lacks one, and the guard is whole. */
  | { damage: 'body-and-sketch'; body: Uint8Array; sketch: Uint8Array; guard: Uint8Array };

export function frameColumns({ bodyColumns, sketchColumns, guardColumns }: FrameLayout): number {
  return bodyColumns + BODY_MARKER.length + sketchColumns + SKETCH_MARKER.length + guardColumns;
}

/**
 * The parts in a frame of `length` symbols. The markers' free bits, and whatever follows the guard, are 0.
 */
export function joinFrame(
  { q, b }: FrameLayout,
  body: Uint8Array,
  sketch: Uint8Array,
  guard: Uint8Array,
  length: number,
): Uint8Array {
  const word = new Uint8Array(length);
  let at = 0;
  const put = (part: Uint8Array, marker: readonly number[]): void => {
    word.set(part, at);
    at += part.length;
    for (const bit of marker) {
      word[at] = bit * halfOf(q);
      at += b;
    }
  };
  put(body, BODY_MARKER);
  put(sketch, SKETCH_MARKER);
  put(guard, []);
  return word;
}

/**
 * The parts of a frame that lost at most two bursts, or undefined if it is too short or its marker cannot be.
 * Only the first `frameColumns − 2` columns are read. Cutting off the end is one more burst, so those are
 * the frame less exactly two bursts, however many were lost and whatever followed the frame.
 */
export function splitFrame(layout: FrameLayout, received: Uint8Array): FrameParts | undefined {
  const { q, b, bodyColumns: m, sketchColumns: s, guardColumns } = layout;
  const end = frameColumns(layout) - 2;
  if (received.length < end * b) return undefined;
  const isHigh = (column: number): boolean => received[column * b] >= halfOf(q);
  const columns = (start: number, count: number): Uint8Array =>
    received.subarray(start * b, (start + count) * b);

  // Where 00 was written, 01 shows that one burst came before and 11 that both did.
  if (!isHigh(m + 1)) return isHigh(m) ? undefined : { damage: 'none', body: columns(0, m) };
  const body = columns(0, m - 2);
  if (isHigh(m)) return { damage: 'body', body, sketch: columns(m + 2, s) };
  // The second marker's 0 is one column early if the other burst came after it; else its 1 is in that place.
  if (!isHigh(m + s + 3)) return { damage: 'body', body, sketch: columns(m + 3, s) };
  const guard = columns(end - guardColumns, guardColumns);
  return { damage: 'body-and-sketch', body, sketch: columns(m + 3, s - 1), guard };
}
