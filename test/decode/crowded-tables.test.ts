import { expect, test, vi } from 'vitest';
import { Binner, NO_BIN } from '../../src/reads/binner.js';
import { comesBack, oligosOf, randomBytes, readsOf } from '../support/archives.js';

// A table for some tens of strands stands in for a run that is too large for the largest.
vi.mock('../../src/decode/tuning.js', async (original) => ({ ...(await original()), MOST_SLOT_BITS: 12 }));

test('reads that find no room in one table of seeds are binned with later ones', async () => {
  const assign = vi.spyOn(Binner.prototype, 'assign');
  const data = randomBytes(12_000);
  const reads = await readsOf(await oligosOf(data), { channel: 'nanopore', coverage: 14 });
  expect(await comesBack(reads, data, { threads: 1 })).toBe(true);
  const deferred = assign.mock.results.flatMap(({ value }) => [...value]).filter((label) => label === NO_BIN);
  expect(deferred.length).toBeGreaterThan(reads.length);
});
