import { OptionError } from '../core/errors.js';
import { batchOf, reverseComplement, type SequenceBatch } from '../core/sequences.js';
import type { StrandCode } from '../strand/strand-code.js';
import { RivalSearch } from './rival-search.js';

export interface Certified {
  oligos: SequenceBatch;
  /** How many had a rival with the first salt that met the rules. */
  resalted: number;
}

/** Writes dense oligos from which one read, less any two bursts, can give only their own strand. */
export class Certifier {
  private readonly search: RivalSearch;

  /** `strandStart` is the length of the primer before the strand. */
  constructor(
    private readonly code: StrandCode,
    private readonly strandStart: number,
  ) {
    this.search = new RivalSearch(code.keys(), code.layout.burst);
  }

  /** Each packet gets the first salt that meets the rules and leaves no rival. */
  encode(packets: Uint8Array, freeBits: number = 0): Certified {
    const { packetBytes } = this.code.layout;
    const oligos = [];
    let resalted = 0;
    for (let at = 0; at < packets.length; at += packetBytes) {
      const { oligo, isFirst } = this.encodeOne(packets.subarray(at, at + packetBytes), freeBits);
      oligos.push(oligo);
      if (!isFirst) resalted++;
    }
    return { oligos: batchOf(oligos), resalted };
  }

  /**
   * A decoder tries each read both ways round. It cuts primers off by length, so if theirs differ, what it sees the
   * wrong way round is not quite the strand's other side. That it sees in reads that come trimmed.
   */
  isCertain(oligo: Uint8Array): boolean {
    const { search, strandStart } = this;
    const strandOf = (bases: Uint8Array): Uint8Array =>
      bases.subarray(strandStart, strandStart + this.code.length);
    const isCentred = 2 * strandStart + this.code.length === oligo.length;
    return (
      !search.hasRival(strandOf(oligo)) &&
      !search.isNearAny(reverseComplement(strandOf(oligo))) &&
      (isCentred || !search.isNearAny(strandOf(reverseComplement(oligo))))
    );
  }

  private encodeOne(packet: Uint8Array, freeBits: number): { oligo: Uint8Array; isFirst: boolean } {
    for (let salt = 0, isFirst = true; salt < this.code.tries(freeBits); salt++) {
      const oligo = this.code.encodeWithSalt(packet, salt);
      if (!oligo) continue;
      if (this.isCertain(oligo)) return { oligo, isFirst };
      isFirst = false;
    }
    throw new OptionError(
      'an oligo could not both meet the GC range and motifs and be certified with any salt: loosen them, or use shorter oligos',
    );
  }
}
