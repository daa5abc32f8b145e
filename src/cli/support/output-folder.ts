import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, OptionError } from '../../core/errors.js';
import { fileError, STANDARD_STREAM } from '../../io/files.js';
import { makeFolders, removeIfEmpty } from '../../io/new-folders.js';
import { syncAll } from '../../io/sync.js';
import { onInterrupt } from './interrupt.js';

/**
 * Gives `produce` a hidden folder to fill, whose files become those of `path` only if it succeeds.
 * `path` must be new or empty, hidden files aside, so that two runs never mix.
 */
export async function withOutputFolder<Result>(
  path: string,
  produce: (folder: string) => Promise<Result>,
): Promise<Result> {
  if (path === '' || path === STANDARD_STREAM) throw new OptionError('-o needs the name of a folder');
  const target = resolve(path);
  let cleanUp = (): void => {};
  const forget = onInterrupt(() => cleanUp());
  try {
    const exists = checkUnused(path);
    // A folder that exists may be another disk, or the only place that we may write to.
    const parent = exists ? target : dirname(target);
    const unique = `${process.pid}-${Math.random().toString(36).slice(2, 8)}`;
    const temporary = join(parent, `.${basename(target).slice(0, 48)}.${unique}.part`);
    const made = makeFolders(temporary);
    cleanUp = () => {
      rmSync(temporary, { recursive: true, force: true });
      removeIfEmpty(made);
    };

    const result = await produce(temporary);
    syncAll(Buffer.from(temporary));
    if (checkUnused(path)) {
      for (const name of readdirSync(temporary)) renameSync(join(temporary, name), join(target, name));
    } else renameSync(temporary, target);
    return result;
  } catch (error) {
    throw fileError(error, `write ${path}`);
  } finally {
    cleanUp();
    forget();
  }
}

/** Returns whether the folder exists. */
function checkUnused(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  if (!stats.isDirectory()) throw new InputError(`cannot write ${path}: it is not a folder`);
  const used = readdirSync(path).find((name) => !name.startsWith('.'));
  if (used) throw new InputError(`${path} is not empty (it holds ${used}); name a new folder, or empty it`);
  return true;
}
