import * as zlib from 'node:zlib';

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (-(value & 1) & 0xedb88320);
  return value;
});

export function plainCrc32(bytes: Uint8Array, start: number = 0): number {
  let value = ~start;
  for (let i = 0; i < bytes.length; i++) value = (value >>> 8) ^ TABLE[(value ^ bytes[i]) & 255];
  return ~value >>> 0;
}

/** Node has its own, much faster, from 20.15. */
export const crc32: (bytes: Uint8Array, start?: number) => number = zlib.crc32 ?? plainCrc32;
