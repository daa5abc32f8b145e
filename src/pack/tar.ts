// Writes POSIX tar (pax). The libraries for it take names as strings, which would spoil those that are not UTF-8.
import type { Entry } from './entry.js';
import type { Piece } from './reader.js';

const RECORD = 512;
const NAME_BYTES = 100;
/** Sizes and times have 11 octal digits. */
const MOST_NUMBER = 8 ** 11 - 1;

export const TAR_END = new Uint8Array(2 * RECORD);

const paddingFor = (size: number): Uint8Array => new Uint8Array((RECORD - (size % RECORD)) % RECORD);

/** The pieces must be those of whole files, in order. */
export function* tarOf({ entry, offset, content, isLast }: Piece): Generator<Uint8Array> {
  if (offset === 0) yield headersOf(entry);
  yield content;
  if (isLast) yield paddingFor(entry.size!);
}

function headersOf({ path, kind, size = 0, time = 0 }: Entry): Buffer {
  const name = path.toString('latin1') + (kind === 'folder' ? '/' : '');
  const fits = (value: number): boolean => value >= 0 && value <= MOST_NUMBER;
  const extended = [
    name.length > NAME_BYTES ? paxRecord('path', name) : '',
    fits(size) ? '' : paxRecord('size', size),
    fits(time) ? '' : paxRecord('mtime', time),
  ].join('');
  const [type, mode] = [kind === 'folder' ? '5' : '0', kind === 'file' ? 0o644 : 0o755];
  const own = header(name, type, mode, fits(size) ? size : 0, fits(time) ? time : 0);
  if (!extended) return own;
  const { length } = extended;
  const records = Buffer.from(extended, 'latin1');
  return Buffer.concat([header('PaxHeader', 'x', 0o644, length, 0), records, paddingFor(length), own]);
}

/** A record starts with its length, which counts its own digits. */
function paxRecord(key: string, value: string | number): string {
  const rest = ` ${key}=${value}\n`;
  return `${rest.length + `${rest.length + `${rest.length}`.length}`.length}${rest}`;
}

function header(name: string, type: string, mode: number, size: number, time: number): Buffer {
  const octal = (value: number, width: number): string => `${value.toString(8).padStart(width - 1, '0')}\0`;
  const bytes = Buffer.alloc(RECORD);
  bytes.write(name, 0, NAME_BYTES, 'latin1');
  const [owner, blankSum] = [octal(0, 8), ' '.repeat(8)];
  bytes.write([octal(mode, 8), owner, owner, octal(size, 12), octal(time, 12), blankSum, type].join(''), 100);
  bytes.write('ustar\x0000', 257);
  const sum = bytes.reduce((total, byte) => total + byte, 0);
  bytes.write(octal(sum, 7), 148);
  return bytes;
}
