// A pack, perhaps with gaps → the pieces of its files.
import {
  type Block,
  contentOf,
  entriesOf,
  findBlock,
  malformed,
  misplaced,
  MOST_DATA,
  parseBlock,
  SYNC_BYTES,
} from './block.js';
import { ByteQueue } from './byte-queue.js';
import { type Entry, mayFollow, quoted } from './entry.js';

/** A stretch of a file. A folder, like an empty file, is one piece with no content. */
export interface Piece {
  /** The entry's place in the pack, from 0. */
  number: number;
  entry: Entry;
  offset: number;
  content: Uint8Array;
  /** True if the file ends with it. */
  isLast: boolean;
  /** True if the archive holds this one file and nothing else. */
  isLone: boolean;
}

export class PackReader {
  /** The entries of the whole pack, once a block has been read. */
  count?: number;
  private readonly waiting = new ByteQueue();
  /** The place in the pack of the first byte that waits, and how many must wait before more can be done. */
  private position = 0;
  private wanted = 1;
  private isSeeking = false;
  /** The bytes that were passed over since the last block of data. */
  private gap = 0;
  private last?: Omit<Piece, 'content'> & { end: number };
  /** Still compressed, in case lost files must be named. */
  private readonly lists: Omit<Block, 'data'>[] = [];

  *push(bytes: Uint8Array): Generator<Piece> {
    this.waiting.push(bytes);
    if (this.isSeeking) this.seek();
    while (!this.isSeeking && this.waiting.length >= this.wanted) {
      const { length, block } = parseBlock(this.waiting.peek(), this.position);
      this.wanted = length;
      if (length > this.waiting.length) return;
      yield* this.piecesOf(block!, false);
      this.advance(length);
    }
  }

  /** Passes over bytes that are lost. What came before them of a block is still of use. */
  *skip(count: number): Generator<Piece> {
    const block = this.isSeeking ? undefined : parseBlock(this.waiting.peek(), this.position).block;
    if (block) yield* this.piecesOf(block, true);
    this.gap += this.waiting.length + count;
    this.advance(this.waiting.length);
    this.position += count;
    this.isSeeking = true;
  }

  /** A lone file whose end was lost still gets a last piece, if its size is known. */
  *end(): Generator<Piece> {
    const { last } = this;
    const isComplete = last?.isLast && last.number + 1 === this.count;
    if ((!isComplete && this.gap === 0) || (!this.isSeeking && this.waiting.length > 0)) {
      throw malformed('it is cut short');
    }
    if (isComplete || !last?.isLone || last.entry.size === undefined) return;
    const piece = { number: 0, entry: last.entry, offset: last.entry.size, isLast: true, isLone: true };
    this.checkPlace(piece);
    yield { ...piece, content: new Uint8Array(0) };
  }

  /** Every entry that any block told of, with its number. One may come several times. */
  *listed(): Generator<[number, Entry]> {
    for (const list of this.lists) {
      for (const [i, entry] of entriesOf(list).entries()) yield [list.first + i, entry];
    }
  }

  private advance(count: number): void {
    this.waiting.drop(count);
    this.position += count;
    this.wanted = 1;
  }

  private seek(): void {
    const start = findBlock(this.waiting.peek(), this.position);
    this.isSeeking = start < 0;
    const passed = this.isSeeking ? Math.max(0, this.waiting.length - SYNC_BYTES) : start;
    this.gap += passed;
    this.advance(passed);
  }

  private *piecesOf({ data, ...head }: Block, isCut: boolean): Generator<Piece> {
    if (head.count !== (this.count ??= head.count)) throw malformed('its blocks are of different packs');
    // A large file has the same list in block after block.
    const before = this.lists.at(-1);
    if (before?.first !== head.first || !before.list.bytes.equals(head.list.bytes)) this.lists.push(head);
    if (head.isCopy) return;
    const entries = entriesOf(head);
    let rest = contentOf(data, isCut);
    for (const [i, entry] of entries.entries()) {
      const offset = i === 0 ? head.offset : 0;
      const lacking = (entry.size ?? Infinity) - offset;
      const content = rest.subarray(0, lacking);
      rest = rest.subarray(content.length);
      const isLast = content.length === lacking;
      const isFinal = i === entries.length - 1;
      if (lacking < 0 || (isFinal && rest.length > 0)) {
        throw malformed(`${quoted(entry.path)} grows past its stated ${entry.size} bytes`);
      }
      const isLone = head.count === 1 && entry.kind !== 'folder';
      const piece = { number: head.first + i, entry, offset, isLast, isLone };
      this.checkPlace(piece);
      this.last = { ...piece, end: offset + content.length };
      this.gap = 0;
      if (content.length > 0 || isLast) yield { ...piece, content };
      if (isCut && !isLast) return;
    }
  }

  /** A piece must start where the last one ended, or after a gap no further on than that could reach. */
  private checkPlace({ number, entry, offset }: Omit<Piece, 'content'>): void {
    const { last, gap } = this;
    const isSame = last?.number === number;
    const skippedBytes = offset - (isSame ? last.end : 0);
    const isNext = isSame || (number === (last?.number ?? -1) + 1 && last?.isLast !== false);
    const fits = isSame
      ? !last.isLast && last.entry.path.equals(entry.path) && (last.entry.size ?? entry.size) === entry.size
      : !last || (number > last.number && mayFollow(last.entry, entry));
    if (
      !fits ||
      (!isNext && gap === 0) ||
      skippedBytes < 0 ||
      skippedBytes > (gap / SYNC_BYTES) * MOST_DATA
    ) {
      throw misplaced(entry);
    }
  }
}
