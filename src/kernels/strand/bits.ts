// Bit strings, most significant bit first. Fields have 1 to 56 bits.

export function readBits(bits: usize, at: i32, count: i32): u64 {
  return (bswap<u64>(load<u64>(bits + (at >> 3))) << (at & 7)) >> (64 - count);
}

/** Writes a field and clears the rest of the 8 bytes in which it starts. */
export function appendBits(bits: usize, at: i32, count: i32, value: u64): void {
  const byte = bits + (at >> 3);
  const kept = u64(i32(load<u8>(byte)) & (0xff00 >> (at & 7))) << 56;
  store<u64>(byte, bswap<u64>(kept | (value << (64 - (at & 7) - count))));
}

/** The bits that any number below `limit` needs. */
export function bitsBelow(limit: u64): i32 {
  return 64 - i32(clz(limit - 1));
}
