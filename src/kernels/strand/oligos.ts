// Whole batches: packets to oligos, and lone reads to packets.
import { copy, orient } from '../bases';
import { allocate } from '../memory';
import { answer, Code, ROOM } from './code';
import { LANES } from './coder';
import { isWithinBursts } from './edits';
import { meetsRules } from './rules';
import { whiten } from './whitening';

export const REVERSED: i32 = 8;

/** An oligo with its primers in place and a gap for the strand. */
export class Template {
  readonly bases: usize = allocate(ROOM);
  strandStart: i32 = 0;
  length: i32 = 0;
}

const BIT_STRIDE: i32 = 576;
let laneBits: usize = 0;
let laneOligos: usize = 0;
const lanePackets = new StaticArray<i32>(LANES);
const laneTries = new StaticArray<i32>(LANES);

/**
 * Writes an oligo for each packet, with the first salt that meets the rules. Salts beyond the strand's own go
 * into the low bits of the packet's fourth byte. Returns how many packets found none from `firstTry` up to `tries`.
 */
export function encodeOligos(
  code: Code,
  template: Template,
  packets: usize,
  count: i32,
  firstTry: i32,
  tries: i32,
  oligos: usize,
): i32 {
  if (!laneBits) {
    laneBits = allocate(LANES * BIT_STRIDE);
    laneOligos = allocate(LANES * ROOM);
  }
  const length = template.length;
  const start = template.strandStart;
  const bitStride = (code.packetBytes + 23) & ~7;
  for (let lane = 0; lane < LANES; lane++) copy(laneOligos + lane * length, template.bases, length);

  let failures = 0;
  for (let next = 0, busy = 0; next < count || busy > 0;) {
    for (; busy < LANES && next < count; busy++) {
      lanePackets[busy] = next++;
      laneTries[busy] = firstTry;
    }
    for (let lane = 0; lane < busy; lane++) {
      const packet = packets + lanePackets[lane] * code.packetBytes;
      const head = load<u64>(packet) ^ (u64(laneTries[lane] >> code.saltBits) << 24);
      const salt = laneTries[lane] & ((1 << code.saltBits) - 1);
      whiten(laneBits + lane * bitStride, head, packet, code.packetBytes, salt, code.saltBits);
    }
    code.body.unrank(laneBits, bitStride, laneOligos + start, length, busy);
    code.writeTails(laneOligos + start, length, busy);

    let waiting = 0;
    for (let lane = 0; lane < busy; lane++) {
      const oligo = laneOligos + lane * length;
      if (meetsRules(oligo, length, start, start + code.length)) {
        copy(oligos + lanePackets[lane] * length, oligo, length);
      } else if (laneTries[lane] + 1 == tries) {
        failures++;
      } else {
        lanePackets[waiting] = lanePackets[lane];
        laneTries[waiting++] = laneTries[lane] + 1;
      }
    }
    busy = waiting;
  }
  return failures;
}

const views = allocate(2 * ROOM);

/**
 * Decodes a read of the whole template, either way round, with no search. Returns 0 for a refusal, 1 for a clean
 * read and 2 for one that lost bursts, plus REVERSED. Cutting the primers off by length turns a burst in them
 * into a burst at the strand's end.
 */
export function decodeOligo(code: Code, template: Template, read: usize, length: i32): i32 {
  const lost = template.length - length;
  if (lost != 0 && lost != code.burst && lost != 2 * code.burst) return 0;
  orient(views, read, length, false);
  const likelySide = code.looksForward(views + template.strandStart, lost) ? 0 : 1;
  for (let turn = 0; turn < 2; turn++) {
    const side = likelySide ^ turn;
    if (side + turn > 0) orient(views, read, length, side == 1);
    code.answers = 0;
    code.decode(views + template.strandStart, code.length - lost);
    if (code.answers != 1) continue;
    if (template.length > code.length) {
      // The primers must be these, or the read is another pool's.
      copy(template.bases + template.strandStart, answer, code.length);
      if (!isWithinBursts(template.bases, template.length, views, length, code.burst)) return 0;
    }
    return (lost == 0 ? 1 : 2) + side * REVERSED;
  }
  return 0;
}

/** Searches for one error and then two, on `sides` sides. Returns 0, or 2 + the errors, plus REVERSED. */
export function mendStrand(code: Code, read: usize, length: i32, sides: i32, mostErrors: i32): i32 {
  if (length < code.length - 2 * code.burst || length > code.length + 2) return 0;
  for (let side = 0; side < sides; side++) orient(views + side * ROOM, read, length, side == 1);
  code.answers = 0;
  for (let errors = 1; errors <= mostErrors; errors++) {
    for (let step = 0; step < errors; step++) {
      let foundOn = -1;
      for (let side = 0; side < sides; side++) {
        code.mend(views + side * ROOM, length, errors, step);
        if (foundOn < 0 && code.answers > 0) foundOn = side;
      }
      // Two answers at the same cost are a refusal.
      if (code.answers > 0) return code.answers == 1 ? 2 + errors + foundOn * REVERSED : 0;
    }
  }
  return 0;
}
