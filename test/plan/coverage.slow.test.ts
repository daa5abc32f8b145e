import { expect, test } from 'vitest';
import { suggestCoverage } from '../../src/plan/coverage.js';
import { comesBack, oligosOf, randomBytes, readsOf } from '../support/archives.js';

test.each([
  ['burst', 300, 0.15],
  ['dense', 200, 0.3],
  ['dense', 100, 0.02],
  ['burst', 600, 0.2],
])(
  'the coverage suggested for the %s code at %i nt and parity %f is enough',
  async (code, length, parity) => {
    const data = randomBytes(30_000);
    const oligos = await oligosOf(data, { code, length, parity });
    for (const [channel, coverage] of Object.entries(suggestCoverage(code, length, parity))) {
      expect(await comesBack(await readsOf(oligos, { channel, coverage, seed: 9 }), data)).toBe(true);
    }
  },
);
