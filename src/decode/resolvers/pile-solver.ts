// Finds the strand in a pile: with the list decoder, or by trying its vote against the check.
import { range } from '../../core/ranges.js';
import { reverseComplement } from '../../core/sequences.js';
import { type Contig, likeliestWindow, MOST_ASSEMBLED, sharedAssembler } from '../../reads/assembler.js';
import { gatherReads } from '../../reads/clusters.js';
import type { Effort } from '../../reads/efforts.js';
import type { ErrorTally } from '../../reads/error-tally.js';
import { sharedListDecoder } from '../../reads/list-decoder.js';
import { lengthOf, PileBuilder, type Piles, SHORTEST_PIECE } from '../../reads/piles.js';
import { codeFor } from '../../strand/code-cache.js';
import { type Draft, findStrand, type FoundStrand } from '../../strand/finder.js';
import { type Layout, LONGEST_OLIGO } from '../../strand/layout.js';
import { LEAST_REMAINDER, MOST_UNKNOWN, WHOLE_SLACK } from '../tuning.js';
import type { Solution } from './facts.js';

/** The best pieces of a pile, which say whether it is of whole reads, and from which errors are learnt. */
const LEADING_PIECES = 12;
/** A window that takes no more than this off the usual piece is the piece. */
const LEAST_CLIP = 3;
/** The list decoder can supply this many bases that no piece has. */
const MOST_LACKING = 6;

type Match = Pick<Solution, 'layout' | 'strand' | 'packet' | 'isReversed'>;

export const asDraft = (bases: Uint8Array): Draft => ({ bases, leads: new Uint8Array(bases.length).fill(8) });

/** Searches the lattice that has been prepared, both ways round. */
export function searchLattice(layout: Layout, effort: Effort): Match | undefined {
  const decoder = sharedListDecoder();
  for (const isReversed of [false, true]) {
    const found = decoder.search(codeFor({ layout }), effort);
    decoder.turn();
    if (found) return { layout, strand: found.strand, packet: found.packet, isReversed };
  }
  return undefined;
}

export class PileSolver {
  /** What no strand explains. */
  readonly rest: PileBuilder;
  private decoderHas?: Piles;
  private isAssembling = false;

  /** `tally` takes the errors of the pieces that give strands. */
  constructor(
    readonly piles: Piles,
    private readonly layouts: Layout[],
    private readonly tally?: ErrorTally,
  ) {
    this.rest = new PileBuilder(piles);
  }

  contigsOf(pile: number): Generator<Contig> {
    const { piles, layouts } = this;
    if (!this.isAssembling) sharedAssembler().usePieces(piles);
    this.isAssembling = true;
    // Two periods of a concatemer hold a whole strand.
    const longest =
      layouts.length > 0 ? 2 * Math.max(...layouts.map(({ length }) => length)) + 100 : LONGEST_OLIGO;
    return sharedAssembler().contigsOf(piles.firsts[pile], piles.firsts[pile + 1], longest);
  }

  /** Builds the lattice of a pile, as it stands, for a strand of about `length`. */
  prepare(pile: number, length: number, effort: Effort): { length: number; isMixed: boolean } {
    const { firsts } = this.piles;
    this.giveDecoder(this.piles);
    return sharedListDecoder().prepare(firsts[pile], firsts[pile + 1], length, 3, effort);
  }

  /** Takes its pieces for whole strands, if they are about that long. */
  decodeWhole(pile: number, effort: Effort): Solution | undefined {
    for (const layout of this.layouts.filter((layout) => this.isWhole(pile, layout))) {
      const { isMixed } = this.prepare(pile, layout.length, effort);
      const match = searchLattice(layout, effort);
      if (!match) continue;
      const facing = match.isReversed ? reverseComplement(match.strand) : match.strand;
      const all = range(this.piles.firsts[pile], this.piles.firsts[pile + 1]);
      const pieces: number[] = [];
      for (const piece of all) {
        if (isMixed && !sharedListDecoder().isReadOf(piece, facing)) this.rest.add(piece);
        else pieces.push(piece);
      }
      this.rest.close();
      this.learnFrom(this.piles, pieces, match);
      return { ...match, pieces: pieces.length > 0 ? pieces : all };
    }
    return undefined;
  }

