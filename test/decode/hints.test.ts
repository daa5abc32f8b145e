import { describe, expect, test } from 'vitest';
import { hintedLayouts } from '../../src/decode/hints.js';
import { OptionError, recoverSegments } from '../../src/index.js';
import { planEncoding } from '../../src/plan/options.js';
import { oligosOf, randomBytes } from '../support/archives.js';
import { CODES, decodeRun, expectFile, Lab, trimmed } from './support.js';

const [A, B] = [1, 2].map((seed) => randomBytes(2000, seed));
const OWN_PRIMERS = 'TGGCTCATTTCACAATCGGT,ATAAATGACCTGCCGTGCAA';

test.each([
  [{ code: 'sparse' }, /code must be burst or dense/],
  [{ length: 0 }, /length must be a whole number/],
  [{ length: '300' }, /length must be a whole number/],
  [{ burst: 1.5 }, /burst must be a whole number/],
  [{ burst: 5 }, /from 1 to 4/],
  [{ primers: 'neither' }, /neither/],
])('the hint %j is refused at once', (hint, message) => {
  expect(() => recoverSegments(hint)).toThrow(OptionError);
  expect(() => recoverSegments(hint)).toThrow(message);
});

describe.each(CODES)('the %s code:', (code) => {
  test('the options of encode, as hints, give its layout and few others', () => {
    for (const length of [200, 251, 300, 1000]) {
      for (const primers of [undefined, 'p1', 'ACACGACGCTCTTCCGATCT,AGACGTGTGCTCTTCCGATCT']) {
        const options = { code, length, burst: 2, primers };
        const layouts = hintedLayouts(options, [primers]);
        expect(layouts).toContainEqual(planEncoding(options).setup.layout);
        expect(layouts.length).toBeLessThanOrEqual(3);
      }
    }
  });

  test.each([
    ['code', code, CODES.find((other) => other !== code)],
    ['length', 200, 300],
    ['burst', 1, 3],
    ['primers', 'p1', 'p2'],
    ['primers', OWN_PRIMERS, 'p2'],
    ['primers', undefined, 'p2'],
  ])('%s picks %s and %s out of one tube, the lesser too', async (key, one, other) => {
    const [a, b] = [await oligosOf(A, { code, [key]: one }), await oligosOf(B, { code, [key]: other })];
    const reads = new Lab().mix(a, b, b, b, b, b);
    await expectFile(reads, A, { [key]: one ?? 'none' });
    await expectFile(reads, B, { [key]: other });
  });

  test('named primers find an archive that they were trimmed off, but not one that has others', async () => {
    const oligos = await oligosOf(A, { code, primers: 'p1' });
    await expectFile(oligos.map(trimmed), A, { primers: 'p1', length: 300 });
    for (const primers of ['p2', 'none']) {
      const { report } = await decodeRun(oligos, { primers });
      expect(report).toMatchObject({ verdict: 'failed', cause: 'something-else' });
    }
  });

  test('a code that is misremembered does not lose the file', async () => {
    const hints = { code: CODES.find((other) => other !== code), length: 180, burst: 4 };
    await expectFile(await oligosOf(A, { code }), A, hints);
  });
});
