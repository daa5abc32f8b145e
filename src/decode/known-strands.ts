// Once a strand is known, a read of it needs no decoding: a few look-ups place it.
import { MANIFEST_SEGMENT, type PacketBatch, segmentOf, slotOf } from '../archive/address.js';
import { manifestPackets } from '../archive/manifest.js';
import { segmentPackets } from '../archive/segment.js';
import { OptionError } from '../core/errors.js';
import { rangeOf } from '../core/ranges.js';
import { countOf, sequenceAt, type SequenceBatch } from '../core/sequences.js';
import { StrandIndex } from '../reads/strand-index.js';
import { codeFor } from '../strand/code-cache.js';
import { parsePrimers } from '../strand/primers.js';
import { Use } from './backlog.js';
import type { Reading } from './resolvers/lone-jobs.js';
import type { Archive } from './ledger/archive.js';
import type { Ledger } from './ledger/ledger.js';
import { INDEX_WORDS, LONGEST_FLANKS, WIDEST_STRIDE } from './tuning.js';
import type { Workspace } from './workspace.js';

/** Strands in one step of indexing, which takes some tens of milliseconds. */
const STRANDS_PER_STEP = 1024;

/** As a share of a strand. Windows are laid so that one falls wholly within any strand of a read. */
const UNKNOWN_WINDOW = 0.6;

/** Strands that were entered together. */
interface Entry {
  reading: Reading;
  first: number;
  packets: Uint8Array;
}

/** Every how many bases to enter a word, so that all of an archive fits if it can. */
function strideFor(bases: number): number {
  return Math.min(WIDEST_STRIDE, Math.max(2, Math.ceil((2 * bases) / INDEX_WORDS.usual)));
}

/** The strands that an encoder with the usual rules writes for these packets. Other rules change a few of them. */
function strandsOf({ layout, primers }: Reading, packets: Uint8Array, freeBits?: number): Uint8Array[] {
  const code = codeFor({ layout, primers });
  try {
    const oligos = code.encode(packets, freeBits);
    const head = primers ? parsePrimers(primers).forward.length : 0;
    return Array.from({ length: countOf(oligos) }, (_, i) =>
      sequenceAt(oligos, i).subarray(head, head + layout.length),
    );
  } catch (error) {
    if (error instanceof OptionError) return [];
    throw error;
  }
}

export class KnownStrands {
  count = 0;
  private readonly index = new StrandIndex(INDEX_WORDS.most);
  private readonly entries: Entry[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly ledger: Ledger,
  ) {}

  /** Enters strands that were decoded, of an archive of about `written`, unless that is too large to hold. */
  addDecoded(reading: Reading, packets: Uint8Array, strands: Uint8Array[], written: number): void {
    const bases = written * reading.layout.length;
    if ((2 * bases) / WIDEST_STRIDE <= INDEX_WORDS.most)
      this.add(reading, packets, strands, strideFor(bases));
  }

  /** Enters the strands of a verified archive: first those that were not decoded, on which its margin turns. */
  async addArchive(archive: Archive, reading: Reading): Promise<void> {
    const { manifest, segments, strands, manifestStrands } = archive.found;
    const { packetBytes, length } = reading.layout;
    const stride = strideFor(strands * length);
    const wasDecoded = (packet: Uint8Array): boolean =>
      segmentOf(packet, 0) !== MANIFEST_SEGMENT &&
      archive.records[segmentOf(packet, 0)]!.isDecoded(slotOf(packet, 0));
    function* batches(): Generator<PacketBatch> {
      yield manifestPackets(manifest, packetBytes, manifestStrands);
      for (const shape of segments)
        yield segmentPackets({ shape, archiveId: manifest.id, content: archive.contentOf(shape.index)! });
    }
    for (const decoded of [false, true]) {
      for (const { packets, freeBits } of batches()) {
        for (let at = 0; at < packets.length; at += STRANDS_PER_STEP * packetBytes) {
          if (this.index.isFull) return;
          const chosen = [];
          for (
            let from = at;
            from < Math.min(packets.length, at + STRANDS_PER_STEP * packetBytes);
            from += packetBytes
          ) {
            const packet = packets.subarray(from, from + packetBytes);
            if (wasDecoded(packet) === decoded) chosen.push(packet);
          }
          const joined = Buffer.concat(chosen);
          this.add(reading, joined, strandsOf(reading, joined, freeBits), stride);
          await this.workspace.pause();
        }
      }
    }
  }

