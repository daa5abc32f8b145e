import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { eitherStrand, withError } from '../strand/damage.js';
import { comesBack, oligosOf, randomBytes, shuffled } from '../support/archives.js';

test.each([
  [300, 2],
  [152, 2],
  [200, 4],
])(
  'the dense code at %i nt, b = %i, gives 100 kB back through two errors in every read',
  async (length, burst) => {
    const [data, random] = [randomBytes(100_000), new Random(burst)];
    const oligos = await oligosOf(data, { code: 'dense', length, burst, parity: 0.01 });
    const reads = oligos.map((oligo) =>
      eitherStrand(withError(withError(oligo, burst, random), burst, random), random),
    );
    expect(await comesBack(shuffled(reads), data)).toBe(true);
  },
);
