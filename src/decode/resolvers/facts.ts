// What a job finds: strands that passed their check, each with the pieces that gave it.
import { type Pieces, SOLE } from '../../reads/piles.js';
import type { Layout } from '../../strand/layout.js';
import { Outcome } from '../../strand/strand-code.js';
import type { DecodedCounts } from '../ledger/origins.js';

export type Way = keyof DecodedCounts;

export interface Facts {
  layout: Layout;
  /** For each strand: its packet, end to end, and how it was found. */
  packets: Uint8Array;
  ways: Way[];
  /** The strands themselves, if they came of piles. */
  strands?: Uint8Array;
  /** The pieces of strand i are `firsts[i]` up to `firsts[i + 1]` of `numbers` and `tags`. */
  firsts: Uint32Array;
  numbers: Uint32Array;
  tags: Uint32Array;
}

export function wayOf(outcome: number): Way {
  const need = outcome % Outcome.reversed;
  return need === Outcome.clean ? 'clean' : need === Outcome.bursts ? 'bursts' : 'mended';
}

/** The facts of pieces that decoded alone. */
export function loneFacts(layout: Layout, pieces: Pieces, outcomes: Uint8Array, packets: Uint8Array): Facts {
  const decoded = new Uint32Array(outcomes.length)
    .map((_, i) => i)
    .filter((i) => outcomes[i] !== Outcome.refused);
  return {
    layout,
    packets,
    ways: Array.from(decoded, (i) => wayOf(outcomes[i])),
    firsts: new Uint32Array(decoded.length + 1).map((_, i) => i),
    numbers: decoded.map((i) => pieces.numbers[i]),
    tags: decoded.map((i) => pieces.tags[i]),
  };
}

/** A strand of a pile. Of the pieces that gave it, those in `unfinished` have a part left over. */
export interface Solution {
  layout: Layout;
  strand: Uint8Array;
  packet: Uint8Array;
  isReversed: boolean;
  pieces: number[];
  unfinished?: Set<number>;
}

export function pileFacts(pieces: Pieces, solutions: Solution[]): Facts[] {
  return [...new Set(solutions.map(({ layout }) => layout))].map((layout) => {
    const own = solutions.filter((solution) => solution.layout === layout);
    const firsts = new Uint32Array(own.length + 1);
    own.forEach((solution, i) => (firsts[i + 1] = firsts[i] + solution.pieces.length));
    const tagsOf = ({ pieces: indices, unfinished }: Solution): number[] =>
      indices.map((i) => (unfinished?.has(i) ? pieces.tags[i] & ~SOLE : pieces.tags[i]));
    return {
      layout,
      packets: new Uint8Array(Buffer.concat(own.map(({ packet }) => packet))),
      strands: new Uint8Array(Buffer.concat(own.map(({ strand }) => strand))),
      ways: own.map(() => 'clustered'),
      firsts,
      numbers: Uint32Array.from(own.flatMap((solution) => solution.pieces.map((i) => pieces.numbers[i]))),
      tags: Uint32Array.from(own.flatMap(tagsOf)),
    };
  });
}
