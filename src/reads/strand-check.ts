/** All that the list decoder knows about a strand code. */
export interface StrandCheck<Found extends { strand: Uint8Array }> {
  readonly length: number;
  /** The longest run of one base that a strand can have. */
  readonly maxRun: number;
  /** A wrong word passes with a chance of 2 to the minus this. */
  readonly checkBits: number;
  /** The bases at a strand's end from which its target is read; 0 if the target is always the same. */
  readonly tailLength: number;

  /** 8 bytes for each position and base. Over a strand they add up, by XOR, to its target. */
  keys(): Uint8Array;

  /** The first of `count` tails that is sound, and its target. `accept` then expects that tail. */
  expectTail(tails: Uint8Array, count: number): { index: number; target: bigint } | undefined;

  /** Takes the first of some words, all on target, that is a strand. Their tails are not filled in. */
  accept(words: Uint8Array): Found | undefined;
}
