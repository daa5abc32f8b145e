import { setTimeout as sleep } from 'node:timers/promises';
import type { SequenceBatch } from '../../core/sequences.js';
import { PATIENCE, type WaitingRoom } from '../../reads/mates/waiting-room.js';
import { withMates } from '../mate-files.js';
import { readGroup } from '../read-run.js';
import { lanesOf } from './lanes.js';
import type { FollowOptions } from './options.js';
import { hasEnded } from './run-end.js';
import { Bookmarks, Snapshot, type Stage } from './snapshot.js';
import { type WatchedFile, WatchedFiles } from './watched-files.js';

const INTERVAL = 200;
/** Listing a huge folder, or reading a huge file again, is followed by a rest this many times as long. */
const REST = 5;
/** A shorter file may be the start of any format. */
const TELLING_BYTES = 32;

/** What the last look at a file came to. */
interface Look {
  stamp: string;
  stage: Stage;
  /** Whether it ended with a read held back, or with something to tell. */
  isOpen: boolean;
  notBefore: number;
}

/** The reads that appear in files and folders. It polls, as a network folder has no change events. */
export async function* watchFiles(
  paths: readonly string[],
  room: WaitingRoom,
  { idle = Infinity, interval = INTERVAL, signal, onNote, onWarning }: FollowOptions,
): AsyncGenerator<SequenceBatch> {
  const watched = new WatchedFiles(paths, onNote);
  const bookmarks = new Bookmarks();
  const looks = new Map<string, Look>();
  let lastNews = performance.now();

  async function* readNews(files: readonly WatchedFile[], isLast: boolean): AsyncGenerator<SequenceBatch> {
    const now = performance.now();
    const stageOf = ({ changed }: WatchedFile): Stage =>
      isLast ? 'final' : now - changed > PATIENCE ? 'resting' : 'growing';
    const lanes = lanesOf(files.filter((file) => isDue(file, stageOf(file), looks.get(file.path))));
    const due = lanes.flat().map((file) => {
      const stage = stageOf(file);
      return { file, stage, snapshot: new Snapshot(file.path, bookmarks, stage, signal) };
    });
    try {
      for await (const group of withMates(due.map(({ snapshot }) => snapshot))) {
        for await (const batch of readGroup(group, room)) yield { ...batch, hasCompany: lanes.length > 1 };
      }
    } finally {
      await Promise.all(due.map(({ snapshot }) => snapshot.close()));
    }
    for (const { file, stage, snapshot } of due) {
      const { failure, warnings, holdsBack, hasNews, wasted } = snapshot;
      if (failure && file.isNamed && (isLast || file.size >= TELLING_BYTES)) throw failure;
      if (failure) warnings.push(`${failure.message}; it is left out`);
      if (isLast) for (const message of warnings) onWarning?.(message);
      if (hasNews) lastNews = performance.now();
      const isOpen = holdsBack || warnings.length > 0;
      looks.set(file.path, {
        stamp: file.stamp,
        stage,
        isOpen,
        notBefore: performance.now() + REST * wasted,
      });
    }
  }

  for (;;) {
    const started = performance.now();
    const files = await watched.look(false);
    const listing = performance.now() - started;
    if (await hasEnded(watched.paths)) {
      onNote?.('A final summary says that the run is over.');
      break;
    }
    yield* readNews(files, false);
    const isBehind = files.some(({ path, stamp }) => looks.get(path)?.stamp !== stamp);
    if (!isBehind && started - lastNews >= idle) {
      onNote?.('No new read for the idle time: the run is taken to be over.');
      break;
    }
    await sleep(Math.max(interval, REST * listing), undefined, { signal });
  }
  // The sequencer may have written more between the listing of a file and that of its summary.
  yield* readNews(await watched.look(true), true);
}

function isDue({ stamp }: WatchedFile, stage: Stage, last: Look | undefined): boolean {
  if (!last) return true;
  if (last.stamp === stamp) return last.isOpen && last.stage !== stage;
  return stage === 'final' || performance.now() >= last.notBefore;
}
