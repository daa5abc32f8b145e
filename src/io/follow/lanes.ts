// A followed run may end before all its files are read, so their order decides which archive is met first.
import { placeless } from '../copies.js';
import type { WatchedFile } from './watched-files.js';

/** Endings, and the numbers of a chunk, a mate or an Illumina lane, but not those of a barcode or a sample. */
const PART_OF_NAME = /([._-][RL]?\d+|\.[a-z]+)(?=([._-][^\\/]*)?$)/gi;

/** The files of each barcode or sample, the largest first: that is the likeliest to hold the run's archive. */
export function lanesOf(files: readonly WatchedFile[]): WatchedFile[][] {
  const lanes = new Map<string, { files: WatchedFile[]; size: number }>();
  for (const file of files) {
    const key = placeless(file.path).replace(PART_OF_NAME, '');
    const lane = lanes.get(key) ?? lanes.set(key, { files: [], size: 0 }).get(key)!;
    lane.files.push(file);
    lane.size += file.size;
  }
  return [...lanes.values()].sort((a, b) => b.size - a.size).map((lane) => lane.files);
}
