// The bytes of one block: a mark, its own position, a head, and data. See "The pack" in docs/format.md.
import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import { InputError } from '../core/errors.js';
import { packageFile } from '../core/package-file.js';
import { expand, type Stored } from './brotli.js';
import { type Entry, faultOf, KINDS, mayFollow, quoted } from './entry.js';

export interface Block {
  /** The entries of the whole pack. */
  count: number;
  /** The number of the list's first entry, and how many of its bytes are in earlier blocks. */
  first: number;
  offset: number;
  isCopy: boolean;
  list: Stored;
  data: Stored;
}

/** Brotli looks no further back. */
export const MOST_DATA = 2 ** 24;
export const MOST_LIST = 2 ** 20;
const MOST_HEAD = MOST_LIST + 128;
/** The range of a Date. */
export const MOST_SECONDS = 8.64e12;

const MARK = Buffer.from('\x89PAK', 'latin1');
export const SYNC_BYTES = 8;
const MOST_LENGTH_BYTES = 3;

const { root } = protobuf.parse(readFileSync(packageFile('proto/pack.proto'), 'utf8'));
const [Head, List] = ['Head', 'List'].map((name) => root.lookupType(name));

export function malformed(cause: string): InputError {
  return new InputError(`the DNA was read correctly, but the pack in it is refused: ${cause}`);
}

export function misplaced({ path }: Entry): InputError {
  return malformed(`${quoted(path)} is out of order, or clashes with another path`);
}

/** With its position in it, a pack that is stored in another does not pass for a part of that. */
export function syncAt(position: number): Buffer {
  const sync = Buffer.concat([MARK], SYNC_BYTES);
  sync.writeUInt32BE(position % 2 ** 32, MARK.length);
  return sync;
}

/** Where the first block starts in `bytes`, which lie at `position` of the pack; -1 if none does. */
export function findBlock(bytes: Buffer, position: number): number {
  let at = bytes.indexOf(MARK);
  while (at >= 0 && !syncAt(position + at).equals(bytes.subarray(at, at + SYNC_BYTES))) {
    at = bytes.indexOf(MARK, at + 1);
  }
  return at;
}

/** All of a block that follows its sync. */
export function serializeBlock({ list, data, ...place }: Block): Buffer {
  const fields = {
    ...place,
    list: list.bytes,
    listSize: list.size,
    dataBytes: data.bytes.length,
    dataSize: data.size,
  };
  const head = Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
  return Buffer.concat([Head.encodeDelimited(head).finish(), data.bytes]);
}

export function serializeList(entries: readonly Entry[]): Buffer {
  const fieldsOf = ({ path, kind, size, time }: Entry): object => ({
    path: path.length > 0 ? path : undefined,
    size: kind === 'folder' ? undefined : size,
    time,
    kind: KINDS.indexOf(kind) || undefined,
  });
  return Buffer.from(List.encode({ entries: entries.map(fieldsOf) }).finish());
}

/**
 * Reads the block that `bytes` start with, as far as they go: `length` is how many it takes, or at least
 * how many it takes to tell. The block is given once its head is whole, with the data that there is.
 */
export function parseBlock(bytes: Buffer, position: number): { length: number; block?: Block } {
  let headStart = SYNC_BYTES;
  let headBytes = 0;
  for (let isLast = false; !isLast; headStart++) {
    if (headStart >= bytes.length) return { length: headStart + 1 };
    headBytes += (bytes[headStart] & 127) * 128 ** (headStart - SYNC_BYTES);
    isLast = bytes[headStart] < 128;
    if (headBytes > MOST_HEAD || headStart === SYNC_BYTES + MOST_LENGTH_BYTES) {
      throw malformed(`the head at byte ${position} is too long`);
    }
  }
  if (findBlock(bytes.subarray(0, SYNC_BYTES), position) !== 0) {
    throw malformed(`no block starts at byte ${position}`);
  }
  const dataStart = headStart + headBytes;
  if (bytes.length < dataStart) return { length: dataStart };

  const head = decode(Head, bytes.subarray(headStart, dataStart));
  const { count = 0, first = 0, offset = 0, isCopy = false } = head;
  const { list = [], listSize = 0, dataBytes = 0, dataSize = 0 } = head;
  const isInRange =
    [count, offset].every(Number.isSafeInteger) &&
    first < count &&
    Math.max(list.length, listSize) <= MOST_LIST &&
    Math.max(dataBytes, dataSize) <= (isCopy ? 0 : MOST_DATA);
  if (!isInRange) throw malformed(`the head at byte ${position} has a number out of range`);
  const length = dataStart + dataBytes;
  const data = { bytes: bytes.subarray(dataStart, length), size: dataSize };
  const stored = { bytes: Buffer.from(list), size: listSize };
  return { length, block: { count, first, offset, isCopy, list: stored, data } };
}

export function entriesOf({ list, first, count }: Omit<Block, 'data'>): Entry[] {
  const { entries = [] } = decode(List, contentOf(list));
  if (entries.length === 0 || first + entries.length > count) {
    throw malformed(`a list does not fit the ${count} entries that are stated`);
  }
  const checked: Entry[] = entries.map(({ path = [], size, time, kind = 0 }: Fields): Entry => {
    const entry = { path: Buffer.from(path), kind: KINDS[kind], size, time };
    const isLone = count === 1 && entry.kind !== 'folder';
    const fault = isLone && path.length === 0 ? undefined : faultOf(entry.path);
    if (fault) throw malformed(`the path ${quoted(entry.path.subarray(0, 200))} ${fault}`);
    const hasSize = entry.kind === 'folder' ? !size : Number.isSafeInteger(size ?? (isLone ? 0 : NaN));
    if (!entry.kind || !hasSize || Math.abs(time ?? 0) > MOST_SECONDS) {
      throw malformed(`the kind, size or time of ${quoted(entry.path)} is out of range`);
    }
    return entry.kind === 'folder' ? { ...entry, size: 0 } : entry;
  });
  const stray = checked.find((entry, i) => i > 0 && !mayFollow(checked[i - 1], entry));
  if (stray) throw misplaced(stray);
  return checked;
}

/** A block's list or data as it was before compression; only its start, if it `isCut` short. */
export function contentOf(stored: Stored, isCut: boolean = false): Buffer {
  let content;
  try {
    content = expand(stored, isCut);
  } catch (error) {
    const hasGrown = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    throw malformed(`a block ${hasGrown ? `grows past its stated ${stored.size} bytes` : 'is not Brotli'}`);
  }
  if (!isCut && content.length < stored.size) {
    throw malformed(`a block has less than its stated ${stored.size} bytes`);
  }
  return content;
}

type Fields = ReturnType<protobuf.Type['toObject']>;

function decode(type: protobuf.Type, bytes: Buffer): Fields {
  try {
    return type.toObject(type.decode(bytes), { longs: Number });
  } catch {
    throw malformed(`a block's ${type.name.toLowerCase()} cannot be read`);
  }
}
