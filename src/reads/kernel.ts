import { Kernel } from '../core/kernel.js';

interface ReadsCalls {
  modelOf(turned: number): number;
  takeReads(
    bases: number,
    qualities: number,
    offsets: number,
    turned: number,
    first: number,
    end: number,
    wantedBases: number,
  ): number;
  draftFromReads(length: number, rounds: number): number;
  draftFrom(bases: number, length: number, rounds: number): number;
  draftFromLattice(): number;
  buildLattice(
    width: number,
    margin: number,
    trustedLead: number,
    weighedReads: number,
    slack: number,
    maxRun: number,
  ): number;
  turnLattice(): void;
  writeBest(to: number): number;
  windowsBeforeTail(tailLength: number): number;
  listTails(
    length: number,
    tailLength: number,
    depth: number,
    most: number,
    tails: number,
    headLengths: number,
  ): number;
  findMatches(
    windows: number,
    length: number,
    target: bigint,
    share: number,
    depth: number,
    most: number,
    leastChance: number,
  ): number;
  keysAddress(): number;
  pathsWalked(): number;
  writeMatches(count: number, words: number, stride: number): void;
  isReadOf(read: number, length: number, strand: number, strandLength: number): number;
  listSteps(
    read: number,
    length: number,
    strand: number,
    strandLength: number,
    steps: number,
    end: number,
  ): number;
  scanFlanks(table: number, read: number, length: number, depth: number, found: number): number;
  siftFlanks(
    masks: number,
    flanks: number,
    size: number,
    steps: number,
    stepCount: number,
    isAtEnd: number,
    found: number,
  ): number;
}

export type ReadsKernel = Kernel<ReadsCalls>;

export const newReadsKernel = (): ReadsKernel => new Kernel<ReadsCalls>('reads');

let shared: ReadsKernel | undefined;

/** Each instance reserves address space, so trimming and list decoding share one in each thread. */
export function sharedReadsKernel(): ReadsKernel {
  return (shared ??= newReadsKernel());
}
