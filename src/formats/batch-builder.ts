import { NO_NAME, type Side, withSide } from '../core/read-names.js';
import { type SequenceBatch, UNKNOWN_BASE } from '../core/sequences.js';
import { formatsKernel } from './kernel.js';
import { roomFor } from './limits.js';

/** Stands in for a lost or absent quality, in a batch whose other reads have theirs. */
export const ASSUMED_QUALITY = 20;

/** Ambiguity codes and gaps: each is a base, but not a known one. */
const AMBIGUOUS = new Set(Buffer.from('RYSWKMBDHVXryswkmbdhvx-.*='));

/** Turns one window of a file, held in the kernel's memory, into a batch. Places are addresses there. */
export class BatchBuilder {
  readonly memory: Uint8Array;
  readonly start: number;
  readonly end: number;

  private readonly kernel = formatsKernel();
  private readonly call = this.kernel.call;
  private readonly bases: number;
  private readonly qualities: number;
  private readonly offsets = [0];
  private readonly names: number[] = [];
  private name: number = NO_NAME;
  private hasNames = false;
  /** Where the open record starts, and how far its bases and qualities have come. */
  private opened = 0;
  private basesEnd = 0;
  private qualitiesEnd = 0;
  private hasQualities = false;

  constructor(window: Uint8Array) {
    const room = roomFor(window.length);
    this.start = this.kernel.area('input', room);
    this.end = this.start + window.length;
    this.bases = this.kernel.area('bases', room);
    this.qualities = this.kernel.area('qualities', room);
    this.memory = this.kernel.bytes;
    this.memory.set(window, this.start);
  }

  get baseCount(): number {
    return this.basesEnd - this.opened;
  }

  get qualityCount(): number {
    return this.qualitiesEnd - this.opened;
  }

  /** Names the next record to be closed. A `side` overrules what the title says. */
  setName(from: number, end: number, side?: Side): void {
    const name = this.call.hashName(from, end);
    this.name = side ? withSide(name, side) : name;
    this.hasNames = true;
  }

  /** Adds letters to the open record. Returns `end`, or the address of the first byte that is no base. */
  addLetters(from: number, end: number): number {
    for (;;) {
      const done = this.call.readBases(from, end - from, this.bases + this.basesEnd);
      this.basesEnd += done;
      from += done;
      if (from === end || !AMBIGUOUS.has(this.memory[from])) return from;
      this.addUnknown();
      from++;
    }
  }

  addUnknown(): void {
    this.memory[this.bases + this.basesEnd++] = UNKNOWN_BASE;
  }

  addNibbles(from: number, count: number): void {
    this.call.readNibbles(from, count, this.bases + this.basesEnd);
    this.basesEnd += count;
  }

  /** Adds quality characters. Returns `end`, or the address of the first byte that is none. */
  addQualityLetters(from: number, end: number): number {
    const done = this.call.readQualities(from, end - from, this.qualities + this.qualitiesEnd);
    this.qualitiesEnd += done;
    return from + done;
  }

  addScores(from: number, count: number): void {
    this.memory.copyWithin(this.qualities + this.qualitiesEnd, from, from + count);
    this.qualitiesEnd += count;
  }

  /** Leaves the open record with its first `baseCount` bases and no qualities. */
  truncate(baseCount: number = 0): void {
    this.basesEnd = this.opened + baseCount;
    this.qualitiesEnd = this.opened;
  }

  /** Turns the open record into its other strand. */
  reverse(): void {
    const bases = this.memory.subarray(this.bases + this.opened, this.bases + this.basesEnd).reverse();
    for (let i = 0; i < bases.length; i++) if (bases[i] < UNKNOWN_BASE) bases[i] ^= 3;
    this.memory.subarray(this.qualities + this.opened, this.qualities + this.qualitiesEnd).reverse();
  }

  /** Closes the open record. Its qualities count only if there is one for each base. */
  commit(): void {
    const complete = this.qualitiesEnd === this.basesEnd && this.baseCount > 0;
    if (complete && !this.hasQualities) this.assumeQualities(0, this.opened);
    if (!complete && this.hasQualities) this.assumeQualities(this.opened, this.basesEnd);
    this.hasQualities ||= complete;
    this.offsets.push(this.basesEnd);
    this.names.push(this.name);
    this.name = NO_NAME;
    this.opened = this.qualitiesEnd = this.basesEnd;
  }

  /** The closed records, in memory of their own; nothing if there are none. */
  finish(): SequenceBatch | undefined {
    if (this.offsets.length === 1) return undefined;
    return {
      bases: this.kernel.take(this.bases, this.opened),
      offsets: new Uint32Array(this.offsets),
      qualities: this.hasQualities ? this.kernel.take(this.qualities, this.opened) : undefined,
      ...(this.hasNames && { names: new Float64Array(this.names) }),
    };
  }

  private assumeQualities(from: number, end: number): void {
    this.memory.fill(ASSUMED_QUALITY, this.qualities + from, this.qualities + end);
  }
}
