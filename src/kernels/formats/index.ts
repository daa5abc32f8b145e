// The inner loops of the file readers and writers. Each may read and write up to 64 bytes past its end.
export { allocate } from '../memory';

const NEWLINE: u8 = 10;
const RETURN: u8 = 13;
const PHRED_OFFSET: i8 = 33;
const HIGHEST_PHRED: i8 = 93;

/** The address of the first line feed or carriage return, or `end`. */
export function findLineEnd(from: usize, end: usize): usize {
  for (let at = from; at < end; at += 16) {
    const text = v128.load(at);
    const found = i8x16.bitmask(
      v128.or(i8x16.eq(text, i8x16.splat(NEWLINE)), i8x16.eq(text, i8x16.splat(RETURN))),
    );
    if (found) return min(at + ctz(found), end);
  }
  return end;
}

/** The address of the first space or control character, or `end`. */
function findWordEnd(from: usize, end: usize): usize {
  for (let at = from; at < end; at += 16) {
    const found = i8x16.bitmask(i8x16.le_u(v128.load(at), i8x16.splat(32)));
    if (found) return min(at + ctz(found), end);
  }
  return end;
}

/** 1 or 2 if the word ends with `mark` and that digit, or else 0. */
function sideAfter(mark: u8, from: usize, end: usize): u32 {
  const digit = <u32>load<u8>(end - 1) - 48;
  return end - from > 2 && load<u8>(end - 2) == mark && digit - 1 < 2 ? digit : 0;
}

/** The archives number a spot's reads as SRR1.7.1 and SRR1.7.2, but SRR1.1 and SRR1.2 are two spots. */
function sideOfSpot(from: usize, end: usize): u32 {
  const side = sideAfter(0x2e, from, end);
  if (!side) return 0;
  let at = end - 3;
  while (at > from && <u32>load<u8>(at) - 48 < 10) at--;
  return at < end - 3 && load<u8>(at) == 0x2e ? side : 0;
}

/** Illumina's "1:N:0:…", where the reads after the first may be indices; or a first name kept as "…/1". */
function sideOfComment(from: usize, end: usize): u32 {
  const flag = load<u32>(from) >> 8;
  const digit = <u32>load<u8>(from) - 48;
  if (end - from >= 4 && (flag == 0x3a4e3a || flag == 0x3a593a) && digit - 1 < 4) return min(digit, 2);
  return sideAfter(0x2f, from, findWordEnd(from, end));
}

/** A title as core/read-names.ts describes it: a hash of its first word, and the side that it states. */
export function hashName(from: usize, end: usize): f64 {
  let nameEnd = findWordEnd(from, end);
  let side = sideAfter(0x2f, from, nameEnd) | sideOfSpot(from, nameEnd);
  if (side) nameEnd -= 2;
  else if (nameEnd < end) side = sideOfComment(nameEnd + 1, end);

  let hash: u64 = 0x243f6a8885a308d3;
  for (let at = from; at < nameEnd; at += 8) {
    const beyond = <u64>(8 - min(nameEnd - at, 8));
    hash = (hash ^ (load<u64>(at) << (8 * beyond))) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 32;
  }
  return <f64>(<i64>((((hash * 0x9e3779b97f4a7c15) >> 13) << 2) | side));
}

/** Turns the letters ACGTUN, of either case, into bases. Stops at any other byte; returns how many it did. */
export function readBases(from: usize, length: usize, to: usize): usize {
  // The low four bits of these six letters all differ, so they can index a table.
  const letters = i8x16(0, 0x61, 0, 0x63, 0x74, 0x75, 0, 0x67, 0, 0, 0, 0, 0, 0, 0x6e, 0);
  const bases = i8x16(4, 0, 4, 1, 3, 3, 4, 2, 4, 4, 4, 4, 4, 4, 4, 4);
  for (let i: usize = 0; i < length; i += 16) {
    const text = v128.load(from + i);
    const low = v128.and(text, i8x16.splat(15));
    v128.store(to + i, i8x16.swizzle(bases, low));
    const known = i8x16.bitmask(i8x16.eq(v128.or(text, i8x16.splat(0x20)), i8x16.swizzle(letters, low)));
    if (known != 0xffff) return min(i + ctz(~known), length);
  }
  return length;
}

