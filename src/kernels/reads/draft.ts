// Drafts of a cluster's strand, by rounds of voting. Each function returns how many reads belong to the draft.
import { coverageAt, draftLength, followMajority, pileUp, setDraft } from './pileup';
import { readCount, reads } from './read';

/** The first vote only has to mend most errors of one read, so it takes half of the reads, or this many. */
const FIRST_VOTERS: i32 = 5;
/** A draft that is shorter than its strand by more than this has probably lost an end. */
const MOST_LACK: i32 = 4;

export function draftFrom(bases: usize, length: i32, rounds: i32): i32 {
  setDraft(bases, length);
  return vote(rounds);
}

/** Starts from a read of about the strand's length. */
export function draftFromReads(length: i32, rounds: i32): i32 {
  const start = nearestTo(length, -1);
  const related = draftFromRead(start, rounds);
  if (readCount <= 2) return related;
  // The read that it started from may be a stray, or a fragment that insertions have made the right length.
  if (2 * related < readCount) return draftFromRead(nearestTo(length, start), rounds);
  const lack = length - draftLength;
  // Or deletions have made it so, though it kept a flank: no vote takes off an end that few reads reach.
  const hasFlank = lack < -MOST_LACK && 2 * min(coverageAt(0), coverageAt(draftLength - 1)) < related;
  if (lack <= MOST_LACK && !hasFlank) return related;
  const other = nearestTo(reads[start].length + lack, start);
  return (reads[other].length - reads[start].length) * lack > 0 ? draftFromRead(other, rounds) : related;
}

function draftFromRead(index: i32, rounds: i32): i32 {
  setDraft(reads[index].bases, reads[index].length);
  const voters = max(FIRST_VOTERS, readCount >> 1);
  if (voters >= readCount) return vote(rounds);
  if (pileUp(voters) > 2) followMajority();
  return vote(rounds - 1);
}

function vote(rounds: i32): i32 {
  let related = pileUp(readCount);
  for (; related > 2 && rounds > 0 && followMajority(); rounds--) related = pileUp(readCount);
  return related;
}

function nearestTo(length: i32, except: i32): i32 {
  let nearest = i32(except == 0);
  for (let k = 0; k < readCount; k++) {
    if (k != except && abs(reads[k].length - length) < abs(reads[nearest].length - length)) nearest = k;
  }
  return nearest;
}
