import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PoolSource, primersOf, sliceOf } from '../../src/pools/slices.js';
import { tempFolder } from '../support/cli.js';

test('slices cover a file of any size exactly, and differ by a byte at most', () => {
  const sizes = fc.oneof(fc.nat(300), fc.maxSafeNat());
  fc.assert(
    fc.property(sizes, fc.integer({ min: 1, max: 200 }), (size, count) => {
      const slices = Array.from({ length: count }, (_, i) => sliceOf(size, { number: i + 1, count }));
      expect([...slices.map(({ start }) => start), size]).toEqual([0, ...slices.map(({ end }) => end)]);
      const lengths = slices.map(({ start, end }) => end - start);
      expect(Math.max(...lengths) - Math.min(...lengths)).toBeLessThanOrEqual(1);
    }),
    { seed: 1 },
  );
});

test('a pair is not used again unasked', () => {
  expect(primersOf({ number: 128, count: 300 })).toBe('p128');
  expect(() => primersOf({ number: 256, count: 300 })).toThrow(/--primers p128 and keep it in another tube/);
});

test('a pool gives its own bytes, or none if the file is shorter than the count', async () => {
  const path = join(tempFolder(), 'file');
  writeFileSync(path, 'abcde');
  const read = async (number: number, count: number) =>
    String(await buffer((await PoolSource.open(path, { number, count })).chunks()));
  expect([await read(1, 2), await read(2, 2), await read(5, 7), await read(6, 7)]).toEqual([
    'abc',
    'de',
    'e',
    '',
  ]);
});

test('a file that changes after it was hashed is refused', async () => {
  const path = join(tempFolder(), 'file');
  writeFileSync(path, 'abcde');
  const source = await PoolSource.open(path, { number: 1, count: 2 });
  await source.hashFile();
  appendFileSync(path, 'f');
  await expect(buffer(source.chunks())).rejects.toThrow(`${path} changed while it was read`);
});
