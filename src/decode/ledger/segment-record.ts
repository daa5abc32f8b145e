import { ADDRESS_FORMS } from '../../archive/address.js';
import type { SegmentShape } from '../../archive/geometry.js';
import type { Codeword } from '../../archive/reed-solomon.js';
import type { SegmentReport } from '../report.js';

const DECODED = 0x80;
const MOST_READS = DECODED - 1;
/** The report's coverage counts strands with more reads as having this many. */
const MOST_COUNTED_READS = 100;

function printOf(words: Uint16Array, at: number, count: number): number {
  let hash = 0;
  for (const end = at + count; at < end; at++) hash = Math.imul(hash ^ words[at], 0x9e3779b1) ^ (hash >>> 15);
  return hash >>> 16;
}

/** What is known of each slot of a segment, once it has been tried. */
export class SegmentRecord {
  /** The reads of each slot, and whether they gave its strand. */
  private readonly reads: Uint8Array;
  /** 16 bits of each right shard, by which to know its later packets. */
  private prints?: Uint16Array;
  /** Where its bytes are kept, if it verified. */
  content?: number;
  wrong = 0;
  /** The slots whose strands were decoded. */
  decoded = 0;

  constructor(readonly shape: SegmentShape) {
    this.reads = new Uint8Array(shape.data + shape.parity);
  }

  get knowsShards(): boolean {
    return this.prints !== undefined;
  }

  learnShards({ shards, width }: Codeword): void {
    const words = new Uint16Array(shards.buffer);
    this.prints = new Uint16Array(this.reads.length).map((_, slot) =>
      printOf(words, (slot * width) / 2, width / 2),
    );
  }

  /** Whether the packet at word `at` has this slot's shard. */
  holds(slot: number, words: Uint16Array, at: number): boolean {
    const { form, width } = this.shape;
    return this.prints?.[slot] === printOf(words, at + ADDRESS_FORMS[form].bytes / 2, width / 2);
  }

  /** How many slots have the same shard in both. */
  commonWith({ prints }: SegmentRecord): number {
    return this.prints?.filter((print, slot) => print === prints?.[slot]).length ?? 0;
  }

  count(slot: number, reads: number, isDecoded: boolean): void {
    const before = this.reads[slot];
    if (isDecoded && before < DECODED) this.decoded++;
    this.reads[slot] =
      (isDecoded ? DECODED : before & DECODED) | Math.min(MOST_READS, (before & MOST_READS) + reads);
  }

  isDecoded(slot: number): boolean {
    return this.reads[slot] >= DECODED;
  }

  /** Adds each slot to the count of those with as many reads. */
  addCoverage(coverage: number[]): void {
    for (const entry of this.reads) {
      const reads = Math.min(MOST_COUNTED_READS, entry & MOST_READS);
      while (coverage.length <= reads) coverage.push(0);
      coverage[reads]++;
    }
  }

  /** A strand counts as found if it was decoded, or has `enough` reads for that. */
  report(enough: number): SegmentReport {
    const { index, start, bytes, data: needed } = this.shape;
    const recovered = this.content !== undefined;
    let right = 0;
    for (const entry of this.reads) right += Number(entry >= Math.min(enough, DECODED));
    const found = right + this.wrong;
    // With strands enough and no result, some are wrong; how many is not known.
    const margin = recovered ? Math.max(0, right - needed - this.wrong) : Math.min(-1, found - needed);
    return {
      number: index + 1,
      start,
      bytes,
      written: this.reads.length,
      needed,
      found,
      wrong: this.wrong,
      margin,
      recovered,
    };
  }
}
