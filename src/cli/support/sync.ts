// Without a sync, a crash soon after a rename can leave an empty file in the place of a good one.
import { closeSync, fsyncSync, lstatSync, openSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** How a file system says that it has no such thing as a sync. */
const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP'];

export function syncFile(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!UNSUPPORTED.includes((error as NodeJS.ErrnoException).code!)) throw error;
  }
}

export function syncFilesIn(folder: string): void {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const stats = lstatSync(path);
    if (stats.isDirectory()) syncFilesIn(path);
    if (!stats.isFile()) continue;
    // Windows syncs only what is open for writing.
    const descriptor = openSync(path, process.platform === 'win32' ? 'r+' : 'r');
    try {
      syncFile(descriptor);
    } finally {
      closeSync(descriptor);
    }
  }
}
