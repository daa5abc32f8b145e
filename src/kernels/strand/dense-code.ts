// The dense code: a run-limited body, and a tail that spells a tabulation hash of it.
import { GOLDEN, mix } from '../hash';
import { Code } from './code';
import { Coder, coderOf } from './coder';
import { DenseFiller } from './find/dense-filler';
import { Filler } from './find/filler';
import { findOne, findTwo } from './mender';

export class DenseCode extends Code {
  protected buildBody(): Coder {
    return coderOf(this.bodyLength, 1, 0);
  }

  protected writeKeys(keys: usize): void {
    const length = this.length;
    const bodyLength = this.bodyLength;
    const seed = (u64(length) << 32) | (u64(this.burst) << 16);
    for (let i = 0; i < 4 * length; i++) {
      const hashed = mix((seed + u64(i)) * GOLDEN) >> (64 - 2 * (length - bodyLength));
      const spelt = u64(i & 3) << (2 * (length - 1 - (i >> 2)));
      store<u64>(keys + i * 8, i < 4 * bodyLength ? hashed : spelt);
    }
  }

  protected buildFiller(): Filler {
    return new DenseFiller(this);
  }

  writeTails(strands: usize, stride: i32, count: i32): void {
    for (let strand = strands; count > 0; count--, strand += stride) {
      let check = this.sumOf(strand, this.bodyLength);
      for (let i = this.length - 1; i >= this.bodyLength; i--, check >>= 2) store<u8>(strand + i, check & 3);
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
}