/** Turns quality characters into Phred scores. Stops at any other byte; returns how many it did. */
export function readQualities(from: usize, length: usize, to: usize): usize {
  for (let i: usize = 0; i < length; i += 16) {
    const scores = i8x16.sub(v128.load(from + i), i8x16.splat(PHRED_OFFSET));
    v128.store(to + i, scores);
    const known = i8x16.bitmask(i8x16.eq(scores, i8x16.min_u(scores, i8x16.splat(HIGHEST_PHRED))));
    if (known != 0xffff) return min(i + ctz(~known), length);
  }
  return length;
}

/** BAM holds a base in four bits, one for each of A, C, G and T that it may be. */
export function readNibbles(from: usize, length: usize, to: usize): void {
  const bases = i8x16(4, 0, 1, 4, 2, 4, 4, 4, 3, 4, 4, 4, 4, 4, 4, 4);
  for (let i: usize = 0; i < length; i += 16) {
    const pairs = v128.load8x8_u(from + (i >> 1));
    const nibbles = v128.and(v128.or(i16x8.shr_u(pairs, 4), i16x8.shl(pairs, 8)), i8x16.splat(15));
    v128.store(to + i, i8x16.swizzle(bases, nibbles));
  }
}

/** Four bases a byte, the first on top. Zeros must follow the bases. False if one is not A, C, G or T. */
export function packBases(from: usize, length: usize, to: usize): bool {
  let seen = i8x16.splat(0);
  for (let i: usize = 0; i < length; i += 16) {
    const bases = v128.load(from + i);
    seen = v128.or(seen, bases);
    const gathered = i32x4.mul(bases, i32x4.splat(0x40100401));
    const packed = i8x16.swizzle(gathered, i32x4.splat(0x0f0b0703));
    store<u32>(to + (i >> 2), i32x4.extract_lane(packed, 0));
  }
  return !v128.any_true(v128.andnot(seen, i8x16.splat(3)));
}

export function unpackBases(from: usize, length: usize, to: usize): void {
  for (let i: usize = 0; i < length; i += 16) {
    const packed = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(from + (i >> 2))));
    const first = v128.or(i32x4.shr_u(packed, 6), i32x4.shl(packed, 4));
    const second = v128.or(i32x4.shl(packed, 14), i32x4.shl(packed, 24));
    v128.store(to + i, v128.and(v128.or(first, second), i8x16.splat(3)));
  }
}

function writeNumber(value: u64, to: usize): usize {
  let end = to + 1;
  for (let power: u64 = 10; power <= value; power *= 10) end++;
  for (let at = end; at > to; value /= 10) store<u8>(--at, 48 + <u8>(value % 10));
  return end;
}

/**
 * Writes FASTQ records named r1, r2, … or, where `qualities` is 0, FASTA records named o1, o2, ….
 * Pairs are named r1/1, r1/2, r2/1, …. Returns the address after the last.
 */
export function writeRecords(
  bases: usize,
  qualities: usize,
  offsets: usize,
  count: usize,
  preceding: f64,
  paired: bool,
  to: usize,
): usize {
  const letters = i8x16(65, 67, 71, 84, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78, 78);
  for (let record: usize = 0; record < count; record++) {
    const start = <usize>load<u32>(offsets + 4 * record);
    const length = <usize>load<u32>(offsets + 4 * record, 4) - start;
    const number = <u64>preceding + record;

    store<u16>(to, qualities ? 0x7240 : 0x6f3e); // "@r" or ">o"
    to = writeNumber((paired ? number >> 1 : number) + 1, to + 2);
    if (paired) {
      store<u16>(to, number & 1 ? 0x322f : 0x312f); // "/2" or "/1"
      to += 2;
    }
    store<u8>(to++, NEWLINE);

    for (let i: usize = 0; i < length; i += 16) {
      v128.store(to + i, i8x16.swizzle(letters, i8x16.min_u(v128.load(bases + start + i), i8x16.splat(4))));
    }
    to += length;
    if (qualities) {
      store<u32>(to, 0x0a2b0a); // "\n+\n"
      to += 3;
      for (let i: usize = 0; i < length; i += 16) {
        const scores = i8x16.min_u(v128.load(qualities + start + i), i8x16.splat(HIGHEST_PHRED));
        v128.store(to + i, i8x16.add(scores, i8x16.splat(PHRED_OFFSET)));
      }
      to += length;
    }
    store<u8>(to++, NEWLINE);
  }
  return to;
}
