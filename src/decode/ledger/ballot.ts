// Mends a segment from some of the packets that have its number.
import { ADDRESS_FORMS, formAt, slotOf } from '../../archive/address.js';
import { Election, missingIn } from '../../archive/election.js';
import type { SegmentShape } from '../../archive/geometry.js';
import type { PacketStore } from '../../archive/packet-store.js';
import type { Codeword } from '../../archive/reed-solomon.js';
import { recoverSegment, segmentCodeword } from '../../archive/segment.js';

/** A packet has no say; or it fills a slot that is otherwise empty; or it votes. */
export const Say = { none: 0, fills: 1, votes: 1 << 12 } as const;

/** The say of the packet at word `at`. */
export type Franchise = (slot: number, words: Uint16Array, at: number, origin: number) => number;

export interface Mending {
  codeword: Codeword;
  /** The checked bytes, if the segment could be mended, and the number of shards that proved wrong. */
  result?: { content: Uint8Array; wrong: number };
  /** The reads behind each slot's winner; 0 where there is none. */
  reads: Float64Array;
  found: number;
}

/** Calls `visit` for each stored packet of a segment. `fits` is false if its address is none of this shape's. */
export function forEachPacket(
  store: PacketStore,
  shape: SegmentShape,
  visit: (slot: number, words: Uint16Array, at: number, reads: number, origin: number, fits: boolean) => void,
): void {
  const { recordWords } = store;
  for (const words of store.recordsOf(shape.index)) {
    const bytes = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
    for (let at = 0; at < words.length; at += recordWords) {
      const slot = slotOf(bytes, 2 * at);
      const fits = slot < shape.data + shape.parity && formAt(bytes, 2 * at) === shape.form;
      visit(slot, words, at, words[at + recordWords - 2], words[at + recordWords - 1], fits);
    }
  }
}

/** Tries each franchise in turn. Gives the first that mends the segment, or else the first that found anything. */
export function mendSegment(
  store: PacketStore,
  shape: SegmentShape,
  archiveId: number,
  franchises: Franchise[],
): Mending {
  const addressWords = ADDRESS_FORMS[shape.form].bytes / 2;
  const tried = new Set<number>();
  let best: Mending | undefined;
  for (const sayOf of franchises) {
    const codeword = segmentCodeword(shape);
    const election = new Election(codeword);
    let turnout = 0;
    // An address that the archive cannot have marks a wrong or foreign strand, at no cost in parity.
    forEachPacket(store, shape, (slot, words, at, reads, origin, fits) => {
      const weight = fits ? reads * sayOf(slot, words, at, origin) : 0;
      if (weight > 0) election.vote(slot, words, at + addressWords, weight);
      turnout += weight * (slot + 1);
    });
    if (tried.has(turnout)) continue;
    tried.add(turnout);
    const reads = election
      .close()
      .map((weight) => (weight >= Say.votes ? Math.floor(weight / Say.votes) : weight));
    const missing = missingIn(reads);
    const found = missing.length - missing.reduce((sum, flag) => sum + flag, 0);
    const mending = { codeword, reads, found, result: recoverSegment(shape, archiveId, codeword, missing) };
    if (mending.result) return mending;
    if (!best || (best.found === 0 && found > 0)) best = mending;
  }
  return best!;
}
