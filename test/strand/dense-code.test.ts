import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';

import { sequencesOf } from '../../src/core/sequences.js';
import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { eitherStrand, everyError, isSame, randomStrands, strandsFrom, withError } from './damage.js';
import { plainStrandCode } from './plain-strand.js';

describe.each([
  [300, 2],
  [152, 2],
  [200, 4],
  [60, 1],
])('the dense code at %i nt, b = %i', (length, b) => {
  const layout = planStrand('dense', length, b);
  const code = new StrandCode(layout);

  test('writes the strands that the plain coder writes, and reads their packets back', () => {
    const plain = plainStrandCode(layout);
    const packets = new Random(length).symbols(70 * layout.packetBytes);
    const oligos = code.encode(packets);
    sequencesOf(oligos).forEach((strand, i) => {
      expect(strand).toEqual(
        plain.encode(packets.subarray(i * layout.packetBytes, (i + 1) * layout.packetBytes)),
      );
    });
    expect(code.decode(oligos, { form: 'oligo', errors: 0 }).packets).toEqual(packets);
  });

  test('mends any two errors, on either strand', () => {
    const random = new Random(b);
    const strands = randomStrands(code, 1000, random);
    const reads = strands.map((strand) =>
      eitherStrand(withError(withError(strand, b, random), b, random), random),
    );
    expect(strandsFrom(code, reads, 2)).toEqual(strands);
  });
});

test('every pair of errors in a short strand is mended', () => {
  const code = new StrandCode(planStrand('dense', 60, 2));
  const [strand] = randomStrands(code, 1, new Random(1));
  const reads = new Map();
  for (const once of everyError(strand, 2))
    for (const twice of everyError(once, 2)) reads.set(Buffer.from(twice).toString('latin1'), twice);
  expect(
    strandsFrom(code, [...reads.values()], 2, 'forward').filter((found) => !isSame(found, strand)).length,
  ).toBe(0);
});
