const MIB = 2 ** 20;

/** The longest nanopore reads have about 4 million bases. These keep a broken file from filling the memory. */
export const MAX_LINE_BYTES = 32 * MIB;
export const MAX_RECORD_BYTES = 64 * MIB;
export const MAX_FRAME_BYTES = 16 * MIB;
export const MAX_FRAME_OLIGOS = 65_536;

/** How much of a file is parsed at a time: enough to hide the cost of a batch, little enough for the cache. */
export const WINDOW_BYTES = MIB;

/** Room for a window. A huge one gets the most at once: untouched pages are free, outgrown buffers are not. */
export function roomFor(bytes: number): number {
  return bytes > 8 * WINDOW_BYTES ? Math.max(bytes, 1.5 * MAX_RECORD_BYTES) : bytes;
}

export function describeLimit(bytes: number): string {
  return `the limit of ${bytes / MIB} MiB`;
}
