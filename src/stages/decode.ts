import type { Transform } from 'node:stream';
import { checkedBatch, checkOptions } from '../core/checks.js';
import { checkHints } from '../decode/hints.js';
import type { DecodeOptions } from '../decode/options.js';
import { Recovery } from '../decode/recovery.js';
import { PAUSE_MS } from '../decode/tuning.js';
import { stage, type StageOptions } from './stage.js';

/** What the stage writes to itself when no reads have come for a while. */
const PAUSE = Symbol('pause');

/**
 * Batches of reads, in any order → the file's checked segments, in order, once the reads have ended or, with `follow`,
 * as soon as it is verified. All of decoding is one stage, as the outer code decides how far the rest of it goes.
 */
export function recoverSegments(options: DecodeOptions & StageOptions = {}): Transform {
  return recovering('recoverSegments', options, false);
}

/** The same for every archive that is plainly in the run: for each its report, and then its segments unless it failed. */
export function recoverArchives(options: DecodeOptions & StageOptions = {}): Transform {
  return recovering('recoverArchives', options, true);
}

function recovering(name: string, options: DecodeOptions & StageOptions, wantsAll: boolean): Transform {
  checkOptions(name, options);
  checkHints(options);
  const recovery = new Recovery(options, wantsAll);
  const outcome = (): AsyncGenerator<unknown> => (wantsAll ? recovery.everyArchive() : recovery.file());
  let isOver = false;
  let timer: NodeJS.Timeout | undefined;

  const stream = stage<unknown, unknown>(
    {
      async *push(input) {
        clearTimeout(timer);
        if (isOver) return;
        isOver = await recovery.take(input === PAUSE ? undefined : checkedBatch(name, input));
        if (isOver) {
          yield* outcome();
          stream.push(null);
        } else if (options.follow && input !== PAUSE) {
          timer = setTimeout(() => stream.writable && stream.write(PAUSE), PAUSE_MS).unref();
        }
      },
      async *end() {
        clearTimeout(timer);
        if (isOver) return;
        await recovery.end();
        yield* outcome();
      },
      close() {
        clearTimeout(timer);
        return recovery.close();
      },
    },
    { signal: options.signal },
  );
  return stream;
}
