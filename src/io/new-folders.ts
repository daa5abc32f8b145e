// Folders that are made for an output, and removed again if none comes.
import { mkdirSync, rmdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';

/**
 * Makes the folder at an absolute path, and those above it that are lacking. Returns the ones it made, deepest
 * first. Node's `recursive` never ends where a file system refuses a new folder with ENOENT, as /proc does.
 */
export function makeFolders(path: string): string[] {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [];
  const above = dirname(path) === path ? [] : makeFolders(dirname(path));
  try {
    mkdirSync(path);
    return [path, ...above];
  } catch (error) {
    // Another run may have made it just now.
    const isTaken = (error as NodeJS.ErrnoException).code === 'EEXIST';
    if (isTaken && statSync(path, { throwIfNoEntry: false })?.isDirectory()) return above;
    removeIfEmpty(above);
    throw error;
  }
}

export function removeIfEmpty(folders: readonly string[]): void {
  for (const folder of folders) {
    try {
      rmdirSync(folder);
    } catch {
      // It holds something, or was moved.
    }
  }
}
