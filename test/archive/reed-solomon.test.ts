import { describe, expect, test } from 'vitest';
import { addParity, mend } from '../../src/archive/reed-solomon.js';
import { Random } from '../../src/core/random.js';

// The plain definition of docs/format.md: shift-and-add products, and a basis found by search.
function multiply(a, b) {
  let product = 0;
  for (; b; b >>= 1, a = (a << 1) ^ (a >> 15 ? 0x1100b : 0)) if (b & 1) product ^= a;
  return product;
}
const basis = [1];
for (let x = 0; basis.length < 14; x++)
  if ((multiply(x, x) ^ x) === basis.at(-1)) [basis[basis.length], x] = [x, 0];
const point = (slot) => basis.reduce((sum, element, bit) => sum ^ ((slot >> bit) & 1 ? element : 0), 0);

function encoded(random, data, parity, width) {
  const codeword = { shards: random.symbols((data + parity) * width), width, data, parity };
  addParity(codeword);
  return codeword;
}

function damageAndMend(
  random,
  codeword,
  lost,
  wrong,
  spoil = (shard) => shard.set(random.symbols(shard.length)),
) {
  const { width, data, parity } = codeword;
  const original = Buffer.from(codeword.shards.slice(0, data * width));
  const slots = random.shuffle([...Array(data + parity).keys()]);
  const missing = new Uint8Array(data + parity);
  slots.slice(0, lost).forEach((slot) => (missing[slot] = 1));
  slots
    .slice(0, lost + wrong)
    .forEach((slot) => spoil(codeword.shards.subarray(slot * width, (slot + 1) * width)));
  return mend(codeword, missing, () => original.equals(codeword.shards.subarray(0, data * width)));
}

describe('the outer code', () => {
  test.each([
    [1, 1, 2],
    [1, 6, 48],
    [5, 3, 6],
    [100, 29, 34],
    [16370, 14, 4],
  ])('%i + %i shards of %i bytes meet the parity equations', (data, parity, width) => {
    const shards = Buffer.from(encoded(new Random(data), data, parity, width).shards);
    const points = Array.from({ length: data + parity }, (_, slot) => point(slot));
    for (let column = 0; column < width; column += 2) {
      let terms = points.map((_, slot) => shards.readUInt16BE(slot * width + column));
      for (let j = 0; j < parity; j++) {
        expect(terms.reduce((a, b) => a ^ b)).toBe(0);
        terms = terms.map((term, slot) => multiply(term, points[slot]));
      }
    }
  });

  test('mends s missing and e wrong shards whenever s + 2e is the parity', () => {
    const random = new Random(1);
    for (let round = 0; round < 300; round++) {
      const [data, parity] = [1 + random.below(200), random.below(60)];
      const wrong = random.below(Math.floor(parity / 2) + 1);
      const codeword = encoded(random, data, parity, 8 + 2 * random.below(40));
      expect(damageAndMend(random, codeword, parity - 2 * wrong, wrong)).toBeLessThanOrEqual(wrong);
    }
  });

  test('mends a full segment at its limit, with shards wrong in one bit', () => {
    const random = new Random(2);
    const flipBit = (shard) => (shard[random.below(shard.length)] ^= 1);
    expect(damageAndMend(random, encoded(random, 13926, 2458, 48), 458, 1000, flipBit)).toBe(1000);
  });

  test('finds a wrong shard that the first blend of columns hides', () => {
    const codeword = encoded(new Random(3), 10, 2, 4);
    const original = Buffer.from(codeword.shards);
    [0, 1, 0x9e, 0x37].forEach((change, i) => (codeword.shards[12 + i] ^= change));
    expect(mend(codeword, new Uint8Array(12), () => original.equals(codeword.shards))).toBe(1);
  });

  test('gives up past the limit', () => {
    const random = new Random(4);
    expect(damageAndMend(random, encoded(random, 300, 40, 48), 41, 0)).toBeUndefined();
    expect(damageAndMend(random, encoded(random, 300, 40, 48), 21, 10)).toBeUndefined();
  });
});
