import { describe, expect, test } from 'vitest';
import { lettersOf } from '../../src/core/sequences.js';
import { decode } from '../../src/index.js';
import { oligosOf, randomBytes } from '../support/archives.js';
import { expectLibraryToDecode } from './libraries.js';
import { CODES, Lab } from './support.js';

describe.each(CODES)('the %s code, with no flag, decodes', (code) => {
  // The slow suite has every kind.
  test.each(['broken molecules', 'one chimera in five', 'unknown barcodes'])('%s', async (kind) => {
    expect(await expectLibraryToDecode(kind, code, 1)).toEqual([]);
  });

  test.each([
    ['interleaved', (pairs) => pairs.flat()],
    ['in no order, and some lost', (pairs, lab) => lab.mix(pairs.flat()).filter(() => lab.below(20) > 0)],
  ])('named mates that only meet, %s', async (_name, arrange) => {
    const [lab, data] = [new Lab(), randomBytes(1500)];
    const oligos = await oligosOf(data, { code, primers: 'p1' });
    const pairs = lab
      .copies(oligos, 10)
      .map((oligo, i) =>
        lab
          .mates(oligo, Math.ceil(oligo.length / 2))
          .map((mate, end) => `@m${i}/${end + 1}\n${lettersOf(mate)}\n+\n${'F'.repeat(mate.length)}\n`),
      );
    expect(await decode(arrange(pairs, lab).join(''), { threads: 1 })).toEqual(data);
  });
});
