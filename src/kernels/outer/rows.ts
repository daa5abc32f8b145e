// Arithmetic on rows of symbols. A row is blocks of 16 symbols: their high bytes, then their low bytes.
import { NIBBLE_PRODUCTS } from './field';

export const BLOCK: usize = 32;

export function add(target: usize, source: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(target + i, v128.xor(v128.load(target + i), v128.load(source + i)));
  }
}

/** target += factor · source, by looking up each nibble's product with a byte shuffle. */
export function addProduct(target: usize, source: usize, bytes: usize, factor: i32): void {
  if (factor == 0) return;
  const a = NIBBLE_PRODUCTS + (factor & 255) * 128;
  const b = NIBBLE_PRODUCTS + (256 + (factor >> 8)) * 128;
  const high0 = v128.xor(v128.load(a), v128.load(b));
  const low0 = v128.xor(v128.load(a, 16), v128.load(b, 16));
  const high1 = v128.xor(v128.load(a, 32), v128.load(b, 32));
  const low1 = v128.xor(v128.load(a, 48), v128.load(b, 48));
  const high2 = v128.xor(v128.load(a, 64), v128.load(b, 64));
  const low2 = v128.xor(v128.load(a, 80), v128.load(b, 80));
  const high3 = v128.xor(v128.load(a, 96), v128.load(b, 96));
  const low3 = v128.xor(v128.load(a, 112), v128.load(b, 112));
  const nibble = i8x16.splat(15);
  for (let i: usize = 0; i < bytes; i += BLOCK) {
    const high = v128.load(source + i);
    const low = v128.load(source + i, 16);
    const n0 = v128.and(low, nibble);
    const n1 = v128.and(i16x8.shr_u(low, 4), nibble);
    const n2 = v128.and(high, nibble);
    const n3 = v128.and(i16x8.shr_u(high, 4), nibble);
    const highProduct = v128.xor(
      v128.xor(i8x16.swizzle(high0, n0), i8x16.swizzle(high1, n1)),
      v128.xor(i8x16.swizzle(high2, n2), i8x16.swizzle(high3, n3)),
    );
    const lowProduct = v128.xor(
      v128.xor(i8x16.swizzle(low0, n0), i8x16.swizzle(low1, n1)),
      v128.xor(i8x16.swizzle(low2, n2), i8x16.swizzle(low3, n3)),
    );
    v128.store(target + i, v128.xor(v128.load(target + i), highProduct));
    v128.store(target + i, v128.xor(v128.load(target + i, 16), lowProduct), 16);
  }
}

/** From big-endian symbols. The last block takes in bytes past their end, which no other column feels. */
export function fromSymbols(row: usize, symbols: usize, rowBytes: usize): void {
  for (let i: usize = 0; i < rowBytes; i += BLOCK) {
    const a = v128.load(symbols + i);
    const b = v128.load(symbols + i, 16);
    v128.store(row + i, i8x16.shuffle(a, b, 0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30));
    v128.store(row + i, i8x16.shuffle(a, b, 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31), 16);
  }
}

export function toSymbols(symbols: usize, row: usize, count: i32): void {
  for (let i = 0; i < count; i++) {
    const at = row + (i >> 4) * BLOCK + (i & 15);
    store<u8>(symbols + 2 * i, load<u8>(at));
    store<u8>(symbols + 2 * i, load<u8>(at, 16), 1);
  }
}
