// Files → a pack.
import { segmentsOf } from '../archive/geometry.js';
import { PACKED_VERSION } from '../archive/manifest.js';
import { fullSegmentParity } from '../archive/parity.js';
import { type ArchivePart, type ArchivePlan, archiveOf } from '../archive/writer.js';
import { InputError, OptionError } from '../core/errors.js';
import { MOST_DATA, MOST_LIST, serializeBlock, serializeList, SYNC_BYTES, syncAt } from './block.js';
import { shrink } from './brotli.js';
import { Cutter, OVERHANG, type Room } from './cutter.js';
import { type Entry, quoted } from './entry.js';

export interface Source extends Entry {
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** A block less its sync, and one past the number of its last entry. */
interface Written {
  bytes: Buffer;
  end: number;
}

interface Draft extends Written {
  /** The bytes of files that it holds. */
  taken: number;
  /** The entry, and the place in it, at which the block after it starts. */
  next: [number, number];
}

/** A block that passes the edge of its segment by this share of one is made again, smaller. */
const MOST_OVERHANG = 1 / 8;
/** The most that an entry takes in a list, beside its path. */
const ENTRY_BYTES = 32;

/** The segments of an archive that holds the pack of `sources`, and last its manifest. */
export async function* packedArchive(
  sources: readonly Source[],
  plan: ArchivePlan,
): AsyncGenerator<ArchivePart> {
  if (plan.pool && (sources.length > 1 || sources[0].kind === 'folder')) {
    throw new OptionError('a pool is a slice of one file: it cannot hold a folder or several files');
  }
  yield* archiveOf(writePack(sources, plan), { ...plan, version: PACKED_VERSION });
}

/** The pack of `sources`, which are in the order of their paths, cut to suit the segments of `plan`. */
export async function* writePack(sources: readonly Source[], plan: ArchivePlan): AsyncGenerator<Buffer> {
  let position = 0;
  for await (const { bytes } of blocksOf(sources, plan)) {
    yield Buffer.concat([syncAt(position), bytes]);
    position += SYNC_BYTES + bytes.length;
  }
}

/**
 * A lost block must not take the only copy of its names with it. So a pack of several segments starts with a
 * copy of all entries, and ends with a copy of those that may share a segment with that.
 */
async function* blocksOf(sources: readonly Source[], plan: ArchivePlan): AsyncGenerator<Written> {
  const roomAt = roomsOf(plan);
  const { segmentBytes } = roomAt(0);
  const copiesOf = (end: number): Promise<Written[]> => copyBlocks(sources, end, segmentBytes);
  // A lone file is named in every block.
  const opening = sources.length > 1 ? await copiesOf(sources.length) : [];
  let held: Written[] | undefined = [];
  let closing: Written[] = [];
  for await (const block of dataBlocks(sources, roomAt, lengthOf(opening))) {
    if (!held) yield block;
    else if (held.push(block) && lengthOf(held) > segmentBytes) {
      yield* [...opening, ...held];
      if (opening.length > 0) closing = await copiesOf(block.end);
      held = undefined;
    }
  }
  yield* held ?? closing;
}

const lengthOf = (blocks: readonly Written[]): number =>
  blocks.reduce((sum, { bytes }) => sum + SYNC_BYTES + bytes.length, 0);

/** Gives the room at each position, which must never go back. */
function roomsOf(plan: ArchivePlan): (position: number) => Room {
  const segments = segmentsOf({ ...plan, fullParity: fullSegmentParity(plan.parity) }, Infinity, () => 0);
  let [edge, segmentBytes] = [0, 0];
  return (position) => {
    while (edge <= position) edge += segmentBytes = segments.next().value?.bytes ?? segmentBytes;
    return { bytes: edge - position, segmentBytes };
  };
}

/** As many entries from `first` as one list may have. */
function listable(sources: readonly Source[], first: number, segmentBytes: number): Source[] {
  let end = first + 1;
  for (let bytes = ENTRY_BYTES + sources[first].path.length; end < sources.length; end++) {
    bytes += ENTRY_BYTES + sources[end].path.length;
    if (bytes > Math.min(MOST_LIST, segmentBytes)) break;
  }
  return sources.slice(first, end);
}

async function copyBlocks(sources: readonly Source[], end: number, segmentBytes: number): Promise<Written[]> {
  const blocks: Written[] = [];
  const data = { bytes: Buffer.alloc(0), size: 0 };
  for (let first = 0; first < end; first = blocks.at(-1)!.end) {
    const entries = listable(sources, first, segmentBytes).slice(0, end - first);
    const list = await shrink(serializeList(entries));
    const bytes = serializeBlock({ count: sources.length, first, offset: 0, isCopy: true, list, data });
    blocks.push({ bytes, end: first + entries.length });
  }
  return blocks;
}

async function* dataBlocks(
  sources: readonly Source[],
  roomAt: (position: number) => Room,
  position: number,
): AsyncGenerator<Written> {
  const chunks = contentsOf(sources);
  const cutter = new Cutter(chunks);
  let [first, offset] = [0, 0];

  async function draft(candidates: Source[], most: number, room: Room): Promise<Draft> {
    const available = candidates.reduce((sum, { size = Infinity }) => sum + size, -offset);
    const data = await cutter.next(Math.min(most, available), room);
    const taken = data.size || data.bytes.length;
    let left = offset + taken;
    // Looking further also finds a file that has grown.
    const isAtEnd = !(await cutter.hasMoreThan(taken));
    const sized = isAtEnd && available === Infinity ? [{ ...candidates[0], size: left }] : candidates;
    let ended = 0;
    while (left >= (sized[ended]?.size ?? Infinity)) left -= sized[ended++].size!;
    const entries = sized.slice(0, left > 0 ? ended + 1 : ended);
    const list = await shrink(serializeList(entries));
    const bytes = serializeBlock({ count: sources.length, first, offset, isCopy: false, list, data });
    return { bytes, end: first + entries.length, taken, next: [first + ended, left] };
  }

  try {
    while (first < sources.length) {
      const room = roomAt(position);
      let block = await draft(listable(sources, first, room.segmentBytes), MOST_DATA, room);
      // Names take room too, and the data may have shrunk less than was thought.
      if (block.bytes.length > room.bytes + MOST_OVERHANG * room.segmentBytes) {
        const share = (room.bytes + OVERHANG * room.segmentBytes) / block.bytes.length;
        const fewer = sources.slice(first, first + Math.ceil(share * (block.end - first)));
        block = await draft(fewer, Math.ceil(share * block.taken), room);
      }
      yield block;
      cutter.drop(block.taken);
      position += SYNC_BYTES + block.bytes.length;
      [first, offset] = block.next;
    }
  } finally {
    await chunks.return(undefined);
  }
}

async function* contentsOf(sources: readonly Source[]): AsyncGenerator<Uint8Array> {
  for (const source of sources) {
    const { size, path } = source;
    let read = 0;
    for await (const chunk of source.chunks()) {
      read += chunk.length;
      if (read > (size ?? Infinity)) break;
      yield chunk;
    }
    if (read !== (size ?? read)) {
      throw new InputError(`cannot pack ${quoted(path)}: it changed while it was read, from ${size} bytes`);
    }
  }
}
