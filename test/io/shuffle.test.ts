import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { batchOf, countOf, qualitiesAt, sequenceAt } from '../../src/core/sequences.js';
import { Shuffler, type ShuffleOptions } from '../../src/io/shuffle.js';
import { tempFolder } from '../support/cli.js';

/** Shuffles reads that spell their own number, and returns the numbers. */
function shuffled(count: number, perBatch: number, options: ShuffleOptions): number[] {
  const shuffler = new Shuffler(new Random(1), options);
  for (let first = 0; first < count; first += perBatch) {
    const reads = Array.from({ length: Math.min(perBatch, count - first) }, (_, i) =>
      Buffer.from(`${first + i}`),
    );
    shuffler.add(
      batchOf(
        reads,
        reads.map((read) => read.map((byte) => byte + 1)),
      ),
    );
  }
  const numbers = [...shuffler.drain()].flatMap((batch) =>
    Array.from({ length: countOf(batch) }, (_, i) => {
      const number = String.fromCharCode(...sequenceAt(batch, i));
      return String.fromCharCode(...qualitiesAt(batch, i)!.map((byte) => byte - 1)) === number
        ? Number(number)
        : NaN;
    }),
  );
  shuffler.close();
  return numbers;
}

test.each([
  ['in memory', undefined],
  ['on disk', 50_000],
  ['on disk, with piles that are dealt again', 900],
])('%s: each pair comes once, evenly mixed, whatever the batches', (_name, memoryBytes) => {
  const options = { group: 2, memoryBytes, tempDir: tempFolder() };
  const order = shuffled(4000, 500, options);
  expect(order.toSorted((a, b) => a - b)).toEqual([...Array(4000).keys()]);
  expect(order.every((number, i) => (i % 2 ? number === order[i - 1] + 1 : number % 2 === 0))).toBe(true);

  const firsts = order.filter((_, i) => i % 2 === 0);
  const rises = firsts.filter((number, i) => number > firsts[i - 1]).length;
  const earlyAndLow = firsts.slice(0, 1000).filter((number) => number < 2000).length;
  expect(Math.abs(rises - 1000)).toBeLessThan(60);
  expect(Math.abs(earlyAndLow - 500)).toBeLessThan(50);

  expect(shuffled(4000, 14, options)).toEqual(order);
  expect(readdirSync(options.tempDir)).toEqual([]);
});

test('a read larger than the memory, and no read at all, are fine', () => {
  expect(shuffled(3, 3, { memoryBytes: 1 }).sort()).toEqual([0, 1, 2]);
  expect(shuffled(0, 1, {})).toEqual([]);
});

test('an unusable folder is named', () => {
  expect(() => shuffled(9, 3, { memoryBytes: 1, tempDir: `${tempFolder()}/absent` })).toThrow(
    /absent.*--temp-dir/,
  );
});
