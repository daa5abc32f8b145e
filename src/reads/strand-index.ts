import { reverseComplement } from '../core/sequences.js';

const K = 16;
/** Luck matches a word in one read of some hundreds, and its next neighbours too often. */
const LEAST_DISTANCE = 6;
const FIRST_SLOT_BITS = 12;

/**
 * Tells which known strand a read is of, by two words of 16 bases that both are that strand's. A read is
 * looked up from its middle, clear of its flanks, so that most need only a few look-ups.
 */
export class StrandIndex {
  /** For each slot a word, and its strand's number from 1. */
  private slots = new Int32Array(2 << FIRST_SLOT_BITS);
  /** Eight bits for each slot, one of which is set by each word. It stays in the cache, and spares most look-ups. */
  private sieve = new Uint8Array(1 << FIRST_SLOT_BITS);
  private shift = 32 - FIRST_SLOT_BITS;
  private entries = 0;

  constructor(private readonly mostEntries: number) {}

  get isFull(): boolean {
    return this.entries >= this.mostEntries;
  }

  /** Enters every `stride`th word of both strands. */
  add(number: number, strand: Uint8Array, stride: number): void {
    while (
      4 * (this.entries + 2 * strand.length) > this.slots.length &&
      this.slots.length < 4 * this.mostEntries
    )
      this.grow();
    for (const bases of [strand, reverseComplement(strand)]) {
      for (let at = 0, word = 0, next = K - 1; at < bases.length; at++) {
        word = (word << 2) | bases[at];
        if (at < next) continue;
        this.enter(word, number + 1);
        next += stride;
      }
    }
  }

  /** The number of the strand, or −1. */
  find(bases: Uint8Array, start: number, end: number): number {
    const { slots, sieve, shift } = this;
    const middle = Math.max(start, ((start + end) >> 1) - K);
    let last = 0;
    let lastAt = 0;
    for (let half = 0; half < 2; half++) {
      const from = half === 0 ? middle : start;
      const to = half === 0 ? end : Math.min(end, middle + K - 1);
      for (let at = from, word = 0, next = from + K - 1; at < to; at++) {
        word = (word << 2) | (bases[at] & 3);
        if (at < next) continue;
        const hash = Math.imul(word, 0x9e3779b1);
        if ((sieve[hash >>> shift] & (1 << ((hash >>> (shift - 3)) & 7))) === 0) continue;
        let slot = (hash >>> shift) << 1;
        while (slots[slot + 1] !== 0 && slots[slot] !== word) slot = (slot + 2) & (slots.length - 1);
        if (slots[slot + 1] === 0) continue;
        if (slots[slot + 1] === last && Math.abs(at - lastAt) >= LEAST_DISTANCE) return last - 1;
        last = slots[slot + 1];
        lastAt = at;
        next = at + LEAST_DISTANCE;
      }
    }
    return -1;
  }

  private enter(word: number, owner: number): void {
    const { slots, sieve, shift } = this;
    const hash = Math.imul(word, 0x9e3779b1);
    sieve[hash >>> shift] |= 1 << ((hash >>> (shift - 3)) & 7);
    let slot = (hash >>> shift) << 1;
    while (slots[slot + 1] !== 0 && slots[slot] !== word) slot = (slot + 2) & (slots.length - 1);
    if (slots[slot + 1] !== 0) return;
    slots[slot] = word;
    slots[slot + 1] = owner;
    this.entries++;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    this.sieve = new Uint8Array(old.length);
    this.shift--;
    this.entries = 0;
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot + 1] !== 0) this.enter(old[slot], old[slot + 1]);
  }
}
