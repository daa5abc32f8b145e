import { Kernel } from '../core/kernel.js';
import type { SequenceBatch } from '../core/sequences.js';

interface ContigCalls {
  takePile(bases: number, offsets: number, first: number, count: number): void;
  nextContig(longest: number): number;
  draftAddress(): number;
  leadsAddress(): number;
  supportAddress(): number;
  noiseOfContig(): number;
  memberAddress(k: number): number;
  placeOf(k: number, column: number): number;
}

/** The kernel's limit on the pieces of a pile. */
export const MOST_ASSEMBLED = 128;

/** A piece in a contig. Its bases `start` up to `end` agree with the draft. */
export interface Member {
  index: number;
  start: number;
  end: number;
}

/** Pieces that overlap, and their vote. */
export interface Contig {
  bases: Uint8Array;
  /** By how much each base leads in its column, in rough bits. */
  leads: Uint8Array;
  /** For each column, the pieces that agree with the draft there, less those that have stopped agreeing. */
  support: Int16Array;
  /** The share of its pieces' bases that differ from it. */
  noise: number;
  members: Member[];
  /** Where in a member a column stands. It answers only until the next contig is asked for. */
  placeOf(member: Member, column: number): number;
}

export class Assembler {
  private readonly kernel = new Kernel<ContigCalls>('pile');
  private addresses!: [bases: number, offsets: number];

  usePieces({ bases, offsets }: SequenceBatch): void {
    this.addresses = [this.kernel.put('bases', bases), this.kernel.put('offsets', offsets)];
  }

  /** The contigs of up to MOST_ASSEMBLED pieces that face one way. None grows past `longest`. */
  *contigsOf(first: number, end: number, longest: number): Generator<Contig> {
    const { kernel } = this;
    const { call } = kernel;
    const count = Math.min(MOST_ASSEMBLED, end - first);
    call.takePile(...this.addresses, first, count);
    for (let length = call.nextContig(longest); length > 0; length = call.nextContig(longest)) {
      const words = new Int32Array(kernel.bytes.buffer);
      const members = [];
      for (let k = 0; k < count; k++) {
        const at = call.memberAddress(k) >>> 2;
        if (at > 0) members.push({ index: first + k, start: words[at], end: words[at + 1] });
      }
      const [bases, leads, support] = [call.draftAddress(), call.leadsAddress(), call.supportAddress()];
      yield {
        bases: kernel.bytes.slice(bases, bases + length),
        leads: kernel.bytes.slice(leads, leads + length),
        support: new Int16Array(kernel.bytes.slice(support, support + 2 * length).buffer),
        noise: call.noiseOfContig(),
        members,
        placeOf: ({ index }, column) => call.placeOf(index - first, column),
      };
    }
  }
}

let shared: Assembler | undefined;

/** One is enough for a thread, as long as each use sets its pieces and runs to its end. */
export function sharedAssembler(): Assembler {
  return (shared ??= new Assembler());
}

/** How far indels may put the ends of a strand from those of the best window of its length. */
const END_DRIFT = 6;

/** The columns where a strand of this length most likely lies: those with most support, out to where it drops. */
export function likeliestWindow({ support }: Contig, length: number): [from: number, to: number] {
  const columns = support.length;
  const at = (column: number): number => support[column] ?? 0;
  let start = 0;
  for (let from = 1, gain = 0, most = 0; from + length <= columns; from++) {
    gain += support[from + length - 1] - support[from - 1];
    if (gain > most) [start, most] = [from, gain];
  }
  const edgeNear = (guess: number, inwards: 1 | -1): number => {
    let [best, steepest] = [guess, -Infinity];
    for (let edge = Math.max(0, guess - END_DRIFT); edge <= Math.min(columns, guess + END_DRIFT); edge++) {
      const rise =
        inwards * (at(edge) + at(edge + 1) - at(edge - 1) - at(edge - 2)) - Math.abs(edge - guess) / 4;
      if (rise > steepest) [best, steepest] = [edge, rise];
    }
    return best;
  };
  return [edgeNear(start, 1), edgeNear(Math.min(columns, start + length), -1)];
}
