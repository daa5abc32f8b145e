// One instance serves all strand codes of a thread. src/strand/kernel.ts is its other side.
import { copy } from '../bases';
import { BurstCode } from './burst-code';
import { answer, Code, packet } from './code';
import { DenseCode } from './dense-code';
import { mendOligo } from './mend-oligo';
import { decodeOligo, encodeOligos, mendStrand, Template } from './oligos';

export { allocate } from '../memory';
export { measureCapacities } from './counts';
export { allow, riskLeft, workLeft } from './find/allowance';
export { rejoin, setDraft } from './find/drafts';
export { chooseWindows, search } from './find/search';
export { setRules } from './rules';
export { tableBytes } from './tables';

let code = changetype<Code>(0);
const bare = new Template();
const primed = new Template();

export function newBurstCode(
  length: i32,
  b: i32,
  packetBytes: i32,
  columns: i32,
  window: i32,
  sketchColumns: i32,
): usize {
  return changetype<usize>(new BurstCode(length, b, packetBytes, columns, window, sketchColumns));
}

export function newDenseCode(length: i32, b: i32, packetBytes: i32, bodyLength: i32): usize {
  return changetype<usize>(new DenseCode(length, b, packetBytes, bodyLength));
}

/** Chooses the code for the calls below, and the oligo that its strands stand in. */
export function useCode(address: usize, template: usize, length: i32, strandStart: i32): void {
  code = changetype<Code>(address);
  bare.length = code.length;
  copy(primed.bases, template, length);
  primed.length = length;
  primed.strandStart = strandStart;
}

export function encode(packets: usize, count: i32, firstTry: i32, tries: i32, oligos: usize): i32 {
  return encodeOligos(code, primed, packets, count, firstTry, tries, oligos);
}

/**
 * Decodes each read alone and writes its outcome. Packets, and strands unless that address is 0, go end to end;
 * returns their number. Reads hold the primers if `sides` is 0; else they are tried on that many sides.
 */
export function decode(
  bases: usize,
  offsets: usize,
  count: i32,
  sides: i32,
  errors: i32,
  outcomes: usize,
  packets: usize,
  strands: usize,
): i32 {
  let found = 0;
  for (let i = 0; i < count; i++) {
    const read = bases + load<u32>(offsets + i * 4);
    const length = load<i32>(offsets + i * 4, 4) - load<i32>(offsets + i * 4);
    let outcome = decodeOligo(code, sides == 0 ? primed : bare, read, length);
    if (outcome == 0 && sides == 0 && !code.undoesBursts) outcome = mendOligo(code, primed, read, length);
    if (outcome == 0 && errors > 0) outcome = mendStrand(code, read, length, sides, errors);
    store<u8>(outcomes + i, outcome);
    if (outcome == 0) continue;
    copy(packets + found * code.packetBytes, packet, code.packetBytes);
    if (strands) copy(strands + found * code.length, answer, code.length);
    found++;
  }
  return found;
}

export function keys(): usize {
  return code.keys;
}

/** The first of `count` tails, `length` bases each, that is sound; it becomes the expected one. Else −1. */
export function expectTail(tails: usize, length: i32, count: i32): i32 {
  for (let i = 0; i < count; i++) if (code.expectTail(tails + (i + 1) * length)) return i;
  return -1;
}

export function target(): u64 {
  return code.target;
}

/** The first of `count` words that proves to be a strand with the expected tail, written to the last two. */
export function acceptFirst(words: usize, count: i32, packetTo: usize, strandTo: usize): bool {
  code.answers = 0;
  for (let i = 0; i < count && code.answers == 0; i++) code.consider(words + i * code.length);
  copy(packetTo, packet, code.packetBytes);
  copy(strandTo, answer, code.length);
  return code.answers > 0;
}
