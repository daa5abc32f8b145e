// Jobs that work on piles.
import { range } from '../../core/ranges.js';
import { batchOf, sequenceAt, type SequenceBatch, UNKNOWN_BASE } from '../../core/sequences.js';
import type { Contig } from '../../reads/assembler.js';
import { clusterCountOf } from '../../reads/clusters.js';
import { EFFORTS } from '../../reads/efforts.js';
import type { ErrorModel } from '../../reads/error-model.js';
import { emptyTally, type ErrorTally } from '../../reads/error-tally.js';
import { sharedListDecoder } from '../../reads/list-decoder.js';
import { lengthOf, PileBuilder, type Piles } from '../../reads/piles.js';
import type { Layout } from '../../strand/layout.js';
import { job } from '../../threads/job.js';
import { DEEP_PILE, LEAST_JURY, LEAST_REMAINDER } from '../tuning.js';
import { pileFacts, type Solution } from './facts.js';
import type { Solved } from './lone-jobs.js';
import { PileSolver } from './pile-solver.js';

export interface PileJob {
  piles: Piles;
  layouts: Layout[];
}

interface DecodeJob extends PileJob {
  /** An index into EFFORTS. */
  level: number;
  lays: boolean;
  model: ErrorModel;
  /** Whether to tally the errors of the pieces that give strands. */
  learns: boolean;
}

export const decodePiles = job(
  'decodePiles',
  ({ piles, layouts, level, lays, model, learns }: DecodeJob): Solved & { tally?: ErrorTally } => {
    const tally = learns ? emptyTally() : undefined;
    const solver = new PileSolver(piles, layouts, tally);
    const effort = EFFORTS[level];
    sharedListDecoder().useModel(model);
    const solutions = range(0, clusterCountOf(piles)).flatMap((pile) => {
      const solution =
        solver.decodeWhole(pile, effort) ?? (lays ? solver.decodeLaid(pile, effort) : undefined);
      if (!solution) solver.rest.addPile(piles.firsts[pile], piles.firsts[pile + 1]);
      return solution ?? [];
    });
    return { facts: pileFacts(piles, solutions), rest: solver.rest.finish(), tally };
  },
);

/** A deep contig that gave no strand, for the diagnosis. */
export interface Shape {
  pieces: number;
  columns: number;
  noise: number;
  /** The first column that no piece has a base for, if there is one. */
  gap?: number;
  /** Its support. */
  depth: Int16Array;
}

export interface Assembled extends Solved {
  /** The vote of each pile of the rest. */
  drafts: SequenceBatch;
  /** What is left of the pieces that are in no contig, each as a pile of its own. */
  strays: Piles;
  shapes: Shape[];
}

/** Parts each pile into contigs, and tries the vote of each against the check. */
export const assemblePiles = job('assemblePiles', ({ piles, layouts }: PileJob): Assembled => {
  const solver = new PileSolver(piles, layouts);
  const { rest: strays } = solver;
  const rest = new PileBuilder(piles);
  const [solutions, drafts, shapes]: [Solution[], Uint8Array[], Shape[]] = [[], [], []];
  const stray = (index: number, start?: number, end?: number): void => {
    strays.add(index, start, end);
    strays.close();
  };

  function keep({ members, bases, noise, support }: Contig): void {
    for (const { index, start, end } of members) {
      const length = lengthOf(piles, index);
      const isOff = (part: number): boolean => members.length >= LEAST_JURY && part >= LEAST_REMAINDER;
      if (isOff(start)) stray(index, 0, start);
      if (isOff(length - end)) stray(index, end, length);
      rest.add(index, isOff(start) ? start : 0, isOff(length - end) ? end : length);
    }
    if (rest.close()) drafts.push(bases);
    const gap = bases.includes(UNKNOWN_BASE) ? bases.indexOf(UNKNOWN_BASE) : undefined;
    if (members.length >= DEEP_PILE)
      shapes.push({ pieces: members.length, columns: bases.length, noise, gap, depth: support });
  }

  for (let pile = 0; pile < clusterCountOf(piles); pile++) {
    const [surplus, end] = solver.surplusOf(pile);
    const unlaid = new Set(range(piles.firsts[pile], surplus));
    const solvedBefore = solutions.length;
    for (const contig of solver.contigsOf(pile)) {
      for (const { index } of contig.members) unlaid.delete(index);
      // A lone piece seldom passes, and has a pass of its own.
      const solution =
        contig.members.length > 1 || end - piles.firsts[pile] === 1 ? solver.check(contig) : undefined;
      if (solution) solutions.push(solution);
      else keep(contig);
    }
    for (const index of unlaid) stray(index);
    // If the best pieces gave a strand, the others are placed on it later.
    if (solutions.length === solvedBefore && rest.addPile(surplus, end))
      drafts.push(sequenceAt(piles, surplus));
  }
  return {
    facts: pileFacts(piles, solutions),
    rest: rest.finish(),
    drafts: batchOf(drafts),
    strays: strays.finish(),
    shapes,
  };
});
