// A failure names its true cause, and advises more coverage only where that helps.
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { recoverArchives } from '../../src/stages/decode.js';
import { oligosOf, randomBytes, readsOf, withLoss } from '../support/archives.js';
import { batchesOf, CODES, expectCause, expectFile, Lab, NANOPORE } from './support.js';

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

  test.each([
    ['whole', { ...NANOPORE, coverage: 11 }],
    ['broken', { channel: 'illumina', coverage: 12, breaks: 0.02 }],
  ])('the margin of %s reads counts strands that it had no need to decode', async (_name, channel) => {
    const { report } = await expectFile(await readsOf(oligos, channel), data);
    const [{ written, needed, margin }] = report.segments;
    expect(margin).toBeGreaterThan(0.4 * (written - needed));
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

test('two archives with the same primers are each told so, and not that oligos are missing', async () => {
  const lab = new Lab();
  const oligos = await Promise.all([1, 2].map((seed) => oligosOf(randomBytes(3000, seed))));
  const parts = await Readable.from(batchesOf(lab.copies(oligos.flat(), 3)))
    .pipe(recoverArchives({ threads: 1 }))
    .toArray();
  expect(parts.map(({ report }) => report)).toMatchObject(
    oligos.map(() => ({ cause: 'several-archives', reason: expect.stringMatching(/the same primers/) })),
  );
});

test('a lone read that gave no strand adds nothing to the margin', async () => {
  const lab = new Lab();
  const oligos = await oligosOf(data, { code: 'dense', parity: 0.5 });
  const reads = oligos.map((oligo, i) => (i % 4 === 0 ? lab.read(oligo, 0.08) : oligo));
  const [{ written, needed, margin }] = (await expectFile(reads, data)).report.segments;
  expect(margin).toBeLessThanOrEqual(Math.ceil(0.77 * written) - needed);
});
