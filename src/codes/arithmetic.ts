/** The remainder from 0 to modulus − 1, also of a negative value. */
export function mod(value: number, modulus: number): number {
  const remainder = value % modulus;
  return remainder < 0 ? remainder + modulus : remainder;
}

export function bigMod(value: bigint, modulus: bigint): bigint {
  const remainder = value % modulus;
  return remainder < 0n ? remainder + modulus : remainder;
}

export function choose2(n: number): number {
  return (n * (n - 1)) / 2;
}

export function product(factors: readonly bigint[]): bigint {
  return factors.reduce((total, factor) => total * factor, 1n);
}

/** The binary logarithm of a positive number of any size. */
export function log2(value: bigint): number {
  const dropped = Math.max(0, value.toString(16).length * 4 - 64);
  return Math.log2(Number(value >> BigInt(dropped))) + dropped;
}

/** ⌈log_q count⌉, exactly: the symbols it takes to tell `count` values apart. */
export function symbolsFor(count: bigint, q: number): number {
  let symbols = Math.max(0, Math.floor(log2(count) / Math.log2(q)) - 1);
  for (let reach = BigInt(q) ** BigInt(symbols); reach < count; reach *= BigInt(q)) symbols++;
  return symbols;
}

/** As bases of the Miller–Rabin test, these let no composite below 2^81 pass. */
const SMALL_PRIMES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n, 41n];

function power(base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n;
  for (const bit of exponent.toString(2)) result = (result * result * (bit === '1' ? base : 1n)) % modulus;
  return result;
}

function isPrime(candidate: bigint): boolean {
  const divisor = SMALL_PRIMES.find((prime) => candidate % prime === 0n);
  if (divisor) return candidate === divisor;
  const last = candidate - 1n;
  const evenPart = last & -last;
  return SMALL_PRIMES.every((base) => {
    let root = power(base, last / evenPart, candidate);
    if (root === 1n) return true;
    for (let rest = evenPart; rest > 2n && root !== last; rest /= 2n) root = (root * root) % candidate;
    return root === last;
  });
}

/** The least prime that is at least `floor`; by `lem_primes` it is below twice that. */
export function primeFrom(floor: bigint): bigint {
  let candidate = floor > 2n ? floor : 2n;
  while (!isPrime(candidate)) candidate++;
  return candidate;
}

/** The inverse of `value` modulo a prime, by Euclid's algorithm. */
export function inverse(value: bigint, prime: bigint): bigint {
  let [remainder, next, factor, nextFactor] = [prime, bigMod(value, prime), 0n, 1n];
  while (next !== 0n) {
    const quotient = remainder / next;
    [remainder, next] = [next, remainder - quotient * next];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return bigMod(factor, prime);
}

export function sameItems<Item>(one: ArrayLike<Item>, other: ArrayLike<Item>): boolean {
  if (one.length !== other.length) return false;
  for (let i = 0; i < one.length; i++) if (one[i] !== other[i]) return false;
  return true;
}
