// A failure names its true cause, and advises more coverage only where that helps.
import { describe, expect, test } from 'vitest';
import { oligosOf, randomBytes, readsOf, withLoss } from '../support/archives.js';
import { CODES, expectCause, expectFile, Lab, NANOPORE } from './support.js';

const data = randomBytes(3000);
test('no reads', () => expectCause([], 'no-reads'));

test('something else', () => expectCause(new Lab().junk(60, 200), 'something-else'));

describe.each(CODES)('the %s code:', async (code) => {
  const oligos = await oligosOf(data, { code, primers: 'p1' });

  test.each([
    ['clean', { coverage: 10 }],
    ['noisy', { ...NANOPORE, coverage: 25 }],
  ])('oligos missing: half of the tube, in %s reads', async (_name, channel) => {
    await expectCause(await readsOf(withLoss(oligos, 0.5), channel), 'oligos-missing');
  });

  test.each([
    ['Illumina', { channel: 'illumina', coverage: 0.8 }],
    ['nanopore', { ...NANOPORE, coverage: 1.5 }],
    ['broken', { channel: 'illumina', coverage: 2, breaks: 0.006 }],
  ])('too few %s reads, and then as many as it asks for are enough', async (_name, channel) => {
    const { moreCoverage } = await expectCause(await readsOf(oligos, channel), 'too-few');
    expect(moreCoverage).toBeLessThan(10);
    await expectFile(
      await readsOf(oligos, { ...channel, coverage: moreCoverage * channel.coverage, seed: 2 }),
      data,
    );
  });

  test('the margin is the strands that could still be lost, however few were needed', async () => {
    const { report } = await expectFile(
      await readsOf(oligos, { ...NANOPORE, coverage: 30, spread: 0 }),
      data,
    );
    const [{ written, needed, margin }] = report.segments;
    expect(margin).toBeLessThanOrEqual(written - needed);
    expect(margin).toBeGreaterThan(0.8 * (written - needed));
  });
});
