import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test, vi } from 'vitest';
import { oligosOf, randomBytes, readsOf } from '../support/archives.js';
import { tempFolder } from '../support/cli.js';
import { CAN_SEE_FILES, decodeRun, expectFile, filesOpenIn, NANOPORE } from './support.js';

// With small stores and buckets, a small run goes the way of a large one.
vi.mock('../../src/decode/tuning.js', async (original) => ({
  ...(await original()),
  STORE_BYTES: 50_000,
  BUCKET_BASES: 40_000,
  BATCH_BASES: 20_000,
}));

const data = randomBytes(4000);
const reads = await readsOf(await oligosOf(data, { primers: 'p1' }), NANOPORE);

test('a folder that cannot keep scratch files is named', async () => {
  const { error } = await decodeRun(reads, { tempDir: join(tempFolder(), 'absent') });
  expect(error.message).toMatch(/absent: cannot keep temporary data/);
});

describe.runIf(CAN_SEE_FILES)('no scratch file is left open', () => {
  test('by reads that are binned on disk', async () => {
    const tempDir = tempFolder();
    const open = [];
    await expectFile(reads, data, { tempDir, onProgress: () => open.push(filesOpenIn(tempDir)) });
    // The reads, their buckets and their piles.
    expect(Math.max(...open)).toBeGreaterThanOrEqual(2);
    expect(filesOpenIn(tempDir)).toBe(0);
  });

  test('by a failure', async () => {
    const tempDir = tempFolder();
    expect((await decodeRun(reads.slice(0, 250), { tempDir })).report.verdict).toBe('failed');
    expect(filesOpenIn(tempDir)).toBe(0);
  });

  test.each([0.2, 0.7])('by an abort at %f of the work', async (share) => {
    const tempDir = tempFolder();
    let [steps, openThen] = [0, 0];
    await decodeRun(reads, { tempDir, onProgress: () => steps++ });
    let left = Math.ceil(share * steps);
    const controller = new AbortController();
    const onProgress = () => {
      if (--left !== 0) return;
      openThen = filesOpenIn(tempDir);
      controller.abort();
    };
    const { error } = await decodeRun(reads, { tempDir, onProgress, signal: controller.signal });
    // Work that the abort has overtaken would open its file now.
    for (let turn = 0; turn < 50; turn++) await setImmediate();
    expect([error.name, openThen > 0, filesOpenIn(tempDir)]).toEqual(['AbortError', true, 0]);
  });
});
