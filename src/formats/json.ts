// JSON as editors save it, with errors that give the line.
import { InputError } from '../core/errors.js';

export function parseJson(bytes: Uint8Array, name: string): unknown {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.trim() === '') throw new InputError(`${name}: the file is empty`);
  try {
    return JSON.parse(text);
  } catch {
    const at = faultIn(text);
    const lines = text.slice(0, at).split(/\r\n?|\n/);
    // In Shift JIS or GBK, a byte of a letter may be that of a backslash.
    if (text.includes('\0') || lines.at(-1)!.concat(text.charAt(at)).includes('\ufffd')) {
      throw new InputError(
        `${name}, line ${lines.length}: not valid JSON: its text encoding is neither UTF-8 nor UTF-16; save it as UTF-8`,
      );
    }
    const found = at < text.length ? `unexpected ${JSON.stringify(text[at])}` : 'it ends too soon';
    throw new InputError(
      `${name}, line ${lines.length}, column ${lines.at(-1)!.length + 1}: not valid JSON: ${found}${hintAt(text, at)}`,
    );
  }
}

/** JSON starts with an ASCII character, so UTF-16 shows by a zero byte even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}

/** The length of the longest start of `text` that could go on to be valid. V8 gives a place for some faults only. */
function faultIn(text: string): number {
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >> 1;
    if (isSoundSoFar(text.slice(0, middle))) sound = middle;
    else faulty = middle;
  }
  return sound;
}

function isSoundSoFar(start: string): boolean {
  try {
    JSON.parse(start);
    return true;
  } catch (error) {
    const { message } = error as Error;
    return (
      message.startsWith('Unexpected end') || Number(/ position (\d+)/.exec(message)?.[1]) >= start.length
    );
  }
}

function hintAt(text: string, at: number): string {
  if (/['‘’“”]/.test(text.charAt(at))) return '; use straight double quotes';
  if (/[/#]/.test(text.charAt(at))) return '; JSON has no comments';
  const isAfterComma = text.slice(0, at).trimEnd().endsWith(',');
  return isAfterComma && /[}\]]/.test(text.charAt(at)) ? '; drop the comma before it' : '';
}
