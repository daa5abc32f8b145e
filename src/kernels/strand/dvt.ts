// The single-deletion sketch DVT on one row: `length` symbols, `stride` bytes apart, each masked to `top` (1 or 3).

/** Not yet reduced by the modulus. */
export function dvt(row: usize, stride: i32, length: i32, top: i32): i32 {
  let sum = 0;
  for (let i = length, next = 0; i > 0; i--) {
    const symbol = i32(load<u8>(row + (i - 1) * stride));
    sum += i * ((symbol - next) & top);
    next = symbol;
  }
  return sum;
}

/** Writes the row of `length` symbols that has this sketch, given it less one. False if there is none. */
export function restoreRow(
  row: usize,
  short: usize,
  stride: i32,
  length: i32,
  top: i32,
  sketch: i32,
  modulus: i32,
): bool {
  let total = 0;
  for (let i = 0; i < length - 1; i++) {
    const symbol = i32(load<u8>(short + i * stride)) & top;
    store<u8>(row + i * stride, symbol);
    total += symbol;
  }
  // A sketch is the sum of the symbols, modulo the alphabet. Slide the lost one in from the right.
  const lost = (sketch - total) & top;
  store<u8>(row + (length - 1) * stride, lost);
  let sum = dvt(row, stride, length, top);
  for (let at = length - 1; sum % modulus != sketch; at--) {
    if (at == 0) return false;
    const place = row + at * stride;
    const passed = i32(load<u8>(place - stride));
    const left = at > 1 ? i32(load<u8>(place - 2 * stride)) : 0;
    const right = at < length - 1 ? i32(load<u8>(place + stride)) : 0;
    sum += termsAround(at, left, lost, passed, right, top) - termsAround(at, left, passed, lost, right, top);
    store<u8>(place - stride, lost);
    store<u8>(place, passed);
  }
  return true;
}

function termsAround(i: i32, a: i32, b: i32, c: i32, d: i32, top: i32): i32 {
  return (i - 1) * ((a - b) & top) + i * ((b - c) & top) + (i + 1) * ((c - d) & top);
}
