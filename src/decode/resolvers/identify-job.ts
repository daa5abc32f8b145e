// Finds the code of a pile by trying the likely ones.
import { range } from '../../core/ranges.js';
import type { Contig } from '../../reads/assembler.js';
import { clusterCountOf, clusterSizeOf } from '../../reads/clusters.js';
import { EFFORTS } from '../../reads/efforts.js';
import type { ErrorModel } from '../../reads/error-model.js';
import { emptyTally, type ErrorTally } from '../../reads/error-tally.js';
import { sharedListDecoder } from '../../reads/list-decoder.js';
import { lengthOf, primersOf } from '../../reads/piles.js';
import { findAnyStrand, plannedLayouts } from '../../strand/finder.js';
import type { Layout } from '../../strand/layout.js';
import { job } from '../../threads/job.js';
import { MOST_UNKNOWN } from '../tuning.js';
import type { PileJob } from './pile-jobs.js';
import { asDraft, PileSolver, searchLattice } from './pile-solver.js';

/** The likeliest word of a pile is seldom further than this from its strand's length. */
const LENGTH_SLACK = 4;
/** The best pieces are in the first contigs. */
const CONTIGS_TRIED = 2;

export interface Identity {
  layout: Layout;
  packet: Uint8Array;
  /** As in a piece's tag, and whether they are the wrong way round for it. */
  primers: number;
  isReversed: boolean;
}

interface IdentifyJob extends PileJob {
  model: ErrorModel;
  isHard: boolean;
}

type Sighting = Pick<Identity, 'layout' | 'packet' | 'isReversed'>;

/** `layouts` are tried first. */
export const identifyPiles = job(
  'identifyPiles',
  ({ piles, layouts, model, isHard }: IdentifyJob): { identities: Identity[]; tally: ErrorTally } => {
    const tally = emptyTally();
    const solver = new PileSolver(piles, layouts, tally);
    const decoder = sharedListDecoder();
    const effort = isHard ? { ...EFFORTS[2], paths: EFFORTS[1].paths } : EFFORTS[1];
    decoder.useModel(model);

    const inBestWord = (): Sighting | undefined => findAnyStrand(asDraft(decoder.likeliest()), {}, 0);
    function inContig(contig: Contig): Sighting | undefined {
      const found =
        solver.check(contig) ?? findAnyStrand(contig, {}, contig.members.length > 1 ? MOST_UNKNOWN : 0);
      if (found || contig.members.length < 3) return found;
      solver.prepareWindow(contig, 0, contig.bases.length, contig.bases.length, effort);
      return inBestWord();
    }
    function inContigs(pile: number): Sighting | undefined {
      let tried = 0;
      for (const contig of solver.contigsOf(pile)) {
        const found = inContig(contig);
        if (found || ++tried === CONTIGS_TRIED) return found;
      }
      return undefined;
    }
    function inLattice(pile: number): Sighting | undefined {
      const lengths = range(piles.firsts[pile], piles.firsts[pile + 1]).map((piece) =>
        lengthOf(piles, piece),
      );
      const { length } = solver.prepare(pile, lengths.sort((a, b) => a - b)[lengths.length >> 1], effort);
      let found = inBestWord();
      for (const layout of plannedLayouts(length - LENGTH_SLACK, length + LENGTH_SLACK))
        found ??= searchLattice(layout, effort);
      return found;
    }

    const identities = range(0, clusterCountOf(piles)).flatMap((pile): Identity[] => {
      const isWorthLattice = isHard || clusterSizeOf(piles, pile) > 1;
      const found =
        (isWorthLattice ? solver.decodeWhole(pile, effort) : undefined) ??
        inContigs(pile) ??
        (isWorthLattice ? inLattice(pile) : undefined);
      if (!found) return [];
      const { layout, packet, isReversed } = found;
      return [{ layout, packet, isReversed, primers: primersOf(piles.tags[piles.firsts[pile]]) }];
    });
    return { identities, tally };
  },
);
