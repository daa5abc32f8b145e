// Check-guided list decoding: a cluster's reads give a lattice of likely words, and the strand's own check
// picks the right one from billions of them.
import { qualitiesAt, sequenceAt } from '../core/sequences.js';
import type { TrimmedReads } from './clusters.js';
import type { Effort } from './efforts.js';
import type { ErrorModel } from './error-model.js';
import { countErrors, type ErrorTally } from './error-tally.js';
import { newReadsKernel, type ReadsKernel, sharedReadsKernel } from './kernel.js';
import type { StrandCheck } from './strand-check.js';

/** The kernel's limit on reads and drafts. */
export const LONGEST_READ = 3000;

const MOST_TAILS = 1 << 13;
/** A tail has only some 20 bits of check, so a long list holds a few sound ones that are wrong. */
const MOST_SOUND_TAILS = 4;
/** A match may be this many bits likelier than luck, and no less. That bounds the chance of a wrong strand. */
const SAFETY_BITS = 6;
/** A search tries no further tail or split after so many paths. */
const MOST_WALKED = 1e6;
const NO_RUN_LIMIT = 31;

/** No call takes much over a tenth of a second, at any effort: the beam narrows, and a search stops, to see to it. */
export class ListDecoder {
  private reads!: TrimmedReads;
  private addresses!: [bases: number, qualities: number, offsets: number, turned: number];
  private keyed?: object;

  constructor(private readonly kernel: ReadsKernel = newReadsKernel()) {}

  useModel(model: ErrorModel): void {
    this.kernel.bytes.set(
      new Uint8Array(model.buffer, model.byteOffset, model.byteLength),
      this.kernel.call.modelOf(0),
    );
  }

  useReads(reads: TrimmedReads): void {
    const { kernel } = this;
    this.reads = reads;
    const qualities = reads.qualities ? kernel.put('qualities', reads.qualities) : 0;
    this.addresses = [
      kernel.put('bases', reads.bases),
      qualities,
      kernel.put('offsets', reads.offsets),
      kernel.put('turned', reads.turned),
    ];
  }

  /**
   * Builds the lattice of reads `first` up to `end`, for a strand of about `length`. Returns the length of its
   * likeliest word, and whether some of the reads proved to be of another strand. The vote starts from `draft`
   * if there is one, and reads may then be pieces of it.
   */
  prepare(
    first: number,
    end: number,
    length: number,
    maxRun: number,
    effort: Effort,
    draft?: Uint8Array,
  ): { length: number; isMixed: boolean } {
    const { call } = this.kernel;
    const count = call.takeReads(...this.addresses, first, end, (effort.reads - 0.5) * length);
    let related = draft
      ? call.draftFrom(this.kernel.put('strand', draft), draft.length, effort.votes - 1)
      : call.draftFromReads(length, effort.votes);

    const runLimit = Math.min(maxRun, NO_RUN_LIMIT);
    for (let round = 0; round < effort.redrafts && related > 2; round++) {
      call.buildLattice(4, 12, effort.trustedLead, effort.weighedReads, 1, runLimit);
      related = call.draftFromLattice();
    }
    return {
      length: call.buildLattice(
        effort.beam,
        effort.margin,
        effort.trustedLead,
        effort.weighedReads,
        effort.slack,
        runLimit,
      ),
      isMixed: related < count,
    };
  }

  /** The lattice's likeliest word, with no check. */
  likeliest(): Uint8Array {
    const address = this.kernel.area('words', 4 * LONGEST_READ);
    return this.kernel.take(address, this.kernel.call.writeBest(address));
  }

  /** Makes it the lattice of the other strand. */
  turn(): void {
    this.kernel.call.turnLattice();
  }

  /** Searches the lattice for a strand. */
  search<Found extends { strand: Uint8Array }>(check: StrandCheck<Found>, effort: Effort): Found | undefined {
    const { kernel } = this;
    if (this.keyed !== check) kernel.bytes.set(check.keys(), kernel.call.keysAddress());
    this.keyed = check;
    let walked = 0;
    const windows = kernel.call.windowsBeforeTail(check.tailLength);
    const leastChance = 2 ** (SAFETY_BITS - check.checkBits);
    for (const { target, headLength } of this.soundTails(check, effort)) {
      for (const split of effort.splits) {
        if (walked > MOST_WALKED) return undefined;
        const count = kernel.call.findMatches(
          windows,
          headLength,
          target,
          split,
          effort.depth,
          effort.paths,
          leastChance,
        );
        walked += kernel.call.pathsWalked();
        if (count === 0) continue;
        const words = kernel.area('words', count * check.length);
        kernel.call.writeMatches(count, words, check.length);
        const found = check.accept(kernel.bytes.subarray(words, words + count * check.length));
        if (found) return found;
      }
    }
    return undefined;
  }

  isReadOf(read: number, strand: Uint8Array): boolean {
    const { offsets } = this.reads;
    const [at, length] = [this.addresses[0] + offsets[read], offsets[read + 1] - offsets[read]];
    return this.kernel.call.isReadOf(at, length, this.kernel.put('strand', strand), strand.length) !== 0;
  }

  /** Adds the errors of one read, which faces the same way as its strand, to a tally. */
  tally(tally: ErrorTally, reads: TrimmedReads, index: number, strand: Uint8Array): void {
    const { kernel } = this;
    const read = sequenceAt(reads, index);
    // The kernel traces backwards and moves gaps left, so reversed strings give both the wanted way round.
    const [readAt, strandAt] = [
      kernel.put('read', read.toReversed()),
      kernel.put('strand', strand.toReversed()),
    ];
    const end = kernel.area('steps', 4 + read.length + strand.length);
    const count = kernel.call.listSteps(readAt, read.length, strandAt, strand.length, end + 4, end);
    const start = strand.length - new Int32Array(kernel.bytes.buffer, end, 1)[0];
    const steps = kernel.bytes.subarray(end + 4, end + 4 + count);
    countErrors(tally, {
      strand,
      read,
      qualities: qualitiesAt(reads, index),
      turned: reads.turned[index],
      start,
      steps,
    });
  }

  /** Each time, the check is left expecting that tail. `headLength` is that of the windows before the tail. */
  private *soundTails(
    check: StrandCheck<{ strand: Uint8Array }>,
    effort: Effort,
  ): Generator<{ target: bigint; headLength: number }> {
    const { kernel } = this;
    const { length, tailLength } = check;
    if (tailLength === 0) {
      yield { target: check.expectTail(new Uint8Array(0), 1)!.target, headLength: length };
      return;
    }
    const most = Math.min(MOST_TAILS, effort.paths);
    const [tails, heads] = [kernel.area('tails', most * tailLength), kernel.area('heads', 4 * most)];
    const count = kernel.call.listTails(length, tailLength, effort.depth, most, tails, heads);
    const tried = new Set<string>();
    for (let next = 0; next < count && tried.size < MOST_SOUND_TAILS; next++) {
      const sound = check.expectTail(
        kernel.bytes.subarray(tails + next * tailLength, tails + count * tailLength),
        count - next,
      );
      if (!sound) return;
      next += sound.index;
      const headLength = new Int32Array(kernel.bytes.buffer, heads, count)[next];
      if (tried.has(`${sound.target} ${headLength}`)) continue;
      tried.add(`${sound.target} ${headLength}`);
      yield { target: sound.target, headLength };
    }
  }
}

let shared: ListDecoder | undefined;

/** One decoder is enough for a thread, as long as each use sets its reads and runs to its end. */
export function sharedListDecoder(): ListDecoder {
  return (shared ??= new ListDecoder(sharedReadsKernel()));
}
