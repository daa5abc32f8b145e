import type { SequenceBatch } from '../../core/sequences.js';
import { PATIENCE, WaitingRoom } from '../../reads/mates/waiting-room.js';
import { STANDARD_STREAM, statInput } from '../files.js';
import { defaultInput } from '../input.js';
import { readGroup, withoutCopies } from '../read-run.js';
import type { FollowOptions } from './options.js';
import { PipeSource } from './pipe.js';
import { watchFiles } from './watch.js';

const TICK = PATIENCE / 10;

/**
 * The reads of a run that is still being written, as they come. A pipe is read until it ends, and files and
 * folders until MinKNOW's final summary appears; either, at most until it has been idle too long.
 */
export async function* followRun(
  paths: readonly string[],
  options: FollowOptions = {},
): AsyncGenerator<SequenceBatch> {
  const room = new WaitingRoom();
  const ending = new AbortController();
  const { signal } = ending;
  const end = (): void => ending.abort();
  options.signal?.throwIfAborted();
  options.signal?.addEventListener('abort', end, { signal });
  const feeds: AsyncGenerator<SequenceBatch>[] = [];
  const watched: string[] = [];
  for (const path of new Set(paths.length > 0 ? paths : [await defaultInput()])) {
    const stats = await statInput(path);
    if (path !== STANDARD_STREAM && (stats.isFile() || stats.isDirectory())) watched.push(path);
    else feeds.push(readGroup(new PipeSource(path, { ...options, signal }), room));
  }
  if (watched.length > 0) feeds.push(watchFiles(watched, room, { ...options, signal }));

  async function* paired(): AsyncGenerator<SequenceBatch> {
    for await (const batch of asTheyCome(feeds)) {
      if (batch) yield batch;
      yield* room.release(PATIENCE);
    }
    yield* room.release();
  }
  try {
    yield* withoutCopies(paired());
  } finally {
    end();
    await Promise.allSettled(feeds.map((feed) => feed.return(undefined)));
  }
}

/** The items of all the feeds, and `undefined` after each tick in which none came. */
async function* asTheyCome<Item>(feeds: readonly AsyncGenerator<Item>[]): AsyncGenerator<Item | undefined> {
  type Answer = { feed: AsyncGenerator<Item>; result: Promise<IteratorResult<Item>> };
  const answers: Answer[] = [];
  let wake = (): void => {};
  const ask = (feed: AsyncGenerator<Item>): void => {
    const result = feed.next();
    const answer = (): void => {
      answers.push({ feed, result });
      wake();
    };
    result.then(answer, answer);
  };

  feeds.forEach(ask);
  for (let open = feeds.length; open > 0;) {
    if (answers.length === 0) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((wake = resolve), TICK)));
      clearTimeout(timer);
    }
    const answer = answers.shift();
    const result = await answer?.result;
    if (result?.done) open--;
    else {
      yield result?.value;
      if (answer) ask(answer.feed);
    }
  }
}
