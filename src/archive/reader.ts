import {
  ADDRESS_FORMS,
  formAt,
  MANIFEST_SEGMENT,
  type PacketBatch,
  segmentOf,
  slotOf,
  SLOTS_PER_SEGMENT,
} from './address.js';
import { Election, missingIn } from './election.js';
import type { SegmentShape } from './geometry.js';
import { type FoundArchive, ManifestFinder } from './manifest-finder.js';
import { PacketStore } from './packet-store.js';
import { recoverSegment, segmentCodeword } from './segment.js';

export interface SegmentOutcome {
  /** The checked bytes, if the segment could be mended. */
  content?: Uint8Array;
  /** Slots with a settled strand, and how many of those proved wrong. */
  found: number;
  wrong: number;
  /** The reads behind each slot. */
  votes: Uint32Array;
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Takes packets in any order, tells how far each segment has come, and mends segments on demand. */
export class ArchiveReader {
  /** The number of different addresses met, whatever archive they belong to. */
  distinct = 0;
  private readonly store: PacketStore;
  private readonly manifests: ManifestFinder;
  /** A bit for each slot of each segment. */
  private readonly seen = new Map<number, Int32Array>();

  constructor(
    readonly packetBytes: number,
    tempDir?: string,
  ) {
    this.store = new PacketStore(packetBytes, tempDir);
    this.manifests = new ManifestFinder(packetBytes);
  }

  add({ packets, votes }: PacketBatch): void {
    const aligned = packets.byteOffset % 2 === 0 ? packets : new Uint8Array(packets);
    const words = new Uint16Array(aligned.buffer, aligned.byteOffset, aligned.length / 2);
    for (let i = 0, at = 0; at < packets.length; i++, at += this.packetBytes) {
      const segment = segmentOf(packets, at);
      const reads = votes ? votes[i] : 1;
      if (segment === MANIFEST_SEGMENT) {
        this.manifests.add(packets.subarray(at, at + this.packetBytes), reads);
        continue;
      }
      this.store.add(segment, words, at >> 1, reads);
      let seen = this.seen.get(segment);
      if (!seen) this.seen.set(segment, (seen = new Int32Array(SLOTS_PER_SEGMENT / 32)));
      const slot = slotOf(packets, at);
      this.distinct += (~seen[slot >> 5] >>> slot) & 1;
      seen[slot >> 5] |= 1 << slot;
    }
  }

  archives(): FoundArchive[] {
    return this.manifests.archives();
  }

  /** How many of a segment's slots have any packet. Ties and wrong strands are not yet taken off. */
  slotsSeen({ index, data, parity }: SegmentShape): number {
    const seen = this.seen.get(index);
    const slots = data + parity;
    let count = 0;
    for (let i = 0; seen && i * 32 < slots; i++) {
      count += bitCount(slots - i * 32 >= 32 ? seen[i] : seen[i] & ~(-1 << slots));
    }
    return count;
  }

  /** With no manifest: about how many strands were written, going by the highest slots seen. */
  estimateStrands(): number {
    let strands = 0;
    for (const [segment, seen] of this.seen) {
      const count = seen.reduce((sum, word) => sum + bitCount(word), 0);
      // A lone address far out is a wrong strand's.
      if (count < 2 && segment > 0) continue;
      const slots = 32 * (seen.findLastIndex((word) => word !== 0) + 0.5) * (1 + 1 / count);
      strands = Math.max(strands, segment * SLOTS_PER_SEGMENT + Math.min(SLOTS_PER_SEGMENT, slots));
    }
    return strands;
  }

  recover(shape: SegmentShape, archiveId: number): SegmentOutcome {
    const codeword = segmentCodeword(shape);
    const election = new Election(codeword);
    const { recordWords } = this.store;
    const addressWords = ADDRESS_FORMS[shape.form].bytes / 2;
    for (const records of this.store.recordsOf(shape.index)) {
      const bytes = new Uint8Array(records.buffer, records.byteOffset, records.byteLength);
      for (let at = 0; at < records.length; at += recordWords) {
        // An address that the archive cannot have marks a wrong or foreign strand, at no cost in parity.
        const slot = slotOf(bytes, 2 * at);
        if (slot >= shape.data + shape.parity || formAt(bytes, 2 * at) !== shape.form) continue;
        election.vote(slot, records, at + addressWords, records[at + recordWords - 1]);
      }
    }
    const votes = election.close();
    const missing = missingIn(votes);
    const found = missing.length - missing.reduce((sum, flag) => sum + flag, 0);
    return { found, votes, wrong: 0, ...recoverSegment(shape, archiveId, codeword, missing) };
  }

  close(): void {
    this.store.close();
  }
}
