import { UNKNOWN_BASE } from '../../core/sequences.js';
import { type ReadsKernel, sharedReadsKernel } from '../kernel.js';
import { HEAD, type Hit, NEAR, type Probe, type Side, type Span, TAIL, WORD } from './probe.js';
import type { Reused } from './reused.js';

const SIDES = [HEAD, HEAD, TAIL, TAIL] as const;
/** The kernel keeps a depth in 24 bits. */
const DEEPEST = 2 ** 23 - 1;

let words: Int32Array = new Int32Array(0);

/** Like the kernel's `bytes`, this is not to be kept. */
function wordsOf(kernel: ReadsKernel): Int32Array {
  if (words.length === 0) words = new Int32Array(kernel.bytes.buffer);
  return words;
}

/** What the kernel holds for the last scan. It has room for a read, and for a match of each flank at each base. */
const last = { scanner: undefined as Scanner | undefined, table: 0, room: -1, read: 0, found: 0, count: 0 };

/** Does the work of `Probe.scan` for two heads and two tails at once, in lanes 0 to 3. */
export class Scanner {
  private readonly table: Int32Array;

  constructor(private readonly probes: readonly [Probe, Probe, Probe, Probe]) {
    const rows = (count: number, entry: (probe: Probe, row: number, lane: number) => number): number[] =>
      Array.from({ length: 4 * count }, (_, i) => entry(probes[i & 3], i >> 2, i & 3));
    this.table = Int32Array.from([
      ...rows(1, ({ pattern }) => 1 << (pattern.length - 1)),
      ...rows(UNKNOWN_BASE + 1, (probe, base, lane) => probe.masksOf(SIDES[lane])[base]),
      ...rows(WORD, (probe, row) => probe.errorLimitAt(row + 1)),
    ]);
  }

  /** What it finds is lost at the next scan by any scanner. */
  scan({ bases, start, end }: Span, depth: number): void {
    const kernel = sharedReadsKernel();
    const length = end - start;
    if (length > last.room) {
      last.room = 2 * length;
      last.read = kernel.area('scanned read', last.room);
      last.found = kernel.area('scan matches', 16 * last.room);
    }
    if (last.scanner !== this) last.table = kernel.put('scan table', this.table);
    last.scanner = this;
    kernel.bytes.set(bases.subarray(start, end), last.read);
    last.count = kernel.call.scanFlanks(
      last.table,
      last.read,
      length,
      Math.min(depth, length, DEEPEST),
      last.found,
    );
  }

  /** Adds the matches of one lane in the span that was just scanned. */
  addHits(span: Span, lane: number, hits: Reused<Hit>): void {
    const words = wordsOf(sharedReadsKernel());
    let hit: Hit | undefined;
    for (let at = last.found >>> 2, end = at + last.count; at < end; at++) {
      if ((words[at] & 3) !== lane) continue;
      hit = this.probes[lane].note(span, SIDES[lane], words[at] >> 8, (words[at] >> 2) & 63, hits, hit);
    }
  }
}

/** Tells which of many probes are worth a `bestNear`. They have one length, and their number is a multiple of 4. */
export class Sieve {
  private readonly masks: number;

  constructor(private readonly probes: readonly Probe[]) {
    const kernel = sharedReadsKernel();
    const rows = UNKNOWN_BASE + 1;
    this.masks = kernel.call.allocate(4 * rows * probes.length);
    const masks = wordsOf(kernel).subarray(this.masks >>> 2);
    probes.forEach((probe, i) =>
      probe.masksOf(HEAD).forEach((mask, base) => (masks[4 * (rows * (i >> 2) + base) + (i & 3)] = mask)),
    );
  }

  /** The numbers of those that have a match of at least `leastBits` that ends near `edge`. */
  near({ bases, start, end }: Span, side: Side, edge: number, leastBits: number): Int32Array {
    const { probes } = this;
    const kernel = sharedReadsKernel();
    const size = probes[0].pattern.length;
    const depth = side === HEAD ? edge - start : end - edge;
    const [from, to] = [Math.max(0, depth - size - NEAR), Math.min(end - start, depth + NEAR)];
    const steps = kernel.area('sieve steps', 8 * (WORD + 2 * NEAR));
    const found = kernel.area('sifted', 4 * probes.length);
    const words = wordsOf(kernel);
    for (let i = from, at = steps >>> 2; i < to; i++) {
      const base = bases[side === HEAD ? start + i : end - 1 - i];
      words[at++] = side === HEAD || base === UNKNOWN_BASE ? base : 3 - base;
      words[at++] = probes[0].errorLimitAt(i + 1, leastBits);
    }
    const count = kernel.call.siftFlanks(
      this.masks,
      probes.length,
      size,
      steps,
      to - from,
      Number(from === 0),
      found,
    );
    return words.slice(found >>> 2, (found >>> 2) + count);
  }
}
