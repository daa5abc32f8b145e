// A packet and a salt become random-looking bits. The first 8 bytes, which hold the address, key the rest;
// a digest of the rest then masks them. So no two packets look alike, and any error scrambles the address.
import { GOLDEN, mix, unmix } from '../hash';
import { appendBits, readBits } from './bits';

function wordMask(bytesLeft: i32): u64 {
  return bytesLeft >= 8 ? u64.MAX_VALUE : (u64(1) << (8 * bytesLeft)) - 1;
}

function digestOf(bits: usize, bytes: i32): u64 {
  let digest: u64 = 0;
  for (let i = 8; i < bytes; i += 8)
    digest ^= mix((load<u64>(bits + i) & wordMask(bytes - i)) + u64(i) * GOLDEN);
  return digest;
}

/** May write up to 6 bytes of waste after the packet. */
function addKeystream(to: usize, from: usize, bytes: i32, key: u64): void {
  for (let i = 8; i < bytes; i += 8) store<u64>(to + i, load<u64>(from + i) ^ mix(key + u64(i) * GOLDEN));
}

/** `head` stands in for the packet's first 8 bytes. */
export function whiten(bits: usize, head: u64, packet: usize, bytes: i32, salt: i32, saltBits: i32): void {
  const key = mix(head ^ (u64(salt + 1) * GOLDEN));
  addKeystream(bits, packet, bytes, key);
  const masked = key ^ digestOf(bits, bytes);
  store<u64>(bits, masked);
  appendBits(bits, 8 * bytes, saltBits, (u64(salt) ^ masked) & ((u64(1) << saltBits) - 1));
}

export function unwhiten(packet: usize, bits: usize, bytes: i32, saltBits: i32): void {
  const masked = load<u64>(bits);
  const salt = (readBits(bits, 8 * bytes, saltBits) ^ masked) & ((u64(1) << saltBits) - 1);
  const key = masked ^ digestOf(bits, bytes);
  addKeystream(packet, bits, bytes, key);
  store<u64>(packet, unmix(key) ^ ((salt + 1) * GOLDEN));
}
