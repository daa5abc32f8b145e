import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const settingsOf = (name) =>
  readFileSync(new URL(`../../pipelines/slurm/${name}`, import.meta.url), 'utf8').replace(/^#.*\n/gm, '');

// Debian has only Snakemake 7, so the newer profile is held to the one that can be run.
test('the profile for Snakemake 8 is that for 7, under the names of the cluster-generic plugin', () => {
  const renamed = settingsOf('config.yaml')
    .replace(/^cluster:/m, 'cluster-submit:')
    .replace(/^cluster-(\w+):/gm, 'cluster-generic-$1-cmd:');
  expect(settingsOf('config.v8+.yaml')).toBe(`executor: cluster-generic\n${renamed}`);
});
