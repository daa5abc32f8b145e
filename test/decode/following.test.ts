import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { batchOf } from '../../src/core/sequences.js';
import { createDecoder, joinSegments, recoverSegments } from '../../src/index.js';
import { fastqOf } from '../reads/primers/support.js';
import { oligosOf, randomBytes, readsOf } from '../support/archives.js';
import { decodeRun, expectFile, NANOPORE } from './support.js';

const data = randomBytes(4000);

describe('streams', async () => {
  const oligos = await oligosOf(data);
  const deep = await readsOf(oligos, { ...NANOPORE, coverage: 60 });

  test('on a finished run it stops early, and without follow all is counted', async () => {
    const { bytes, report } = await decodeRun(deep, { follow: true, batchSize: 100 });
    expect(bytes).toEqual(data);
    expect(report.reads.total).toBeLessThan(deep.length / 3);
    const { statuses } = await expectFile(deep, data, { batchSize: 100 });
    expect(statuses.at(-1)).toMatchObject({ isVerified: true, reads: deep.length });
  });

  test('the file comes out of a source that has paused and never ends', async () => {
    const decoder = recoverSegments({ follow: true, threads: 1 });
    decoder.write(batchOf(oligos));
    expect(await buffer(decoder.pipe(joinSegments()))).toEqual(data);
    decoder.destroy();
  });

  test.each([700_000, 1_200_000])(
    'createDecoder ends though its input is open, and cut off after %i bytes',
    async (size) => {
      const input = new PassThrough();
      input.write(fastqOf(deep.slice(0, 2000)).slice(0, size));
      const decoder = createDecoder({ follow: true, threads: 1, signal: AbortSignal.timeout(15_000) });
      expect(await buffer(input.pipe(decoder))).toEqual(data);
    },
  );

  test('if the reads end too soon, it fails as it would without following', async () => {
    const few = deep.slice(0, 2 * oligos.length);
    const { report, statuses } = await decodeRun(few, { follow: true, batchSize: 50 });
    expect(report).toMatchObject({ verdict: 'failed', cause: 'too-few', reads: { total: few.length } });
    expect(statuses.at(-1)).toMatchObject({ isVerified: false, reads: few.length });
  });
});
