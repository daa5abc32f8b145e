// With the real sizes of the stores.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STORE_BYTES } from '../../src/decode/tuning.js';
import { oligosOf, randomBytes, readsOf } from '../support/archives.js';
import { tempFolder } from '../support/cli.js';
import { CAN_SEE_FILES, expectFile, filesOpenIn, NANOPORE } from './support.js';

async function largeRun(data, coverage) {
  const reads = await readsOf(await oligosOf(data, { primers: 'p1' }), { ...NANOPORE, coverage });
  expect(reads.reduce((sum, { length }) => sum + length, 0)).toBeGreaterThan(1.4 * STORE_BYTES);
  return reads;
}

test.runIf(CAN_SEE_FILES)('a run that is larger than the stores is binned on disk', async () => {
  const [data, tempDir] = [randomBytes(650_000), tempFolder()];
  let most = 0;
  const onProgress = (phase) => phase === 'Piling reads' && (most = Math.max(most, filesOpenIn(tempDir)));
  await expectFile(await largeRun(data, 9), data, { tempDir, onProgress });
  // The reads, and their buckets.
  expect([most >= 2, filesOpenIn(tempDir)]).toEqual([true, 0]);
});

test('as large a run that is deep needs no scratch file', async () => {
  const data = randomBytes(12_000);
  await expectFile(await largeRun(data, 500), data, { tempDir: join(tempFolder(), 'absent') });
});