  /** Lays its pieces by offset, and list-decodes the part of each contig where a strand most likely lies. */
  decodeLaid(pile: number, effort: Effort): Solution | undefined {
    if (this.piles.firsts[pile + 1] - this.piles.firsts[pile] < 2) return undefined;
    for (const contig of this.contigsOf(pile)) {
      if (contig.members.length < 2) continue;
      for (const layout of this.layouts.filter(
        ({ length }) => contig.bases.length >= length - MOST_LACKING,
      )) {
        const [from, to] = likeliestWindow(contig, layout.length);
        const clips = contig.members.map(
          (member) =>
            lengthOf(this.piles, member.index) - contig.placeOf(member, to) + contig.placeOf(member, from),
        );
        if (this.isWhole(pile, layout) && clips.sort((a, b) => a - b)[clips.length >> 1] <= LEAST_CLIP)
          continue;
        const clipped = this.prepareWindow(contig, from, to, layout.length, effort);
        const match = searchLattice(layout, effort);
        if (match) this.learnFrom(clipped, range(0, clipped.tags.length), match);
        else if (contig.bases.length > to - from)
          this.prepareWindow(contig, 0, contig.bases.length, contig.bases.length, effort);
        // The lattice's best word has fewer errors than the vote, and the check may find the strand's place in it.
        const found = match
          ? { ...match, start: from }
          : findStrand(asDraft(sharedListDecoder().likeliest()), layout, 0);
        if (!found) continue;
        const members = new Set(contig.members.map(({ index }) => index));
        for (const piece of range(this.piles.firsts[pile], this.piles.firsts[pile + 1]))
          if (!members.has(piece)) this.rest.add(piece);
        this.rest.close();
        return this.settle(contig, found);
      }
    }
    return undefined;
  }

  /** Builds the lattice of some columns of a contig, and gives the pieces as they were cut for it. */
  prepareWindow(contig: Contig, from: number, to: number, length: number, effort: Effort): Piles {
    const builder = new PileBuilder(this.piles);
    for (const member of contig.members) {
      // What does not agree with the draft is left out, unless it is only the end of a noisy read.
      const start = Math.max(contig.placeOf(member, from), member.start > SHORTEST_PIECE ? member.start : 0);
      const isCut = lengthOf(this.piles, member.index) - member.end > SHORTEST_PIECE;
      const end = Math.min(contig.placeOf(member, to), isCut ? member.end : Infinity);
      if (end - start >= SHORTEST_PIECE) builder.add(member.index, start, end);
    }
    if (!builder.close()) builder.addPile(contig.members[0].index, contig.members[0].index + 1);
    const clipped = builder.finish();
    this.giveDecoder(clipped);
    const draft = contig.bases.subarray(from, to).map((base) => base & 3);
    sharedListDecoder().prepare(0, clipped.tags.length, length, 3, effort, draft);
    return clipped;
  }

  /** Tries a contig's vote against the check, which fills the columns that are in doubt. */
  check(contig: Contig): Solution | undefined {
    for (const layout of contig.members.length > 0 ? this.layouts : []) {
      const found = findStrand(contig, layout, MOST_UNKNOWN);
      if (found) return this.settle(contig, { ...found, layout });
    }
    return undefined;
  }

  /** The pieces of a pile that were too many to assemble. */
  surplusOf(pile: number): [first: number, end: number] {
    const end = this.piles.firsts[pile + 1];
    return [Math.min(end, this.piles.firsts[pile] + MOST_ASSEMBLED), end];
  }

  /** The parts of a contig's pieces that lie off its strand go back, each as a piece of its own. */
  private settle(contig: Contig, found: Match & Pick<FoundStrand, 'start'>): Solution {
    const { layout, strand, packet, isReversed, start } = found;
    const solution = {
      layout,
      strand,
      packet,
      isReversed,
      pieces: [] as number[],
      unfinished: new Set<number>(),
    };
    for (const member of contig.members) {
      const length = lengthOf(this.piles, member.index);
      let from = Math.max(member.start, contig.placeOf(member, start));
      let to = Math.min(member.end, contig.placeOf(member, start + layout.length));
      // A piece that only touches the strand may do so by chance, and goes back whole.
      if (to - from >= Math.min(LEAST_REMAINDER, length / 2)) solution.pieces.push(member.index);
      else from = to = 0;
      for (const part of [
        [0, from],
        [to, length],
      ].filter(([a, b]) => b - a >= LEAST_REMAINDER)) {
        this.rest.add(member.index, part[0], part[1]);
        this.rest.close();
        solution.unfinished.add(member.index);
      }
    }
    if (solution.pieces.length === 0) solution.pieces.push(contig.members[0].index);
    return solution;
  }

  private isWhole(pile: number, { length }: Layout): boolean {
    const { firsts } = this.piles;
    const leading = range(firsts[pile], Math.min(firsts[pile + 1], firsts[pile] + LEADING_PIECES));
    const whole = leading.filter(
      (piece) => Math.abs(lengthOf(this.piles, piece) - length) <= WHOLE_SLACK * length,
    );
    return 2 * whole.length >= leading.length;
  }

  private giveDecoder(piles: Piles): void {
    if (this.decoderHas !== piles) sharedListDecoder().useReads(piles);
    this.decoderHas = piles;
  }

  private learnFrom(piles: Piles, pieces: number[], { strand, isReversed }: Match): void {
    if (!this.tally) return;
    const chosen = pieces.slice(0, LEADING_PIECES);
    const facing = gatherReads(
      piles,
      chosen,
      chosen.map(() => Number(isReversed)),
    );
    chosen.forEach((_, i) => sharedListDecoder().tally(this.tally!, facing, i, strand));
  }
}
