import { expect, test } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { oligosOf, randomBytes, readsOf, recover } from '../support/archives.js';

test('the oligos, and what comes of them, do not depend on the threads', async () => {
  const data = randomBytes(6_000_000);
  const [one, three] = [await encode(data, { threads: 1 }), await encode(data, { threads: 3 })];
  expect(one.equals(three)).toBe(true);
  expect((await decode(three, { threads: 3 })).equals(data)).toBe(true);
});

test('nor does the course of decoding noisy reads', async () => {
  const data = randomBytes(40_000);
  const reads = await readsOf(await oligosOf(data), { channel: 'nanopore', coverage: 7 });
  const [one, three] = [await recover(reads, { threads: 1 }), await recover(reads, { threads: 3 })];
  expect(one.bytes.equals(data)).toBe(true);
  expect(three.report).toEqual(one.report);
});
