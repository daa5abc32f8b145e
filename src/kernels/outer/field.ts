// GF(2^16) modulo x^16 + x^12 + x^3 + x + 1.
import { allocate } from '../memory';

export const ORDER: i32 = 65535;
const MODULUS: i32 = 0x1100b;

/** A Cantor basis: 1, and then each time the smaller root of x² + x = the element before. */
// prettier-ignore
const BASIS: StaticArray<u16> = [
  0x0001, 0x015e, 0x001a, 0x1cf2, 0x169a, 0xbbac, 0xfde2, 0x468a,
  0x0712, 0x1b76, 0xad6c, 0x4640, 0xa79e, 0xf2b4, 0xf77a, 0x7fe2,
];

const logs = new StaticArray<u16>(ORDER + 1);
const powers = new StaticArray<u16>(2 * ORDER + 1);
const points = new StaticArray<u16>(ORDER + 1);

/** For each value of a factor's low byte, then of its high byte: its products with every nibble. */
export const NIBBLE_PRODUCTS = allocate(512 * 128);

/** The logarithm of 0 is taken as 0. */
export function log(value: i32): i32 {
  return logs[value];
}

/** For exponents up to twice the order. */
export function power(exponent: i32): i32 {
  return powers[exponent];
}

export function multiply(a: i32, b: i32): i32 {
  return a == 0 || b == 0 ? 0 : power(log(a) + log(b));
}

/** The evaluation point of a slot: the sum of the basis elements that its bits name. */
export function point(slot: i32): i32 {
  return points[slot];
}

function fillTables(): void {
  for (let exponent = 0, value = 1; exponent < ORDER; exponent++) {
    logs[value] = u16(exponent);
    powers[exponent] = u16(value);
    powers[exponent + ORDER] = u16(value);
    value = (value << 1) ^ (-(value >> 15) & MODULUS);
  }
  powers[2 * ORDER] = 1;
  for (let slot = 1; slot <= ORDER; slot++) points[slot] = points[slot & (slot - 1)] ^ BASIS[ctz(slot)];
  for (let entry = 0; entry < 512; entry++) {
    const factor = entry < 256 ? entry : (entry - 256) << 8;
    for (let i = 0; i < 64; i++) {
      const product = multiply(factor, (i & 15) << (4 * (i >> 4)));
      const at = NIBBLE_PRODUCTS + entry * 128 + (i >> 4) * 32 + (i & 15);
      store<u8>(at, product >> 8);
      store<u8>(at, product, 16);
    }
  }
}

fillTables();
