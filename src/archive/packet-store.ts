import { SpillFile } from '../io/spill.js';

/** A sorted stretch of the spill file. */
interface Run {
  place: number;
  /** Ascending; the records of `segments[i]` are numbers `starts[i]` up to `starts[i + 1]`. */
  segments: Int32Array;
  starts: Int32Array;
}

const PAGE_RECORDS = 128;

interface Pages {
  numbers: number[];
  records: number;
}

/**
 * Packets in any order, given back by segment. A record is a packet, its votes and its origin, 16 bits each.
 * Each segment fills pages of one buffer; a full buffer goes to disk as a run.
 */
export class PacketStore {
  /** In 16-bit words. */
  readonly recordWords: number;
  private readonly buffer: Uint16Array;
  private readonly pageCount: number;
  private readonly file: SpillFile;
  private readonly runs: Run[] = [];
  private readonly held = new Map<number, Pages>();
  private pagesUsed = 0;

  constructor(packetBytes: number, tempDir: string | undefined, memory: number) {
    this.recordWords = packetBytes / 2 + 2;
    this.pageCount = Math.ceil(memory / (2 * this.recordWords * PAGE_RECORDS));
    this.buffer = new Uint16Array(this.pageCount * PAGE_RECORDS * this.recordWords);
    this.file = new SpillFile(tempDir);
  }

  /** Keeps the packet that starts at word `at`. */
  add(segment: number, words: Uint16Array, at: number, votes: number, origin: number): void {
    if (this.pagesUsed === this.pageCount) this.spill();
    let pages = this.held.get(segment);
    if (!pages) this.held.set(segment, (pages = { numbers: [], records: 0 }));
    const inPage = pages.records++ % PAGE_RECORDS;
    if (inPage === 0) pages.numbers.push(this.pagesUsed++);
    const { buffer, recordWords } = this;
    let to = (pages.numbers[pages.numbers.length - 1] * PAGE_RECORDS + inPage) * recordWords;
    for (const end = at + recordWords - 2; at < end;) buffer[to++] = words[at++];
    buffer[to] = votes;
    buffer[to + 1] = origin;
  }

  /** The records of one segment, a stretch at a time. */
  *recordsOf(segment: number): Generator<Uint16Array> {
    for (const { place, segments, starts } of this.runs) {
      const i = segments.indexOf(segment);
      if (i < 0) continue;
      const records = new Uint16Array((starts[i + 1] - starts[i]) * this.recordWords);
      this.file.read(new Uint8Array(records.buffer), place + starts[i] * this.recordWords * 2);
      yield records;
    }
    yield* this.heldRecords(segment);
  }

  close(): void {
    this.file.close();
  }

  private *heldRecords(segment: number): Generator<Uint16Array> {
    const { numbers = [], records = 0 } = this.held.get(segment) ?? {};
    for (const [i, page] of numbers.entries()) {
      const start = page * PAGE_RECORDS * this.recordWords;
      const count = Math.min(PAGE_RECORDS, records - i * PAGE_RECORDS);
      yield this.buffer.subarray(start, start + count * this.recordWords);
    }
  }

  private spill(): void {
    const segments = Int32Array.from(this.held.keys()).sort();
    const starts = new Int32Array(segments.length + 1);
    let place: number | undefined;
    segments.forEach((segment, i) => {
      starts[i + 1] = starts[i] + this.held.get(segment)!.records;
      for (const { buffer, byteOffset, byteLength } of this.heldRecords(segment)) {
        const at = this.file.append(new Uint8Array(buffer, byteOffset, byteLength));
        place ??= at;
      }
    });
    this.runs.push({ place: place!, segments, starts });
    this.held.clear();
    this.pagesUsed = 0;
  }
}
