import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { RecoveryError } from '../../src/index.js';
import {
  comesBack,
  oligosByPart,
  oligosOf,
  randomBytes,
  readsOf,
  recover,
  shuffled,
  withLoss,
} from '../support/archives.js';

describe('a 400 kB archive with the defaults', () => {
  const data = randomBytes(400_000);
  let reads;
  beforeAll(async () => void (reads = await readsOf(await oligosOf(data))));

  test('survives 13% loss, and all the loss that its parity promises', async () => {
    expect(await comesBack(withLoss(reads, 0.13), data)).toBe(true);
    expect(await comesBack(withLoss(reads, 0.15), data)).toBe(true);
  });

  test.each([
    ['of its size', 400_000, {}, 1],
    ['that is whole', 17_000, {}, 1],
    ['that is whole and read more often', 4_000, {}, 4],
    ['that is empty', 0, {}, 50],
    ['of the other code', 17_000, { code: 'dense', length: 200 }, 1],
    ['with primers', 15_000, { primers: 'p3' }, 1],
  ])(
    'survives a loss of 6 in 100, with 1 read in 20 from another archive %s',
    async (_name, size, options, coverage) => {
      const own = withLoss(reads, 0.06);
      const other = await readsOf(await oligosOf(randomBytes(size, 2), options), { coverage });
      const foreign = other.slice(0, Math.round(own.length / 19));
      expect(await comesBack(shuffled([...own, ...foreign]), data)).toBe(true);
      expect(await comesBack([...foreign, ...foreign, ...own, ...own], data)).toBe(true);
    },
  );

  test('fails at 40% loss, saying by how many strands', async () => {
    const { error, report } = await recover(withLoss(reads, 0.4));
    const [{ found, needed }] = report.segments;
    expect(error).toBeInstanceOf(RecoveryError);
    expect(needed).toBe(Math.ceil(400_008 / 48));
    expect(error.message).toContain(`segment 1 is short by ${needed - found} strands`);
    expect(found).toBeLessThanOrEqual(0.6 * reads.length);
    expect(report.moreCoverage).toBeGreaterThan(1.4);
  });
});

describe('several archives in one tube', () => {
  const files = [1, 2, 3].map((seed) => randomBytes(8000, seed));
  const poolOf = async (optionsOf, channel) =>
    (
      await Promise.all(files.map(async (file, i) => readsOf(await oligosOf(file, optionsOf(i)), channel)))
    ).flat();

  test.each([
    ['two bursts', {}],
    ['nanopore errors', { channel: 'nanopore', coverage: 12 }],
  ])('are picked by their primers, and else listed (%s)', async (_name, channel) => {
    const pool = await poolOf((i) => ({ primers: `p${i + 7}` }), channel);
    for (const reads of [pool, shuffled(pool)]) {
      for (const [i, file] of files.entries())
        expect(await comesBack(reads, file, { primers: `p${i + 7}` })).toBe(true);
      expect((await recover(reads)).error.message.match(/--primers p\d+/g).sort()).toEqual([
        '--primers p7',
        '--primers p8',
        '--primers p9',
      ]);
    }
    expect((await recover(pool, { primers: 'p1' })).error.message).toMatch(
      /no oligoburst strand with the primers p1/,
    );
  });

  test('are listed by their hashes if they have no primers', async () => {
    const { error } = await recover(shuffled(await poolOf(() => ({}))));
    expect(error.message).toMatch(/3 archives and none is dominant/);
    expect(error.message.match(/8000 bytes, SHA-256/g)).toHaveLength(3);
  });

  test('are listed by their codes if those differ', async () => {
    const { error } = await recover(shuffled(await poolOf((i) => ({ length: i < 1 ? 300 : 200 }))));
    expect(error.message).toMatch(/2 archives and none is dominant/);
  });

  test('a small clean one is not taken for a large noisy one', async () => {
    const data = randomBytes(20_000);
    const noisy = await readsOf(await oligosOf(data), { channel: 'nanopore', coverage: 12, adapters: false });
    for (const options of [{}, { length: 200 }]) {
      const clean = await readsOf(await oligosOf(randomBytes(500, 2), options), { coverage: 15 });
      expect(await comesBack([...clean, ...noisy], data)).toBe(true);
    }
  });
});

test('an archive is found among ten times as many foreign reads', async () => {
  const [data, random] = [randomBytes(8000), new Random(5)];
  for (const options of [{}, { primers: 'p2' }]) {
    const own = await readsOf(await oligosOf(data, options));
    const junk = Array.from({ length: 10 * own.length }, () => random.symbols(50 + random.below(900), 4));
    expect(await comesBack(shuffled([...junk, ...own]), data)).toBe(true);
  }
});

test('reads of something else, and no reads, are told as such', async () => {
  const random = new Random(6);
  const junk = Array.from({ length: 500 }, () => random.symbols(300, 4));
  expect((await recover(junk)).error.message).toMatch(/no oligoburst strand was found in 500 reads/);
  expect((await recover([])).error.message).toBe('the input holds no reads');
  expect(
    (await recover([new Uint8Array(0), new Uint8Array(5), new Uint8Array(90_000)])).error.message,
  ).toMatch(/in 3 reads/);
});

test('a lost manifest is told as such', async () => {
  const oligos = await oligosByPart(randomBytes(8000));
  expect((await recover(oligos.slice(0, 100))).error.message).toMatch(
    /100 strands were found, but not the manifest/,
  );
});
