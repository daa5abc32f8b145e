import { mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError, OptionError } from '../core/errors.js';
import { fileError, STANDARD_STREAM } from '../io/files.js';
import { makeFolders, removeIfEmpty } from '../io/new-folders.js';
import { syncAll } from '../io/sync.js';
import { pathOf, quoted } from '../pack/entry.js';
import { moveToNew, removeAll, underFreeName } from './new-files.js';

export interface TargetOptions {
  /** A file that is yet to be written, whose place nothing may take. */
  reserved?: string;
  /** Told of each name that was taken. */
  onWarning?: (message: string) => void;
}

/** The folder that archives go to. Each waits in a hidden folder inside it until it is verified. */
export class Target {
  /** The names that it has given out, in order. */
  readonly admitted: string[] = [];
  private readonly folder: string;
  private readonly staging: string;
  private readonly made: string[] = [];
  private places = 0;

  constructor(
    readonly path: string,
    private readonly options: TargetOptions = {},
  ) {
    if (typeof path !== 'string' || path === '' || path === STANDARD_STREAM) {
      throw new OptionError('archives need the name of a folder to be written into');
    }
    this.folder = resolve(path);
    try {
      this.made = makeFolders(this.folder);
      this.staging = mkdtempSync(join(this.folder, '.oligoburst-'));
    } catch (error) {
      removeIfEmpty(this.made);
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw fileError(error, `write ${path}`);
      throw new InputError(`cannot write ${path}: it is not a folder`);
    }
  }

  /** An unused path at which something can wait. */
  waitingPlace(): string {
    return join(this.staging, `${++this.places}`);
  }

  /** Moves what waited into the folder, under `wanted` if that is free. Returns the name that it got. */
  admit(waiting: Buffer, wanted: string): string {
    const { reserved, onWarning } = this.options;
    syncAll(waiting);
    const { name } = underFreeName(Buffer.from(this.folder), wanted, (to) => {
      if (reserved !== undefined && resolve(reserved) === resolve(to.toString())) {
        throw Object.assign(new Error('the name is reserved'), { code: 'EEXIST' });
      }
      moveToNew(waiting, to);
    });
    const given = pathOf([name]).toString();
    if (name !== wanted) {
      onWarning?.(`${quoted(pathOf([wanted]))} is taken in ${this.path}, so the new one is ${quoted(given)}`);
    }
    this.admitted.push(given);
    return given;
  }

  /** Removes what still waits, and the folder itself if it was made in vain. */
  close(): void {
    removeAll(Buffer.from(this.staging));
    removeIfEmpty(this.made);
  }
}
