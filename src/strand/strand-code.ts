import { OptionError } from '../core/errors.js';
import { Kernel } from '../core/kernel.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Layout } from './layout.js';
import { DEFAULT_RULES, motifMasks, type SequenceRules } from './rules.js';

interface StrandCalls {
  useBurstCode(
    length: number,
    b: number,
    packetBytes: number,
    columns: number,
    window: number,
    sketchColumns: number,
  ): void;
  useDenseCode(length: number, b: number, packetBytes: number, bodyLength: number): void;
  setTemplate(bases: number, length: number, strandStart: number): void;
  setRules(leastGc: number, mostGc: number, masks: number, words: number): void;
  encode(packets: number, count: number, tries: number, oligos: number): number;
  decode(
    bases: number,
    offsets: number,
    count: number,
    sides: number,
    errors: number,
    outcomes: number,
    packets: number,
    strands: number,
  ): number;
  keys(): number;
  expectTail(tails: number, length: number, count: number): number;
  target(): bigint;
  acceptFirst(words: number, count: number, packet: number, strand: number): number;
}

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
  private readonly kernel = new Kernel<StrandCalls>('strand');

  constructor(
    readonly layout: Layout,
    { head, tail }: Flanks = NO_FLANKS,
    { gc, avoid }: SequenceRules = DEFAULT_RULES,
  ) {
    const { length, burst, packetBytes, bodyLength } = layout;
    const { kernel } = this;
    if (layout.code === 'dense') kernel.call.useDenseCode(length, burst, packetBytes, bodyLength);
    else
      kernel.call.useBurstCode(
        length,
        burst,
        packetBytes,
        bodyLength / burst,
        layout.window,
        layout.sketchLength / burst,
      );
    this.length = length;
    this.checkBits = layout.code === 'dense' ? 2 * (length - bodyLength) : 2 * layout.sketchLength;
    this.tailLength = layout.code === 'dense' ? 0 : length - bodyLength - 4 * burst;
    this.oligoLength = head.length + length + tail.length;

    const template = new Uint8Array(this.oligoLength);
    template.set(head);
    template.set(tail, head.length + length);
    kernel.call.setTemplate(kernel.put('template', template), template.length, head.length);
    const masks = motifMasks(avoid);
    const [least, most] = gc.map((percent) => (percent * template.length) / 100);
    kernel.call.setRules(Math.ceil(least), Math.floor(most), kernel.put('motifs', masks), masks.length / 6);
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

  // The rest is the strand's check as the list decoder sees it: `StrandCheck` in src/reads.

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
  ): { count: number; failures: number; address: number } {
    const count = packets.length / this.layout.packetBytes;
    const address = this.kernel.area('bases', count * this.oligoLength);
    const failures = this.kernel.call.encode(this.kernel.put('packets', packets), count, tries, address);
    return { count, failures, address };
  }
}
