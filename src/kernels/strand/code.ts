import { areEqual, copy } from '../bases';
import { allocate } from '../memory';
import { Coder } from './coder';
import { Filler } from './find/filler';
import { allocateTable } from './tables';
import { unwhiten } from './whitening';

/** No oligo, and no read that is worth trying alone, is longer. */
export const ROOM: i32 = 2048 + 64;

/** The first strand that was offered to a code, and its packet. */
export const answer = allocate(ROOM);
export const packet = allocate(ROOM);
const bits = allocate(ROOM);

/** What the burst code and the dense code share: a body that holds the packet, then a tail that checks it. */
export abstract class Code {
  /** The different strands offered since this was last set to 0. */
  answers: i32 = 0;
  target: u64 = 0;
  /** Whether `decode` puts lost bursts back, with no search. */
  undoesBursts: bool = false;
  private builtBody: Coder | null = null;
  private builtKeys: usize = 0;
  private builtFiller: Filler | null = null;

  constructor(
    readonly length: i32,
    readonly burst: i32,
    readonly packetBytes: i32,
    readonly bodyLength: i32,
  ) {}

  /** Its tables are large, so a code that is only being tried has none until a word passes its check. */
  get body(): Coder {
    if (!this.builtBody) this.builtBody = this.buildBody();
    return changetype<Coder>(this.builtBody);
  }

  get saltBits(): i32 {
    return this.body.bits - 8 * this.packetBytes;
  }

  /** 64 bits for each position and base. Over a strand they add up, by XOR, to a known target. */
  get keys(): usize {
    if (!this.builtKeys) this.writeKeys((this.builtKeys = allocateTable((this.length + 8) * 32)));
    return this.builtKeys;
  }

  get filler(): Filler {
    if (!this.builtFiller) this.builtFiller = this.buildFiller();
    return changetype<Filler>(this.builtFiller);
  }

  protected abstract buildBody(): Coder;
  protected abstract writeKeys(keys: usize): void;
  protected abstract buildFiller(): Filler;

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

  /** The sum of the keys of a word's first bases. */
  sumOf(word: usize, length: i32): u64 {
    let sum: u64 = 0;
    for (let keys = this.keys, end = word + length; word < end; word++, keys += 32) {
      sum ^= load<u64>(keys + i32(load<u8>(word)) * 8);
    }
    return sum;
  }

  /** Counts a strand as an answer if its body is one that the encoder can write. */
  offer(strand: usize): void {
    if (this.answers > 0 && areEqual(strand, answer, this.bodyLength)) return;
    if (!this.body.rank(strand, bits) || this.answers++ > 0) return;
    copy(answer, strand, this.length);
    unwhiten(packet, bits, this.packetBytes, this.saltBits);
  }
}

/** From a list of the addresses of codes. */
export function codeAt(codes: usize, index: i32): Code {
  return changetype<Code>(load<usize>(codes + index * 4));
}
