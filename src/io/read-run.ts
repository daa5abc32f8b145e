import { type Side, withSide } from '../core/read-names.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import { Neighbours } from '../reads/mates/neighbours.js';
import { WaitingRoom } from '../reads/mates/waiting-room.js';
import { CopyFilter, holdCopies } from './copies.js';
import { nameOf } from './files.js';
import { listReads, type ListOptions, type ReadOptions } from './input.js';
import { type MateFiles, withMates } from './mate-files.js';
import { Source } from './source.js';

export interface RunOptions extends ListOptions, Pick<ReadOptions, 'onWarning' | 'onBytes' | 'signal'> {
  /** Mates that do not overlap come as one read: R1, an N for the gap, and R2 turned. Default: true. */
  joins?: boolean;
}

/**
 * The reads of a sequencing run, from files, folders or standard input. Illumina mates come merged, wherever
 * they stand. Damage is a warning, not an error.
 */
export async function* readRun(
  paths: readonly string[],
  options: RunOptions = {},
): AsyncGenerator<SequenceBatch> {
  const files = await listReads(paths, options);
  const batches = readPaired(
    files.map((path) => new Source(path, options)),
    options,
  );
  yield* holdCopies(files) ? withoutCopies(batches) : batches;
}

export async function* withoutCopies(batches: AsyncIterable<SequenceBatch>): AsyncGenerator<SequenceBatch> {
  const copies = new CopyFilter();
  for await (const batch of batches) {
    const reads = copies.newReads(batch.source!, batch);
    if (countOf(reads) > 0) yield reads;
  }
}

async function* readPaired(sources: readonly Source[], options: RunOptions): AsyncGenerator<SequenceBatch> {
  const room = new WaitingRoom();
  try {
    for await (const group of withMates(sources)) {
      yield* readGroup(group, room, options.joins);
      if (group instanceof Source) continue;
      const [first, second] = group.sources;
      if (first.position === second.position) continue;
      options.onWarning?.(
        `${nameOf(first.path)} and ${nameOf(second.path)} are mates, but their ${first.position} and ` +
          `${second.position} reads do not all pair up; a read without its mate is used alone`,
      );
    }
    yield* room.release();
  } finally {
    await Promise.all(sources.map((source) => source.close()));
  }
}

/** The files that `paths` stand for, alone or with their mates, so that a run can be shared out among jobs. */
export async function groupReads(paths: readonly string[], options: ListOptions = {}): Promise<string[][]> {
  const groups = [];
  for await (const group of withMates(
    (await listReads(paths, options)).map((path) => new Source(path, {})),
  )) {
    groups.push((group instanceof Source ? [group] : group.sources).map(({ path }) => path));
  }
  return groups;
}

/** Reads that may yet find a mate are left in the room. */
export function readGroup(
  group: Source | MateFiles,
  room: WaitingRoom,
  joins: boolean = true,
): AsyncGenerator<SequenceBatch> {
  return group instanceof Source ? readAlone(group, room, joins) : readMates(group, room, joins);
}

async function* readAlone(source: Source, room: WaitingRoom, joins: boolean): AsyncGenerator<SequenceBatch> {
  const neighbours = new Neighbours({ joins });
  for (let batch = await source.next(); batch; batch = await source.next()) {
    for (const reads of neighbours.push(batch)) yield* room.push(reads, joins);
  }
  for (const reads of neighbours.end()) yield* room.push(reads, joins);
}

async function* readMates(
  { sources, slip, isSure, statesSides }: MateFiles,
  room: WaitingRoom,
  joins: boolean,
): AsyncGenerator<SequenceBatch> {
  const open = new Set<Side>([1, 2]);
  room.level();
  while (open.size > 0) {
    const side = open.has(room.lagging) ? room.lagging : [...open][0];
    const source = sources[side - 1];
    const batch = await source.next();
    if (!batch) {
      open.delete(side);
      continue;
    }
    const first = source.position - countOf(batch) + (side === 2 ? (slip ?? 0) : 0);
    const names = new Float64Array(countOf(batch));
    for (let i = 0; i < names.length; i++) {
      names[i] = withSide(slip === undefined && batch.names ? batch.names[i] : 4 * (first + i), side);
    }
    yield* room.push({ ...batch, names }, joins && isSure);
  }
  // Places, and names that state no side, mean nothing in other files.
  if (!statesSides) yield* room.release();
}
