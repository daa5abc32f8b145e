// Makes files and folders without ever writing over anything, or through a link.
import { closeSync, lstatSync, mkdirSync, openSync, renameSync, rmdirSync } from 'node:fs';
import { pathOf } from '../pack/entry.js';
import { numbered } from './local-names.js';

export const inside = (folder: Buffer, name: string): Buffer => pathOf([folder.toString('latin1'), name]);

/** Calls `make` with `name` in `folder`, and then with numbered names for as long as it finds one taken. */
export function underFreeName<Made>(
  folder: Buffer,
  name: string,
  make: (path: Buffer) => Made,
): { name: string; made: Made } {
  for (let number = 1; ; number++) {
    try {
      return { name: numbered(name, number), made: make(inside(folder, numbered(name, number))) };
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
  }
}

/** Moves a file or folder to `to`, unless anything has that name. A rename alone would replace it. */
export function moveToNew(from: Buffer, to: Buffer): void {
  if (lstatSync(from).isDirectory()) {
    mkdirSync(to);
    if (process.platform === 'win32') rmdirSync(to);
  } else closeSync(openSync(to, 'wx'));
  renameSync(from, to);
}
