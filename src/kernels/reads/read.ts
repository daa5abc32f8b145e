// The reads of the cluster at hand.
import { allocate } from '../memory';
import { ROOM } from './align';

export const MOST_READS: i32 = 48;

export class Read {
  bases: usize = 0;
  qualities: usize = 0;
  length: i32 = 0;
  /** Whether it was turned round since it left the sequencer, which changes the contexts of its errors. */
  turned: bool = false;
  isRelated: bool = true;
  /** The part of the draft that it covers. */
  from: i32 = 0;
  to: i32 = 0;
  private readonly places: usize = allocate(2 * (ROOM + 1));

  /** Where in the read the base at this position of the draft stands, or would. */
  placeOf(position: i32): i32 {
    if (position < this.from) return position - this.from;
    if (position > this.to) return this.length + position - this.to;
    return load<u16>(this.places + 2 * position);
  }

  setPlace(position: i32, place: i32): void {
    store<u16>(this.places + 2 * position, place);
  }

  /** For a run of matches. It spoils the places of a few positions after it. */
  setPlaces(position: i32, place: i32, count: i32): void {
    let places = i16x8.add(i16x8.splat(i16(place)), i16x8(0, 1, 2, 3, 4, 5, 6, 7));
    for (let at = this.places + 2 * position, end = at + 2 * count; at < end; at += 32) {
      v128.store(at, places);
      v128.store(at, i16x8.add(places, i16x8.splat(8)), 16);
      places = i16x8.add(places, i16x8.splat(16));
    }
  }
}

export const reads = new StaticArray<Read>(MOST_READS);
for (let i = 0; i < MOST_READS; i++) reads[i] = new Read();
export let readCount = 0;

/**
 * Takes reads of a batch from number `first`, until it has `wanted` bases, so that a piece counts only for its part
 * of a strand. Returns their number. `qualities` may be 0.
 */
export function takeReads(
  bases: usize,
  qualities: usize,
  offsets: usize,
  turned: usize,
  first: i32,
  end: i32,
  wanted: i32,
): i32 {
  for (
    readCount = 0;
    readCount < min(end - first, MOST_READS) && (wanted > 0 || readCount == 0);
    readCount++
  ) {
    const read = reads[readCount];
    const entry = offsets + (first + readCount) * 4;
    const offset = load<i32>(entry);
    read.bases = bases + offset;
    read.qualities = qualities ? qualities + offset : 0;
    read.length = min(ROOM, load<i32>(entry, 4) - offset);
    read.turned = load<u8>(turned + first + readCount) != 0;
    wanted -= read.length;
  }
  return readCount;
}
