// Without a sync, a crash soon after a rename can leave an empty file in the place of a good one.
import { closeSync, fsyncSync, lstatSync, openSync, readdirSync } from 'node:fs';

/** How a file system says that it has no such thing as a sync. */
const UNSUPPORTED = ['EINVAL', 'ENOSYS', 'ENOTSUP'];

export function syncFile(descriptor: number): void {
  try {
    fsyncSync(descriptor);
  } catch (error) {
    if (!UNSUPPORTED.includes((error as NodeJS.ErrnoException).code!)) throw error;
  }
}

/** Syncs a file, or every file under a folder. Paths are bytes, as not every name is UTF-8. */
export function syncAll(place: Buffer): void {
  const stats = lstatSync(place);
  for (const name of stats.isDirectory() ? readdirSync(place, 'buffer') : []) {
    syncAll(Buffer.concat([place, Buffer.from('/'), name]));
  }
  if (!stats.isFile()) return;
  // Windows syncs only what is open for writing.
  const descriptor = openSync(place, process.platform === 'win32' ? 'r+' : 'r');
  try {
    syncFile(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
