import { describe, expect, test } from 'vitest';
import { batchOf } from '../../src/core/sequences.js';
import { Recovery } from '../../src/decode/recovery.js';
import { oligosOf, randomBytes, readsOf } from '../support/archives.js';
import { CODES, decodeRun, Lab, NANOPORE } from './support.js';

const data = randomBytes(4000);

/** Gives one file at a time, with a pause after each, and tells how many it took. */
async function follow(files, options) {
  const recovery = new Recovery({ follow: true, threads: 1, ...options }, false);
  try {
    for (const [i, reads] of files.entries()) {
      if (!(await recovery.take(batchOf(reads))) && !(await recovery.take())) continue;
      const parts = [];
      for await (const { content } of recovery.file()) if (content) parts.push(content);
      return { count: i + 1, bytes: Buffer.concat(parts) };
    }
  } finally {
    await recovery.close();
  }
}

describe.each(CODES)('the %s code:', async (code) => {
  const oligos = await oligosOf(data, { code, primers: 'p1' });
  const reads = await readsOf(oligos, { ...NANOPORE, coverage: 16 });
  const size = oligos.length >> 1;
  const files = Array.from({ length: 30 }, (_, i) => reads.slice(i * size, (i + 1) * size));

  test('fed 0.5× at a time, it ends within two files of the fewest that decode, and tells how far it is', async () => {
    const statuses = [];
    const { count, bytes } = await follow(files, { onStatus: (status) => statuses.push(status) });
    expect(bytes).toEqual(data);
    expect((await decodeRun(files.slice(0, count - 3).flat())).report.verdict).toBe('failed');

    expect(statuses.map((status) => [status.reads, status.isVerified])).toEqual(
      files.slice(0, count).map((_, i) => [(i + 1) * size, i === count - 1]),
    );
    const [halfway, last] = [statuses[count >> 1], statuses.at(-1)];
    expect(last.strands.found).toBeGreaterThanOrEqual(last.strands.needed);
    expect(halfway.strands.found).toBeLessThan(halfway.strands.needed);
    expect(Math.abs(Math.log2((halfway.reads + halfway.moreReads) / last.reads))).toBeLessThan(1);
    expect(last.report().rounds.map((round) => round.reads)).toEqual(statuses.map((status) => status.reads));
  });

  test('a small stray archive that verifies first does not end it', async () => {
    const stray = new Lab().copies(await oligosOf(Buffer.from('hello'), { code, primers: 'p1' }), 1);
    expect((await follow([[...files[0], ...stray], ...files.slice(1)]))?.bytes).toEqual(data);
  });
});
