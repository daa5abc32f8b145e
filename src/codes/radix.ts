/** Numbers as digits, the most significant first. */

export function packDigits(digits: readonly bigint[], radices: readonly bigint[]): bigint {
  let value = 0n;
  for (let i = 0; i < digits.length; i++) value = value * radices[i] + digits[i];
  return value;
}

export function unpackDigits(value: bigint, radices: readonly bigint[]): bigint[] {
  const digits = new Array<bigint>(radices.length);
  for (let i = radices.length - 1; i >= 0; i--) {
    digits[i] = value % radices[i];
    value /= radices[i];
  }
  return digits;
}

/** Below this many digits, halving costs more than it saves. */
const SHORT = 16;

/** `count` digits of one radix. Halving keeps this near-linear for numbers of a million bits. */
export function toRadix(value: bigint, radix: bigint, count: number): bigint[] {
  if (count <= SHORT) return unpackDigits(value, new Array<bigint>(count).fill(radix));
  const low = count >> 1;
  const scale = radix ** BigInt(low);
  const high = value / scale;
  return toRadix(high, radix, count - low).concat(toRadix(value - high * scale, radix, low));
}

export function fromRadix(digits: readonly bigint[], radix: bigint): bigint {
  if (digits.length <= SHORT) return digits.reduce((value, digit) => value * radix + digit, 0n);
  const low = digits.length >> 1;
  return (
    fromRadix(digits.slice(0, -low), radix) * radix ** BigInt(low) + fromRadix(digits.slice(-low), radix)
  );
}

/** Symbols go to and from bigints in groups that fit a small integer. */
function groupOf(q: number): { group: number; radix: bigint } {
  const group = Math.floor(30 / Math.log2(q));
  return { group, radix: BigInt(q) ** BigInt(group) };
}

export function toSymbols(value: bigint, q: number, length: number): Uint8Array {
  const { group, radix } = groupOf(q);
  const groups = toRadix(value, radix, Math.ceil(length / group));
  const symbols = new Uint8Array(length);
  for (let g = groups.length - 1, at = length - 1; g >= 0; g--) {
    let rest = Number(groups[g]);
    for (let i = 0; i < group && at >= 0; i++, rest = Math.floor(rest / q)) symbols[at--] = rest % q;
  }
  return symbols;
}

export function fromSymbols(symbols: Uint8Array, q: number): bigint {
  const { group, radix } = groupOf(q);
  const groups: bigint[] = [];
  for (let at = 0, value = 0; at < symbols.length; at++) {
    value = value * q + symbols[at];
    if ((symbols.length - 1 - at) % group !== 0) continue;
    groups.push(BigInt(value));
    value = 0;
  }
  return fromRadix(groups, radix);
}
