import { promisify } from 'node:util';
import { brotliCompress, brotliDecompressSync, constants } from 'node:zlib';

/** Bytes as a pack keeps them. */
export interface Stored {
  bytes: Buffer;
  /** What they expand to; 0 if they are not compressed. */
  size: number;
}

/** Up to here, the hardest setting is too quick to be worth avoiding. */
const SMALL_BYTES = 2 ** 16;
/** About one strand: no more can be won from a probe of this size. */
const NEGLIGIBLE_BYTES = 64;

function compress(raw: Uint8Array, quality: number): Promise<Buffer> {
  // A window holds 16 bytes less than its power of two. One larger than the input only costs memory.
  const window = Math.max(16, Math.min(24, Math.ceil(Math.log2(raw.length + 16))));
  return promisify(brotliCompress)(raw, {
    chunkSize: 2 ** 18,
    params: {
      [constants.BROTLI_PARAM_QUALITY]: quality,
      [constants.BROTLI_PARAM_LGWIN]: window,
      [constants.BROTLI_PARAM_SIZE_HINT]: raw.length,
    },
  });
}

/** Some 40 times as fast as the hardest setting, and the fastest that models context as that does. */
export const probe = (raw: Uint8Array): Promise<Buffer> => compress(raw, 5);

/** The shortest form of `raw`, given what `probe` made of it. */
export async function shrink(raw: Buffer, probed: Buffer = raw): Promise<Stored> {
  const isHopeless = probed !== raw && (probed.length >= raw.length || probed.length <= NEGLIGIBLE_BYTES);
  const hard = isHopeless && raw.length > SMALL_BYTES ? probed : await compress(raw, 11);
  const best = hard.length < probed.length ? hard : probed;
  // The copy lets go of the large buffer that a short result lies in.
  return best.length < raw.length ? { bytes: Buffer.from(best), size: raw.length } : { bytes: raw, size: 0 };
}

/** Throws as soon as there is more than `size`. Of a stream that `isCut` short, it gives all that can be told. */
export function expand({ bytes, size }: Stored, isCut: boolean = false): Buffer {
  if (size === 0) return bytes;
  return brotliDecompressSync(bytes, {
    maxOutputLength: size,
    // With room for all of it, the output is not copied.
    chunkSize: size + 64,
    finishFlush: isCut ? constants.BROTLI_OPERATION_FLUSH : constants.BROTLI_OPERATION_FINISH,
  });
}
