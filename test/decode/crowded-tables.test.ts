import { expect, test, vi } from 'vitest';
import { comesBack, oligosOf, randomBytes, readsOf } from '../support/archives.js';

const seen = vi.hoisted(() => ({ deferred: 0 }));

// Tables for fifty reads stand in for a run that is too large for the largest.
vi.mock('../../src/reads/clusterer.js', async (original) => {
  const { Clusterer, DEFERRED } = await original();
  class SmallClusterer extends Clusterer {
    constructor(seeding, _reads, length) {
      super(seeding, 50, length);
    }
    assign(reads) {
      const labels = super.assign(reads);
      seen.deferred += labels.filter((label) => label === DEFERRED).length;
      return labels;
    }
  }
  return { Clusterer: SmallClusterer, DEFERRED };
});

test('reads that find no room in the clustering tables are decoded in later passes', async () => {
  const data = randomBytes(12_000);
  const reads = await readsOf(await oligosOf(data), { channel: 'nanopore', coverage: 14 });
  expect(await comesBack(reads, data)).toBe(true);
  expect(seen.deferred).toBeGreaterThan(reads.length);
});
