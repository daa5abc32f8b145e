import type { ByteReader } from './byte-reader.js';

/** UTF-16 or UTF-32: the bytes of a code unit, and which of them is the lowest. */
export interface WideEncoding {
  name: string;
  width: number;
  low: number;
}

const ENCODINGS: WideEncoding[] = [
  { name: 'UTF-32LE', width: 4, low: 0 },
  { name: 'UTF-32BE', width: 4, low: 3 },
  { name: 'UTF-16LE', width: 2, low: 0 },
  { name: 'UTF-16BE', width: 2, low: 1 },
];
const BYTE_ORDER_MARK = 0xfeff;
const NO_BREAK_SPACE = 0xa0;

function unitAt(bytes: Buffer, at: number, { width, low }: WideEncoding): number {
  return low === 0 ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
}

/** Told by a byte-order mark or, without one, by a start that is mostly ASCII in that encoding. */
export function wideEncodingOf(head: Buffer): WideEncoding | undefined {
  return ENCODINGS.find((encoding) => {
    const count = Math.min(64, Math.floor(head.length / encoding.width));
    const units = Array.from({ length: count }, (_, i) => unitAt(head, i * encoding.width, encoding));
    const ascii = units.filter((unit) => unit >= 9 && unit < 127).length;
    return units[0] === BYTE_ORDER_MARK || (count >= 2 && ascii > 0.75 * count);
  });
}

/** One byte a code unit. Only names hold anything but ASCII, and names are not kept. */
export async function* narrowText(input: ByteReader, encoding: WideEncoding): AsyncGenerator<Uint8Array> {
  const { width } = encoding;
  while (await input.fill(width)) {
    const { bytes } = input;
    const narrow = new Uint8Array(Math.floor(bytes.length / width));
    for (let i = 0; i < narrow.length; i++) {
      const unit = unitAt(bytes, i * width, encoding);
      narrow[i] = unit < 128 ? unit : unit === BYTE_ORDER_MARK || unit === NO_BREAK_SPACE ? 32 : 0xff;
    }
    input.skip(narrow.length * width);
    yield narrow;
  }
  // Half a character: no parser takes this byte for a base.
  if (input.available > 0) yield Uint8Array.of(0xff);
}
