import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { Automaton } from './automaton';
import { Coder } from './coder';
import { unwhiten } from './whitening';

/** No oligo, and no read that is worth trying alone, is longer. */
export const ROOM: i32 = 2048 + 64;

/** What the burst code and the dense code share: a body that holds the packet, then a tail that checks it. */
export abstract class Code {
  readonly body: Coder;
  readonly saltBits: i32;
  /** 64 bits for each position and base. Over a strand they add up, by XOR, to a known target. */
  readonly keys: usize;

  /** The different strands offered since this was last set to 0, and the first of them. */
  answers: i32 = 0;
  readonly answer: usize = allocate(ROOM);
  readonly packet: usize = allocate(ROOM);
  private readonly bits: usize = allocate(ROOM);

  constructor(
    readonly length: i32,
    readonly burst: i32,
    readonly packetBytes: i32,
    automaton: Automaton,
    bodyLength: i32,
  ) {
    const body = new Coder(automaton, bodyLength);
    this.body = body;
    this.saltBits = body.bits - 8 * packetBytes;
    this.keys = allocate((length + 8) * 32);
  }

  /** Completes up to LANES strands whose bodies are written. */
  abstract writeTails(strands: usize, stride: i32, count: i32): void;

  /** A quick guess at whether a read that lost these bases faces forwards. */
  abstract looksForward(read: usize, lost: i32): bool;

  /** Offers the strand of a clean read, or of one with just the errors that the code is sure to mend. */
  abstract decode(read: usize, length: i32): void;

  /** Offers the strands that are `errors` errors of any kind away, at one step of a search from step 0. */
  abstract mend(read: usize, length: i32, errors: i32, step: i32): void;

  /** Judges a word that has the right sum of keys, and offers its strand if it passes. */
  abstract consider(word: usize): void;

  /** Whether the strand ending at `end` has a sound tail. If so, it sets the target and what `consider` expects. */
  abstract expectTail(end: usize): bool;

  target: u64 = 0;

  /** Counts a strand as an answer if its body is one that the encoder can write. */
  offer(strand: usize): void {
    if (this.answers > 0 && areEqual(strand, this.answer, this.body.length)) return;
    if (!this.body.rank(strand, this.bits) || this.answers++ > 0) return;
    copy(this.answer, strand, this.length);
    unwhiten(this.packet, this.bits, this.packetBytes, this.saltBits);
  }
}
