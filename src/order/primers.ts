import { batchOf, reverseComplement, type SequenceBatch, sequencesOf } from '../core/sequences.js';
import { identifyOligos } from '../inspect/identify.js';
import { LONGEST_PRIMER, pairOf, SHORTEST_PRIMER } from '../strand/primers.js';

/** A primer's base is on this share of the oligos, which allows for a few that were changed. */
const CONSTANT = 0.9;

/** The primers of oligos of one length, or undefined if the oligos are no archive's. */
export function primersOn(sample: SequenceBatch, length: number): { primers?: string } | undefined {
  const found = identifyOligos(sample);
  if (found && found.length >= length) return { primers: found.primers };

  // What is learnt from reads leaves out a sequencer's adapter, but on a design that is part of the primer.
  const oligos = sequencesOf(sample);
  const [forward, reverse] = [oligos, oligos.map(reverseComplement)].map(constantStart);
  if (Math.min(forward.length, reverse.length) < SHORTEST_PRIMER) return undefined;
  const strands = oligos.map((oligo) => oligo.subarray(forward.length, length - reverse.length));
  const inner = identifyOligos(batchOf(strands));
  return inner?.length === strands[0].length && !inner.primers
    ? { primers: pairOf(forward, reverse).name }
    : undefined;
}

function constantStart(oligos: Uint8Array[]): Uint8Array {
  const start: number[] = [];
  while (start.length < Math.min(LONGEST_PRIMER, oligos[0].length >> 1)) {
    const base = [0, 1, 2, 3].find(
      (base) => oligos.filter((oligo) => oligo[start.length] === base).length >= CONSTANT * oligos.length,
    );
    if (base === undefined) break;
    start.push(base);
  }
  return Uint8Array.from(start);
}
