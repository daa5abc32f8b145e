// What a whole oligo must meet. The encoder tries salts until it does; the decoder need not know.
import { firstLanes } from '../bases';
import { MAX_RUN } from './automaton';

let leastGc = 0;
let mostGc = 0;
let motifs: usize = 0;
let motifWords = 0;

/** A word of motifs is six 32-bit masks: the places that allow A, C, G and T; motifs' first; motifs' last. */
export function setRules(least: i32, most: i32, masks: usize, words: i32): void {
  leastGc = least;
  mostGc = most;
  motifs = masks;
  motifWords = words;
}

function countGc(oligo: usize, length: i32): i32 {
  let count = 0;
  for (let i = 0; i < length; i += 16) {
    const isGc = i8x16.lt_u(i8x16.sub(v128.load(oligo + i), i8x16.splat(1)), i8x16.splat(2));
    count += popcnt(i8x16.bitmask(isGc) & firstLanes(length - i));
  }
  return count;
}

export function hasLongRun(bases: usize, length: i32): bool {
  for (let i = 0; i < length - MAX_RUN; i += 16) {
    const first = v128.load(bases + i);
    const same = v128.and(
      i8x16.eq(first, v128.load(bases + i, 1)),
      v128.and(i8x16.eq(first, v128.load(bases + i, 2)), i8x16.eq(first, v128.load(bases + i, 3))),
    );
    if (i8x16.bitmask(same) & firstLanes(length - MAX_RUN - i)) return true;
  }
  return false;
}

function hasMotif(oligo: usize, length: i32): bool {
  for (let word = 0; word < motifWords; word++) {
    const masks = motifs + word * 24;
    const firsts = load<u32>(masks, 16);
    let matched: u32 = 0;
    let ever: u32 = 0;
    for (let i = 0; i < length; i++) {
      matched = ((matched << 1) | firsts) & load<u32>(masks + i32(load<u8>(oligo + i)) * 4);
      ever |= matched;
    }
    if (ever & load<u32>(masks, 20)) return true;
  }
  return false;
}

/** A run that lies wholly inside a primer is the user's own choice. */
export function meetsRules(oligo: usize, length: i32, strandStart: i32, strandEnd: i32): bool {
  const gc = countGc(oligo, length);
  const from = max(0, strandStart - MAX_RUN);
  const to = min(length, strandEnd + MAX_RUN);
  return gc >= leastGc && gc <= mostGc && !hasLongRun(oligo + from, to - from) && !hasMotif(oligo, length);
}