  /** Whether a stretch of bases is of a known strand, and too short to hold another. */
  explains(bases: Uint8Array, start: number, end: number): boolean {
    const number = this.count > 0 ? this.index.find(bases, start, end) : -1;
    return number >= 0 && end - start <= this.entryOf(number).reading.layout.length + LONGEST_FLANKS / 4;
  }

  /** The strand that a read is of, as the usual rules would write it. */
  strandOf(read: Uint8Array): Uint8Array | undefined {
    const number = this.index.find(read, 0, read.length);
    return number < 0 ? undefined : strandsOf(this.entryOf(number).reading, this.packetOf(number), 8)[0];
  }

  /**
   * Enters in the ledger the reads that are of known strands, and gives the indices of the others. A read with
   * a use has been entered before. A long one may hold other strands too. It stays, unless `takesLong` and
   * it has no room for one.
   */
  place({ bases, offsets }: SequenceBatch, source: string, uses: Uint8Array, takesLong: boolean): number[] {
    const left = [];
    const placed = new Map<Reading, { packets: Uint8Array; size: number; votes: number[] }>();
    for (let read = 0; read + 1 < offsets.length; read++) {
      const number = this.index.find(bases, offsets[read], offsets[read + 1]);
      if (number < 0) {
        left.push(read);
        continue;
      }
      const { reading, packets, first } = this.entryOf(number);
      const { length, packetBytes } = reading.layout;
      const copies = (offsets[read + 1] - offsets[read]) / (length + LONGEST_FLANKS);
      const stays =
        copies > 1 && (!takesLong || this.hasRoom(bases, offsets[read], offsets[read + 1], length));
      if (stays) left.push(read);
      if (uses[read] === Use.none && (takesLong || !stays)) {
        uses[read] = Use.part;
        let own = placed.get(reading);
        if (!own)
          placed.set(
            reading,
            (own = { packets: new Uint8Array(offsets.length * packetBytes), size: 0, votes: [] }),
          );
        own.votes.push(Math.ceil(copies));
        for (let at = (number - first) * packetBytes, end = at + packetBytes; at < end; at++)
          own.packets[own.size++] = packets[at];
      }
    }
    for (const [{ layout, primers }, { packets, size, votes }] of placed) {
      const shelf = this.ledger.shelfOf(layout);
      shelf.add(
        { packets: packets.subarray(0, size), votes: Uint16Array.from(votes) },
        shelf.originOf(primers, source),
        false,
      );
    }
    return left;
  }

  /** Whether a read may have an unknown strand of this length among its known ones. */
  private hasRoom(bases: Uint8Array, start: number, end: number, length: number): boolean {
    const window = Math.floor(UNKNOWN_WINDOW * length);
    for (let from = start; from + window <= end; from += length - window)
      if (this.index.find(bases, from, from + window) < 0) return true;
    return false;
  }

  private add(reading: Reading, packets: Uint8Array, strands: Uint8Array[], stride: number): void {
    if (strands.length === 0 || this.index.isFull) return;
    const same = this.entries.findLast(
      ({ reading: { layout, primers } }) => layout === reading.layout && primers === reading.primers,
    );
    this.entries.push({ reading: same?.reading ?? reading, packets, first: this.count });
    for (const strand of strands) {
      if (!this.index.isFull && this.index.find(strand, 0, strand.length) < 0)
        this.index.add(this.count, strand, stride);
      this.count++;
    }
  }

  private entryOf(number: number): Entry {
    return rangeOf(this.entries, number);
  }

  private packetOf(number: number): Uint8Array {
    const { packets, first, reading } = this.entryOf(number);
    const { packetBytes } = reading.layout;
    return packets.subarray((number - first) * packetBytes, (number - first + 1) * packetBytes);
  }
}
