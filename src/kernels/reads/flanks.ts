// Myers's bit-parallel search for flanks, four at a time. src/reads/primers/scanner.ts is its other side.

/** A table has vectors with a lane for each flank: the bit of its last base; its masks for each base; its limits. */
const MASKS: usize = 16;
const LIMITS: usize = MASKS + 5 * 16;
/** There is a limit for each depth up to this, which holds from there on. */
const WORD: i32 = 32;

/**
 * Goes `depth` bases into a read from both ends. Wherever a flank has fewer errors than its limit, it writes a number
 * to `found`: the depth, above 6 bits for the errors and 2 for the lane. Returns how many.
 */
export function scanFlanks(table: usize, read: usize, length: i32, depth: i32, found: usize): i32 {
  const top = v128.load(table);
  // Any outer part of a flank may be missing at no cost.
  let plus = i32x4.splat(0);
  let minus = plus;
  let errors = plus;
  let count = 0;
  for (let i = 0; i < depth; i++) {
    const heads = v128.load64_zero(table + 16 * load<u8>(read + i), MASKS);
    const equal = v128.load64_lane(table + 16 * load<u8>(read + length - 1 - i), heads, 1, MASKS + 8);
    const vertical = v128.or(equal, minus);
    const horizontal = horizontalOf(equal, plus);
    const up = v128.or(minus, v128.not(v128.or(horizontal, plus)));
    const down = v128.and(plus, horizontal);
    errors = i32x4.add(errors, changeAt(top, up, down));
    plus = v128.or(i32x4.shl(down, 1), v128.not(v128.or(vertical, i32x4.shl(up, 1))));
    minus = v128.and(i32x4.shl(up, 1), vertical);

    const limits = v128.load(table + 16 * min(i, WORD - 1), LIMITS);
    for (let lanes = i32x4.bitmask(i32x4.lt_s(errors, limits)); lanes; lanes &= lanes - 1) {
      const entry = found + 4 * count++;
      v128.store(entry, errors);
      store<i32>(entry, ((i + 1) << 8) | (load<i32>(entry + 4 * ctz(lanes)) << 2) | ctz(lanes));
    }
  }
  return count;
}

/**
 * Goes along a few bases with each of many flanks of one `size`, which have five vectors of masks for every four.
 * A step is a base and a limit. Lists the flanks that have fewer errors than the limit at some step.
 */
export function siftFlanks(
  masks: usize,
  flanks: i32,
  size: i32,
  steps: usize,
  stepCount: i32,
  isAtEnd: bool,
  found: usize,
): i32 {
  const top = i32x4.splat(1 << (size - 1));
  let count = 0;
  for (let first = 0; first < flanks; first += 4, masks += 5 * 16) {
    let plus = i32x4.splat(isAtEnd ? 0 : -1);
    let minus = i32x4.splat(0);
    let errors = i32x4.splat(isAtEnd ? 0 : size);
    let passed = minus;
    for (let step = steps; step < steps + 8 * stepCount; step += 8) {
      const equal = v128.load(masks + 16 * load<i32>(step));
      const horizontal = horizontalOf(equal, plus);
      const up = v128.or(minus, v128.not(v128.or(horizontal, plus)));
      const down = v128.and(plus, horizontal);
      errors = i32x4.add(errors, changeAt(top, up, down));
      plus = v128.or(i32x4.shl(down, 1), v128.not(v128.or(v128.or(equal, minus), i32x4.shl(up, 1))));
      minus = v128.and(i32x4.shl(up, 1), v128.or(equal, minus));
      passed = v128.or(passed, i32x4.lt_s(errors, v128.load32_splat(step, 4)));
    }
    for (let lanes = i32x4.bitmask(passed); lanes; lanes &= lanes - 1)
      store<i32>(found + 4 * count++, first + ctz(lanes));
  }
  return count;
}

function horizontalOf(equal: v128, plus: v128): v128 {
  return v128.or(v128.xor(i32x4.add(v128.and(equal, plus), plus), plus), equal);
}

function changeAt(row: v128, up: v128, down: v128): v128 {
  return i32x4.sub(i32x4.eq(v128.and(down, row), row), i32x4.eq(v128.and(up, row), row));
}
