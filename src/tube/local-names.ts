// Stored names → names that this system can have. Names are strings of bytes here, as `namesIn` gives them.
import { createHash } from 'node:crypto';
import { LONGEST_NAME } from '../pack/entry.js';

/** Windows reads these as a path or a stream, or drops them. */
const WINDOWS_MARKS = /[^ -\xff]|[\\:*?"<>|]|[. ]$/g;
/** With any ending. Windows counts ¹, ² and ³ as digits. */
const WINDOWS_DEVICE = /^(?=(con|prn|aux|nul|conin\$|conout\$|(com|lpt)(\d|\xc2[\xb9\xb2\xb3])) *(\.|$))./i;

const escaped = (mark: string): string =>
  `%${mark.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

export function localName(name: string, platform: string = process.platform): string {
  const safe =
    platform === 'win32' ? name.replace(WINDOWS_MARKS, escaped).replace(WINDOWS_DEVICE, escaped) : name;
  if (safe.length <= LONGEST_NAME) return safe;
  return withTag(safe, `~${createHash('sha256').update(name).digest('hex').slice(0, 8)}`);
}

/** "notes.txt", then "notes (2).txt", and so on. */
export function numbered(name: string, number: number): string {
  return number === 1 ? name : withTag(name, ` (${number})`);
}

/** Puts `tag` before the name's ending. */
function withTag(name: string, tag: string): string {
  const ending = /(?<=.)(\.tar)?\.\w{1,8}$/s.exec(name)?.[0] ?? '';
  return withEnding(name.slice(0, name.length - ending.length), tag + ending);
}

/** If there is no room for the ending, the name is cut, between two letters of UTF-8. */
export function withEnding(name: string, ending: string): string {
  let length = Math.min(name.length, LONGEST_NAME - ending.length);
  while (length > 0 && name.charCodeAt(length) >> 6 === 0b10) length--;
  return name.slice(0, length) + ending;
}
