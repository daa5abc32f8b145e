// Vector helpers for strings of bases, one to a byte.

/** A bit for each of the first `count` lanes of a vector. */
export function firstLanes(count: i32): i32 {
  return count >= 16 ? 0xffff : (1 << count) - 1;
}

/** How many leading bases agree, up to `limit`. */
export function commonPrefix(a: usize, b: usize, limit: i32): i32 {
  for (let i = 0; i < limit; i += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + i), v128.load(b + i)));
    if (differing) return min(limit, i + ctz(differing));
  }
  return limit;
}

export function areEqual(a: usize, b: usize, length: i32): bool {
  return commonPrefix(a, b, length) == length;
}

/** Faster than `memory.copy` for short strings, which must not overlap. */
export function copy(to: usize, from: usize, length: i32): void {
  if (length < 16) {
    for (let i = 0; i < length; i++) store<u8>(to + i, load<u8>(from + i));
    return;
  }
  for (let i = 0; i < length - 16; i += 16) v128.store(to + i, v128.load(from + i));
  v128.store(to + length - 16, v128.load(from + length - 16));
}

/** Writes either strand of a read, with some base for each unknown one, and up to 15 bytes of waste after it. */
export function orient(to: usize, read: usize, length: i32, reversed: bool): void {
  const three = i8x16.splat(3);
  for (let i = 0; i < length; i += 16) {
    if (reversed) {
      const v = v128.andnot(three, v128.load(read + length - 16 - i));
      v128.store(to + i, i8x16.shuffle(v, v, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0));
    } else {
      v128.store(to + i, v128.and(v128.load(read + i), three));
    }
  }
}
