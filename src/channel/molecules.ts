// What happens to molecules before a sequencer sees them.
import type { Random } from '../core/random.js';
import { failures } from './distributions.js';

/** The pieces of a molecule that breaks between each two bases with this chance. They are views of it. */
export function piecesOf(molecule: Uint8Array, chance: number, random: Random): Uint8Array[] {
  const logMiss = Math.log1p(-chance);
  const pieces = [];
  for (let start = 0; start < molecule.length;) {
    const end = start + 1 + failures(random, logMiss);
    pieces.push(molecule.subarray(start, end));
    start = end;
  }
  return pieces;
}

/** A pool is not held whole, so a chimera's other parent is one of this many oligos before it. */
const PARTNERS = 1024;

/** PCR's chimeras: a copy that stops short is finished on another oligo, from the same place. */
export class Chimeras {
  private readonly partners: Uint8Array[] = [];
  private seen = 0;
  /** The first oligo's chimeras wait for a second oligo. */
  private owed = 0;

  constructor(
    private readonly share: number,
    private readonly random: Random,
  ) {}

  /** The molecules that come of so many copies of the pool's next oligo. */
  *moleculesOf(oligo: Uint8Array, copies: number): Generator<Uint8Array> {
    const { partners, random } = this;
    for (; this.owed > 0; this.owed--) yield this.join(partners[0], oligo);
    for (let copy = 0; copy < copies; copy++) {
      if (random.next() >= this.share) yield oligo;
      else if (partners.length === 0) this.owed++;
      else yield this.join(oligo, partners[random.below(partners.length)]);
    }
    partners[this.seen++ % PARTNERS] = new Uint8Array(oligo);
  }

  private join(head: Uint8Array, tail: Uint8Array): Uint8Array {
    const cut = 1 + this.random.below(Math.min(head.length, tail.length) - 1);
    const chimera = new Uint8Array(tail);
    chimera.set(head.subarray(0, cut));
    return chimera;
  }
}
