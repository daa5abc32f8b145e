import type { StrandKernel } from './kernel.js';

export type CodeName = 'burst' | 'dense';

export interface CodeSpec {
  code: CodeName;
  /** Of the strand, without primers. */
  length: number;
  burst: number;
}

export interface CommonLayout extends CodeSpec {
  bodyLength: number;
  /** The body holds a packet and, in what is left, salt. */
  packetBytes: number;
  saltBits: number;
}

/** The parts of a tail that some code has. */
export type TailPart = 'eta' | 'runs' | 'fold' | 'phi' | 'sketchPadding' | 'markers' | 'check';

/** All that differs between strand codes outside the kernel. */
export interface CodeKind<Layout extends CommonLayout> {
  /** Where the bases go in a strand of exactly this length. This is part of the format. */
  layOut(length: number, burst: number): Layout | undefined;
  /** Makes the code in the kernel, and returns its address. */
  create(calls: StrandKernel['call'], layout: Layout): number;
  /** A wrong word passes with a chance of 2 to the minus this. */
  checkBits(layout: Layout): number;
  /** The bases at a strand's end from which the target of its keys is read; 0 if that is always the same. */
  targetLength(layout: Layout): number;
  /** In bases. */
  tailParts(layout: Layout): Partial<Record<TailPart, number>>;
}

/** Shares a body's bits out: a packet of whole 16-bit symbols, and at least `leastSalt` bits of salt. */
export function shareOut(bits: number, leastSalt: number): { packetBytes: number; saltBits: number } {
  const packetBytes = 2 * Math.floor((bits - leastSalt) / 16);
  return { packetBytes, saltBits: bits - 8 * packetBytes };
}
