export const GOLDEN: u64 = 0x9e3779b97f4a7c15;

/** SplitMix64's finaliser: a bijection that spreads every bit over all. */
export function mix(value: u64): u64 {
  let x = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

export function unmix(value: u64): u64 {
  let x = (value ^ (value >> 31) ^ (value >> 62)) * 0x319642b2d24d8ec3;
  x = (x ^ (x >> 27) ^ (x >> 54)) * 0x96de1b173f119089;
  return x ^ (x >> 30) ^ (x >> 60);
}
