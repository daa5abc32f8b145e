import { OptionError } from '../core/errors.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { kernelKeptFor, type StrandKernel, takeKernel } from './kernel.js';
import { addressOf, kindOf, type Layout } from './registry.js';
import { DEFAULT_RULES, motifMasks, type SequenceRules } from './rules.js';

/** What stands before and after the strand in an oligo. */
export interface Flanks {
  head: Uint8Array;
  tail: Uint8Array;
}

export const NO_FLANKS: Flanks = { head: new Uint8Array(0), tail: new Uint8Array(0) };

/** What a lone read needed. `reversed` is added when it was the other strand. */
export const Outcome = { refused: 0, clean: 1, bursts: 2, oneError: 3, twoErrors: 4, reversed: 8 } as const;

export interface DecodedReads {
  /** One for each read. */
  outcomes: Uint8Array;
  /** One for each read that was not refused, end to end. */
  packets: Uint8Array;
  strands?: Uint8Array;
}

export interface LoneReadOptions {
  /** Whole oligos either way round; or, with the primers cut off, strands forwards or either way round. */
  form: 'oligo' | 'forward' | 'unoriented';
  /** Errors of any kind to search for, after the code's sure and quick cases. */
  errors: 0 | 1 | 2;
  withStrands?: boolean;
}

const SIDES = { oligo: 0, forward: 1, unoriented: 2 };
/** More salts than this never help: rules that need them are refused beforehand. */
const MOST_TRIES = 1 << 13;

/** Packets to oligos and reads to packets, for the burst code and the dense code alike. */
export class StrandCode {
  readonly length: number;
  readonly oligoLength: number;
  readonly maxRun = 3;
  readonly checkBits: number;
  /** The bases at a strand's end from which the target of its keys is read. A dense strand's is always 0. */
  readonly tailLength: number;
  private readonly template: Uint8Array;
  private readonly strandStart: number;
  private readonly masks: Uint32Array;
  private readonly gc: SequenceRules['gc'];

  /** This is cheap: the kernel builds each table when it is first needed. */
  constructor(
    readonly layout: Layout,
    { head, tail }: Flanks = NO_FLANKS,
    { gc, avoid }: SequenceRules = DEFAULT_RULES,
  ) {
    this.length = layout.length;
    this.checkBits = kindOf(layout).checkBits(layout);
    this.tailLength = kindOf(layout).targetLength(layout);
    this.oligoLength = head.length + layout.length + tail.length;
    this.template = new Uint8Array(this.oligoLength);
    this.template.set(head);
    this.template.set(tail, head.length + layout.length);
    this.strandStart = head.length;
    this.masks = motifMasks(avoid);
    this.gc = gc;
  }

  /** The thread's kernel, switched to this code. */
  private get kernel(): StrandKernel {
    const kept = kernelKeptFor(this);
    if (kept) return kept;
    const { template, masks } = this;
    const kernel = takeKernel(this);
    const code = addressOf(this.layout, kernel);
    kernel.call.useCode(code, kernel.put('template', template), template.length, this.strandStart);
    const [least, most] = this.gc.map((percent) => (percent * template.length) / 100);
    kernel.call.setRules(Math.ceil(least), Math.floor(most), kernel.put('motifs', masks), masks.length / 6);
    return kernel;
  }

  /** How many salts there are when `freeBits` low bits of each packet's fourth byte may be used too. */
  tries(freeBits: number): number {
    return Math.min(MOST_TRIES, 2 ** (this.layout.saltBits + freeBits));
  }

  encode(packets: Uint8Array, freeBits: number = 0): SequenceBatch {
    const { count, failures, address } = this.tryEncoding(packets, this.tries(freeBits));
    if (failures > 0) {
      throw new OptionError(
        `${failures} oligos could not meet the GC range and motifs with any salt: loosen them, or change the length`,
      );
    }
    const offsets = new Uint32Array(count + 1);
    for (let i = 1; i <= count; i++) offsets[i] = i * this.oligoLength;
    return { bases: this.kernel.take(address, count * this.oligoLength), offsets };
  }

  /** The oligo of one packet with just this salt, if it meets the rules. */
  encodeWithSalt(packet: Uint8Array, salt: number): Uint8Array | undefined {
    const { failures, address } = this.tryEncoding(packet, salt + 1, salt);
    return failures > 0 ? undefined : this.kernel.take(address, this.oligoLength);
  }

  /** How many of the packets miss the rules with their first salt. */
  countMisses(packets: Uint8Array): number {
    return this.tryEncoding(packets, 1).failures;
  }

  decode(reads: SequenceBatch, { form, errors, withStrands }: LoneReadOptions): DecodedReads {
    const { kernel } = this;
    const { packetBytes } = this.layout;
    const count = countOf(reads);
    // No read that decodes is under half a strand long.
    const most = Math.min(count, Math.ceil((2 * reads.bases.length) / this.length));
    const outcomes = kernel.area('outcomes', count);
    const packets = kernel.area('packets', most * packetBytes);
    const strands = withStrands ? kernel.area('strands', most * this.length) : 0;
    const [bases, offsets] = [kernel.put('bases', reads.bases), kernel.put('offsets', reads.offsets)];
    const found = kernel.call.decode(bases, offsets, count, SIDES[form], errors, outcomes, packets, strands);
    return {
      outcomes: kernel.take(outcomes, count),
      packets: kernel.take(packets, found * packetBytes),
      strands: withStrands ? kernel.take(strands, found * this.length) : undefined,
    };
  }

  // The rest is the strand's check as the list decoder sees it: `StrandCheck` in src/reads. No other code of the thread
  // may be used between `expectTail` and `accept`.

  keys(): Uint8Array {
    return this.kernel.take(this.kernel.call.keys(), 32 * this.length);
  }

  expectTail(tails: Uint8Array, count: number): { index: number; target: bigint } | undefined {
    const index = this.kernel.call.expectTail(this.kernel.put('bases', tails), this.tailLength, count);
    return index < 0 ? undefined : { index, target: this.kernel.call.target() };
  }

  accept(words: Uint8Array): { strand: Uint8Array; packet: Uint8Array } | undefined {
    const { kernel, length } = this;
    const { packetBytes } = this.layout;
    const [packet, strand] = [kernel.area('packets', packetBytes), kernel.area('strands', length)];
    if (!kernel.call.acceptFirst(kernel.put('bases', words), words.length / length, packet, strand))
      return undefined;
    return { strand: kernel.take(strand, length), packet: kernel.take(packet, packetBytes) };
  }

  private tryEncoding(
    packets: Uint8Array,
    tries: number,
    firstTry: number = 0,
  ): { count: number; failures: number; address: number } {
    const count = packets.length / this.layout.packetBytes;
    const address = this.kernel.area('bases', count * this.oligoLength);
    const failures = this.kernel.call.encode(
      this.kernel.put('packets', packets),
      count,
      firstTry,
      tries,
      address,
    );
    return { count, failures, address };
  }
}
