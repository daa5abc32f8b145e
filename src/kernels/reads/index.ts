// The kernel of the list decoder and of the search for primers. src/reads/kernel.ts is its other side.
import { allocate } from '../memory';
import { align, alignedEnd, alignWhole, areRelated, ROOM, trace } from './align';
import { writeBest } from './lattice';
import { pileUp, setDraft } from './pileup';
import { readCount } from './read';

export { allocate } from '../memory';
export { draftFrom, draftFromReads } from './draft';
export { scanFlanks, siftFlanks } from './flanks';
export { buildLattice, turnLattice, writeBest } from './lattice';
export { modelOf } from './model';
export { takeReads } from './read';
export { findMatches, keysAddress, listTails, pathsWalked, windowsBeforeTail, writeMatches } from './search';

const scratch = allocate(4 * ROOM);

/** Takes the lattice's best word as the draft. */
export function draftFromLattice(): i32 {
  setDraft(scratch, writeBest(scratch));
  return pileUp(readCount);
}

export function isReadOf(read: usize, m: i32, strand: usize, n: i32): bool {
  return areRelated(align(read, m, strand, n) - max(0, m - n), min(m, n));
}

/** Writes the steps that turn a strand into a read, from the end back, and where they end. Returns their number. */
export function listSteps(read: usize, m: i32, strand: usize, n: i32, steps: usize, end: usize): i32 {
  alignWhole(read, m, strand, n);
  store<i32>(end, alignedEnd);
  return trace(read, m, strand, steps);
}
