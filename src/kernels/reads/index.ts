// The list decoder's kernel. src/reads/list-decoder.ts is its other side.
import { allocate } from '../memory';
import { align, alignedEnd, areRelated, ROOM, trace } from './align';
import { writeBest } from './lattice';
import {
  draftLength,
  followMajority,
  MOST_READS,
  pileUp,
  readCount,
  reads,
  setDraft,
  setReadCount,
} from './pileup';

export { allocate } from '../memory';
export { buildLattice, turnLattice, writeBest } from './lattice';
export { modelOf } from './model';
export { findMatches, listTails, windowsBeforeTail, writeMatches } from './search';

const MOST_VOTING_ROUNDS: i32 = 4;
const scratch = allocate(4 * ROOM);

/** Takes up to MOST_READS reads of a batch, from number `first`. `qualities` may be 0. */
export function takeReads(
  bases: usize,
  qualities: usize,
  offsets: usize,
  turned: usize,
  first: i32,
  count: i32,
): void {
  setReadCount(min(count, MOST_READS));
  for (let k = 0; k < readCount; k++) {
    const read = reads[k];
    const offset = load<i32>(offsets + (first + k) * 4);
    read.bases = bases + offset;
    read.qualities = qualities ? qualities + offset : 0;
    read.length = min(ROOM, load<i32>(offsets + (first + k) * 4, 4) - offset);
    read.turned = load<u8>(turned + first + k) != 0;
  }
}

/** Makes a draft by vote, starting from one of the reads. Returns how many reads belong to it. */
export function draftFromRead(index: i32): i32 {
  return draftFrom(reads[index].bases, reads[index].length);
}

export function draftFrom(bases: usize, length: i32): i32 {
  setDraft(bases, length);
  let related = pileUp();
  for (let round = 0; related > 2 && round < MOST_VOTING_ROUNDS && followMajority(); round++)
    related = pileUp();
  return related;
}

export function lengthOfDraft(): i32 {
  return draftLength;
}

/** Takes the lattice's best word as the draft. */
export function draftFromLattice(): i32 {
  setDraft(scratch, writeBest(scratch));
  return pileUp();
}

export function isReadOf(read: usize, m: i32, strand: usize, n: i32): bool {
  return areRelated(align(read, m, strand, n) - max(0, m - n), min(m, n));
}

/** Writes the steps that turn a strand into a read, from the end back, and where they end. Returns their number. */
export function listSteps(read: usize, m: i32, strand: usize, n: i32, steps: usize, end: usize): i32 {
  align(read, m, strand, n);
  store<i32>(end, alignedEnd);
  return trace(read, m, strand, steps);
}
