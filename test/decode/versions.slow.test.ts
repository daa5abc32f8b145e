// Versions of one file have most of their strands in common.
import { describe, expect, test } from 'vitest';
import { oligosOf, randomBytes } from '../support/archives.js';
import { CODES, decodeRun, expectFile, Lab } from './support.js';

const FIRST = randomBytes(6000);
const SECOND = Buffer.concat([FIRST.subarray(0, 5000), randomBytes(1000, 2)]);

describe.each(CODES)('the %s code:', async (code) => {
  const [first, second] = await Promise.all(
    [FIRST, SECOND].map((data) => oligosOf(data, { code, primers: 'p1' })),
  );

  test.each([
    ['first', FIRST, first, second],
    ['second', SECOND, second, first],
  ])('the %s version comes out where it has most of the reads', async (_name, data, own, other) => {
    const lab = new Lab();
    const { warnings } = await expectFile([...lab.copies(other, 2), ...lab.copies(own, 12)], data);
    expect(warnings).toEqual([expect.stringMatching(/another archive/)]);
  });

  test('neither is written where they have as many', async () => {
    const { report } = await decodeRun(new Lab().copies([...first, ...second], 6));
    expect(report.cause).toBe('several-archives');
  });
});
