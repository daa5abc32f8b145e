import { describe, expect, test } from 'vitest';
import { oligosOf, randomBytes, readsOf, withLoss } from '../support/archives.js';
import { CODES, expectCause, expectFile, join, Lab } from './support.js';

test.each([
  ['random reads', (lab) => lab.junk(300, 200)],
  ['a few amplicons', (lab) => lab.copies(lab.junk(15, 250), 20).map((amplicon) => lab.read(amplicon, 0.01))],
  [
    'a small genome',
    (lab) => {
      const genome = lab.dna(3000);
      return lab.junk(300, 0).map(() => lab.read(genome.subarray(lab.below(2850)).subarray(0, 150), 0.003));
    },
  ],
  ['poly-G', (lab) => lab.junk(300, 5).map((start) => join(start, new Uint8Array(145).fill(2)))],
])('something else: %s', (_name, readsFrom) => expectCause(readsFrom(new Lab()), 'something-else'));

describe.each(CODES)('the %s code:', async (code) => {
  const oligos = await oligosOf(randomBytes(3000), { code, primers: 'p1' });

  test('too short: reads from one end stop at base 130 of the strand', async () => {
    const reads = await readsOf(oligos, {
      channel: 'illumina',
      coverage: 20,
      readLength: 150,
      forwardOnly: true,
    });
    const { reason, depth, readLengths } = await expectCause(reads, 'too-short', { thorough: true });
    expect(Math.abs(reason.match(/never span bases (\d+) to/)[1] - 131)).toBeLessThanOrEqual(2);
    expect(depth[60]).toBeGreaterThan(10);
    expect(depth[200] ?? 0).toBe(0);
    expect(readLengths.counts[150 / readLengths.step]).toBe(reads.length);
  });

  test('too short: reads from both ends leave out the middle', async () => {
    await expectCause(
      await readsOf(oligos, { channel: 'illumina', coverage: 30, readLength: 110 }),
      'too-short',
    );
  });

  test.each([undefined, 'p1'])(
    'too noisy: a third of the bases are wrong, with primers %s',
    async (primers) => {
      const few = await oligosOf(randomBytes(2000), { code, primers, length: 200 });
      await expectCause(await readsOf(few, { channel: 'iid', errorRate: 0.32, coverage: 30 }), 'too-noisy');
    },
  );
});

test('too noisy, though luck passes a few strands of some code', async () => {
  const oligos = await oligosOf(randomBytes(15_000), { code: 'dense', length: 152, parity: 0.3 });
  const reads = await readsOf(oligos, { channel: 'iid', errorRate: 0.33, coverage: 32 });
  expect((await expectCause(reads, 'too-noisy')).strand?.length ?? 152).toBe(152);
});

describe('beside reads that stop short:', async () => {
  const oligos = await oligosOf(randomBytes(6000), { code: 'dense', length: 250, primers: 'p1' });
  const firsts = (lab, coverage) => lab.copies(oligos, coverage).map((oligo) => lab.mates(oligo, 150)[0]);

  test('they are too short, though they are few', () => expectCause(firsts(new Lab(), 3), 'too-short'));

  test('they are too short, though each has a primer', () => {
    const lab = new Lab();
    return expectCause(
      lab.copies(oligos, 15).flatMap((oligo) => lab.mates(oligo, 75)),
      'too-short',
    );
  });

  test('a stray archive comes with a warning', async () => {
    const [lab, stray] = [new Lab(), randomBytes(50)];
    const reads = lab.mix(firsts(lab, 15), lab.copies(await oligosOf(stray), 4));
    expect((await expectFile(reads, stray)).warnings).toEqual([expect.stringMatching(/only a stray/)]);
  });
});

test.each([
  ['broken', { channel: 'illumina', coverage: 40, breaks: 0.015 }],
  ['very noisy', { channel: 'iid', coverage: 60, errorRate: 0.13 }],
])('oligos missing: two in five, in deep %s reads', async (_name, channel) => {
  const oligos = await oligosOf(randomBytes(4000), { code: 'dense', length: 200 });
  await expectCause(await readsOf(withLoss(oligos, 0.4), channel), 'oligos-missing');
});
