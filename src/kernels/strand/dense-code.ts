// The dense code: a run-limited body, and a tail that spells a tabulation hash of it.
import { GOLDEN, mix } from '../hash';
import { Automaton } from './automaton';
import { Code } from './code';
import { findOne, findTwo } from './mender';

export class DenseCode extends Code {
  constructor(length: i32, burst: i32, packetBytes: i32, bodyLength: i32) {
    super(length, burst, packetBytes, new Automaton(1, 0), bodyLength);
    const seed = (u64(length) << 32) | (u64(burst) << 16);
    for (let i = 0; i < 4 * length; i++) {
      const hashed = mix((seed + u64(i)) * GOLDEN) >> (64 - 2 * (length - bodyLength));
      const spelt = u64(i & 3) << (2 * (length - 1 - (i >> 2)));
      store<u64>(this.keys + i * 8, i < 4 * bodyLength ? hashed : spelt);
    }
  }

  writeTails(strands: usize, stride: i32, count: i32): void {
    for (let strand = strands; count > 0; count--, strand += stride) {
      let check = this.sumOf(strand, this.body.length);
      for (let i = this.length - 1; i >= this.body.length; i--, check >>= 2) store<u8>(strand + i, check & 3);
    }
  }

  looksForward(_read: usize, _lost: i32): bool {
    return true;
  }

  decode(read: usize, length: i32): void {
    if (length == this.length && this.sumOf(read, length) == 0) this.offer(read);
  }

  mend(read: usize, length: i32, errors: i32, step: i32): void {
    if (step > 0) return;
    if (errors == 1) findOne(this, read, length, length);
    else findTwo(this, read, length, length);
  }

  consider(word: usize): void {
    this.offer(word);
  }

  expectTail(_end: usize): bool {
    return true;
  }

  private sumOf(word: usize, length: i32): u64 {
    let sum: u64 = 0;
    for (let keys = this.keys, end = word + length; word < end; word++, keys += 32) {
      sum ^= load<u64>(keys + i32(load<u8>(word)) * 8);
    }
    return sum;
  }
}
