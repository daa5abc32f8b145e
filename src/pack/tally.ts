// Keeps count of what comes out of a pack, and works out what did not.
import { createHash } from 'node:crypto';
import type { Entry } from './entry.js';
import type { Piece } from './reader.js';

/** What came out of a pack. */
export interface PackContents {
  /** The files and folders that came out whole, and the bytes of those files. */
  files: number;
  folders: number;
  bytes: number;
  /** The paths of the files that did not, and the number of further entries whose names were lost too. */
  lost: string[];
  unnamed: number;
  /** If the pack is of one file: its name and size where known, and its SHA-256 or else the ranges that it lacks. */
  file?: { name?: string; size?: number; sha256?: string; missing?: Range[] };
}

/** `end` is one past the last. */
export interface Range {
  start: number;
  end: number;
}

/** Names compress so well that a small pack could fill the memory with them. Past this, losses are only counted. */
const MOST_LOST_BYTES = 2 ** 27;
const ENTRY_MEMORY = 256;

export class Tally {
  private readonly counts = { files: 0, folders: 0, bytes: 0 };
  /** The numbers of the entries that were passed over, before that of the `next` one. */
  private readonly passed: Range[] = [];
  private next = 0;
  private current = { number: -1, end: 0, missing: [] as Range[] };
  private lone?: Entry;
  private readonly hash = createHash('sha256');
  private readonly lost = new Map<number, Entry>();
  private unnamed = 0;

  add({ number, entry, offset, content, isLast, isLone }: Piece): void {
    if (number !== this.current.number) this.current = { number, end: 0, missing: [] };
    const { current } = this;
    if (offset > current.end) current.missing.push({ start: current.end, end: offset });
    current.end = offset + content.length;
    if (isLone) {
      this.lone = entry;
      this.hash.update(content);
    }
    if (!isLast || current.missing.length > 0) return;
    this.passTo(number);
    this.next++;
    this.count(entry);
  }

  /** Names what is lost. Folders and empty files need no more than their names, so it gives those. */
  *close(count: number, listed: Iterable<[number, Entry]>): Generator<Piece> {
    this.passTo(count);
    if (this.passed.length === 0) return;
    let room = MOST_LOST_BYTES;
    for (const [number, entry] of listed) {
      if (!this.isPassed(number)) continue;
      if (!this.lost.has(number) && (room -= ENTRY_MEMORY + entry.path.length) < 0) break;
      this.lost.set(number, entry);
    }
    this.unnamed = this.passed.reduce((sum, { start, end }) => sum + end - start, -this.lost.size);
    for (const [number, entry] of this.lost) {
      if (entry.size !== 0 || count === 1) continue;
      this.lost.delete(number);
      this.count(entry);
      yield { number, entry, offset: 0, content: new Uint8Array(0), isLast: true, isLone: false };
    }
  }

  contents(): PackContents {
    const { counts, lone, unnamed } = this;
    const lost = [...this.lost].sort(([a], [b]) => a - b).map(([, { path }]) => path.toString());
    if (!lone) return { ...counts, lost, unnamed };
    const state = counts.files > 0 ? { sha256: this.hash.digest('hex') } : { missing: this.current.missing };
    return {
      ...counts,
      lost,
      unnamed,
      file: { name: lone.path.toString() || undefined, size: lone.size, ...state },
    };
  }

  private count({ kind, size = 0 }: Entry): void {
    this.counts[kind === 'folder' ? 'folders' : 'files']++;
    this.counts.bytes += size;
  }

  private passTo(number: number): void {
    if (number > this.next) this.passed.push({ start: this.next, end: number });
    this.next = number;
  }

  private isPassed(number: number): boolean {
    return this.passed.some(({ start, end }) => number >= start && number < end);
  }
}
