import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { reverseComplement } from '../../src/core/sequences.js';
import { comesBack, oligosOf, randomBytes, readsOf, recover, shuffled } from '../support/archives.js';

const data = randomBytes(10_000);
const NANOPORE = { channel: 'nanopore', coverage: 12 };
const CUSTOM = 'TGGCTCATTTCACAATCGGT,ATAAATGACCTGCCGTGCAA';

describe.each(['burst', 'dense'])('the %s code, with no flag,', (code) => {
  test.each([
    ['nanopore reads with adapters', {}, NANOPORE],
    ['nanopore reads with built-in primers', { primers: 'p9' }, NANOPORE],
    ['nanopore reads with primers of its own', { primers: CUSTOM }, NANOPORE],
    [
      "nanopore reads with Illumina's adapters as primers",
      { primers: 'ACACGACGCTCTTCCGATCT,AGACGTGTGCTCTTCCGATCT' },
      NANOPORE,
    ],
    ['Illumina reads', {}, { channel: 'illumina', coverage: 4 }],
    ['reads of which not one is clean', { length: 152 }, { channel: 'iid', errorRate: 0.15, coverage: 30 }],
    ['bursts of 1', { burst: 1 }, NANOPORE],
    ['bursts of 4', { burst: 4 }, NANOPORE],
    ['strands of 1000 nt', { length: 1000 }, { ...NANOPORE, coverage: 20 }],
    ['the shortest strands', { length: code === 'burst' ? 120 : 60 }, NANOPORE],
  ])('decodes %s', async (_name, options, channel) => {
    expect(await comesBack(await readsOf(await oligosOf(data, { code, ...options }), channel), data)).toBe(
      true,
    );
  });

  test.each([{}, { primers: 'p9' }, { primers: CUSTOM }])(
    'decodes nanopore reads of one byte, %o',
    async (options) => {
      const byte = Buffer.from('!');
      expect(await comesBack(await readsOf(await oligosOf(byte, { code, ...options }), NANOPORE), byte)).toBe(
        true,
      );
    },
  );
});

describe('untidy reads', () => {
  const random = new Random(8);
  const junk = (most) => random.symbols(random.below(most + 1), 4);
  const join = (...parts) => Uint8Array.from(parts.flatMap((part) => [...part]));
  const UNTIDY = {
    'random bases around them': (reads) => reads.map((read) => join(junk(30), read, junk(30))),
    'ragged ends': (reads) =>
      reads.map((read) => read.subarray(random.below(12), read.length - random.below(12))),
    'unknown bases': (reads) => reads.map((read) => read.map((base) => (random.below(100) ? base : 4))),
    'half of them broken off': (reads) =>
      reads.map((read, i) => (i % 2 ? read : read.subarray(0, 100 + random.below(200)))),
    'very long foreign reads among them': (reads) => shuffled([...reads, junk(200_000), junk(200_000)]),
  };

  test.each(Object.keys(UNTIDY))('with primers and %s decode', async (kind) => {
    const reads = await readsOf(await oligosOf(data, { primers: 'p4' }), {
      ...NANOPORE,
      coverage: 16,
      adapters: false,
    });
    expect(await comesBack(UNTIDY[kind](reads), data)).toBe(true);
  });

  test.each(Object.keys(UNTIDY).filter((kind) => kind !== 'ragged ends'))(
    'with no primers and %s decode',
    async (kind) => {
      const reads = await readsOf(await oligosOf(data), { ...NANOPORE, coverage: 16, adapters: false });
      expect(await comesBack(UNTIDY[kind](reads), data)).toBe(true);
    },
  );

  test('two oligos in every read decode', async () => {
    const reads = await readsOf(await oligosOf(data, { primers: 'p4' }), NANOPORE);
    const joined = reads
      .filter((_, i) => i % 2)
      .map((read, i) => join(read, reverseComplement(reads[2 * i])));
    expect(await comesBack(joined, data)).toBe(true);
  });
});

test('a thorough decoding measures the errors that were put in', async () => {
  const channel = { channel: 'iid', substitutions: 0.02, deletions: 0.01, insertions: 0.005, coverage: 10 };
  const { report } = await recover(await readsOf(await oligosOf(data), channel), { thorough: true });
  expect(report.errors.substitutions).toBeCloseTo(0.02, 2.7);
  expect(report.errors.deletions).toBeCloseTo(0.01, 2.7);
  expect(report.errors.insertions).toBeCloseTo(0.005, 2.7);
  expect(report.coverage.reduce((a, b) => a + b)).toBe(report.segments[0].written);
});

test('a hopeless run ends, and the coverage that it asks for is enough', async () => {
  const oligos = await oligosOf(data);
  const { error, report } = await recover(await readsOf(oligos, { ...NANOPORE, coverage: 2 }));
  expect(error.message).toMatch(/more coverage: about [\d.]+ times/);
  expect(report.moreCoverage).toBeLessThan(6);
  expect(
    await comesBack(await readsOf(oligos, { ...NANOPORE, coverage: 2 * report.moreCoverage }), data),
  ).toBe(true);
});

test.each(['burst', 'dense'])(
  'with primers, the %s code bears 18% errors that are mostly not insertions',
  async (code) => {
    const data = randomBytes(5000);
    const oligos = await oligosOf(data, { code, primers: 'p1' });
    expect(
      await comesBack(await readsOf(oligos, { channel: 'iid', errorRate: 0.18, coverage: 25 }), data),
    ).toBe(true);
  },
);
