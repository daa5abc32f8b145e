import { Kernel } from '../core/kernel.js';

interface CertifyCalls {
  useCheck(keys: number, length: number, burst: number): void;
  hasRival(word: number, isOwn: number): number;
}

/** Looks for words that pass a check, and that two bursts can turn into the same read as a given word. */
export class RivalSearch {
  private readonly kernel = new Kernel<CertifyCalls>('certify');

  /** `keys` has 64 bits for each position and base. They add up by XOR to 0 over a word that passes. */
  constructor(keys: Uint8Array, burst: number) {
    this.kernel.call.useCheck(this.kernel.put('keys', keys), keys.length / 32, burst);
  }

  /** Whether any word but the strand itself passes and shares a read with it. */
  hasRival(strand: Uint8Array): boolean {
    return this.kernel.call.hasRival(this.kernel.put('word', strand), 1) !== 0;
  }

  /** Whether any word at all passes and shares a read with this one, such as a strand seen from the wrong side. */
  isNearAny(word: Uint8Array): boolean {
    return this.kernel.call.hasRival(this.kernel.put('word', word), 0) !== 0;
  }
}
