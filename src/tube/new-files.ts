// Makes and removes files and folders without ever writing over anything, or through a link.
import {
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs';
import { pathOf } from '../pack/entry.js';
import { numbered } from './local-names.js';

export const inside = (folder: Buffer, name: string): Buffer => pathOf([folder.toString('latin1'), name]);

export const namesAt = (folder: Buffer): string[] => readdirSync(folder, 'latin1').sort();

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
  const isFolder = lstatSync(from).isDirectory();
  const release = (): void => (isFolder ? rmdirSync(to) : unlinkSync(to));
  if (isFolder) mkdirSync(to);
  else closeSync(openSync(to, 'wx'));
  if (isFolder && process.platform === 'win32') {
    release();
    return renameSync(from, to);
  }
  try {
    renameSync(from, to);
  } catch (error) {
    // What held the name would pass for the real thing.
    release();
    throw error;
  }
}

/** As `rm -rf`. Node's own recurses, and a pack's folders may lie deep enough to overflow the stack. */
export function removeAll(root: Buffer): void {
  const waiting = [root];
  const folders: Buffer[] = [];
  for (let place; (place = waiting.pop());) {
    const stats = lstatSync(place, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      folders.push(place);
      for (const name of namesAt(place)) waiting.push(inside(place, name));
    } else if (stats) unlinkSync(place);
  }
  for (const folder of folders.reverse()) rmdirSync(folder);
}
