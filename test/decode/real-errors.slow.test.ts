// Files through the errors of real reads, and through those of the ETH codec benchmark. Nine seeds in ten must do.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decode, encode } from '../../src/index.js';
import { oligosOf, randomBytes, readsOf, recover } from '../support/archives.js';
import { runProgram, runShell, sharedPath, tempFolder } from '../support/cli.js';

const SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
/** These take longer, and all must do. */
const ETH_SEEDS = [1, 2, 3];
const replay = sharedPath('tools/replay-errors.mjs');

describe.skipIf(!replay)('replayed errors (skipped without the public data)', () => {
  test.each([
    ['nanopore-clusters', 10, {}],
    ['illumina-clusters', 3.9, {}],
    ['nanopore-clusters', 5, { code: 'dense', length: 200, parity: 0.3 }],
  ])('of %s at coverage %f, with %o', async (clusters, coverage, options) => {
    const fasta = join(tempFolder(), 'oligos.fasta');
    const recovered = [];
    for (const seed of SEEDS) {
      const data = randomBytes(seed % 2 ? 30_000 : 120_000, seed);
      writeFileSync(fasta, await encode(data, { ...options, to: 'fasta' }));
      const reads = runProgram(process.execPath, [
        replay,
        fasta,
        sharedPath(`data/${clusters}`),
        `${coverage}`,
        `${seed}`,
      ]).stdout;
      if ((await decode(reads).catch(() => undefined))?.equals(data)) recovered.push(seed);
    }
    console.log(`${clusters} at ${coverage}: ${recovered.length} of 10`);
    expect(recovered.length).toBeGreaterThanOrEqual(9);
  });

  test('the paper itself comes back through two bursts and 10% loss', async () => {
    const data = readFileSync(sharedPath('paper/two-bursts.tex'));
    expect((await recover(await readsOf(await oligosOf(data), { dropout: 0.1 }))).bytes.equals(data)).toBe(
      true,
    );
  });
});

test.each([
  [0.24, 0.3, 1.0],
  [0.2, 0.02, 1.5],
])(
  'ETH test: 30 reads a strand at %f errors and parity %f, with at least %f bits a base',
  async (errorRate, parity, density) => {
    const recovered = [];
    for (const seed of ETH_SEEDS) {
      const data = randomBytes(19_456, seed);
      const oligos = await oligosOf(data, { code: 'dense', length: 152, parity });
      expect((8 * data.length) / (oligos.length * oligos[0].length)).toBeGreaterThanOrEqual(density);
      const { bytes } = await recover(
        await readsOf(oligos, { channel: 'iid', errorRate, coverage: 30, seed }),
      );
      if (bytes?.equals(data)) recovered.push(seed);
    }
    console.log(`ETH at ${errorRate}: ${recovered.length} of ${ETH_SEEDS.length}`);
    expect(recovered).toEqual(ETH_SEEDS);
  },
);

test('20 MB of a real binary, from a pipe, come back through two bursts and 10% loss', () => {
  const input = readFileSync(process.execPath).subarray(0, 20_000_000);
  const script = `oligoburst encode --to fasta | tee oligos.fasta | oligoburst simulate --dropout 0.1 | oligoburst decode`;
  const cwd = tempFolder();
  expect(runShell(script, { input, cwd }).stdout.equals(input)).toBe(true);
  const oligos = readFileSync(join(cwd, 'oligos.fasta'), 'latin1').match(/^[ACGT]+$/gm);
  const gcOf = (oligo) => oligo.replace(/[AT]/g, '').length / oligo.length;
  expect(new Set(oligos.map((oligo) => oligo.slice(0, 30))).size).toBe(oligos.length);
  expect(
    oligos.filter((oligo) => /AAAA|CCCC|GGGG|TTTT/.test(oligo) || gcOf(oligo) < 0.4 || gcOf(oligo) > 0.6),
  ).toEqual([]);
});

test.each([1, 2, 3])(
  'reads with 3 errors in 10 bases fail, and are never taken for another code (seed %i)',
  async (seed) => {
    const oligos = await oligosOf(randomBytes(10_000, seed), { code: 'dense', length: 152 });
    const { report } = await recover(
      await readsOf(oligos, { channel: 'iid', errorRate: 0.3, coverage: 30, seed }),
    );
    expect(report.verdict).toBe('failed');
    expect([undefined, 'dense 152 2']).toContain(
      report.strand && `${report.strand.code} ${report.strand.length} ${report.strand.burst}`,
    );
  },
);
