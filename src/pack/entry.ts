// A file or folder of a pack, and the rules for its path.
import { OptionError } from '../core/errors.js';
import { printable } from '../core/printable.js';

export const KINDS = ['file', 'executable', 'folder'] as const;

export interface Entry {
  /** Bytes, as not every file system's names are UTF-8. Empty for a lone file with no name. */
  path: Buffer;
  kind: (typeof KINDS)[number];
  /** 0 for a folder. Of a lone file from a pipe, it is not known until the end. */
  size?: number;
  /** The last change, in seconds since 1970. */
  time?: number;
}

const LONGEST_PATH = 4096;
/** As on nearly all file systems. */
export const LONGEST_NAME = 255;
const SLASH = 0x2f;

export const quoted = (path: Buffer | string): string => `"${printable(path.toString())}"`;

/** Latin-1 gives each byte a letter of its own, so these strings lose nothing. */
export const namesIn = (path: Buffer): string[] => path.toString('latin1').split('/');

export const pathOf = (names: readonly string[]): Buffer => Buffer.from(names.join('/'), 'latin1');

/** Why a pack may not hold this path, if it may not. */
export function faultOf(path: Buffer): string | undefined {
  if (path.length > LONGEST_PATH) return `is longer than ${LONGEST_PATH} bytes`;
  if (path.includes(0)) return 'holds a zero byte';
  const names = namesIn(path);
  if (path[0] === SLASH || names.includes('..')) return 'leads out of its folder';
  return names.some((name) => name === '' || name === '.') ? 'has an empty part' : undefined;
}

/** A name that a user gives. With none, the path is empty. */
export function checkedName(name: string | undefined): Buffer {
  if (name === undefined) return Buffer.alloc(0);
  const path = Buffer.from(typeof name === 'string' ? name : '');
  if (!faultOf(path) && !path.includes(SLASH) && path.length <= LONGEST_NAME) return path;
  throw new OptionError(
    `the name must be that of a file, of 1 to ${LONGEST_NAME} bytes and with no folder, not ${quoted(String(name))}`,
  );
}

/** By bytes, with "/" lowest, so that what a folder holds comes straight after it. */
export function comparePaths(a: Buffer, b: Buffer): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const rank = (byte: number = -1): number => (byte === SLASH ? 0 : byte);
  return rank(a[at]) - rank(b[at]);
}

/** Checking each entry against the one before it is enough to show that no two of a pack clash. */
export function mayFollow({ path: before, kind }: Entry, { path }: Entry): boolean {
  const isInside = path[before.length] === SLASH && before.equals(path.subarray(0, before.length));
  return comparePaths(before, path) < 0 && (kind === 'folder' || !isInside);
}
