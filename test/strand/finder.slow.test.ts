// Samples the chance of a wrong strand. Each limit is the bound's count, plus three standard deviations.
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { findAnyStrand, findStrand, plannedLayouts } from '../../src/strand/finder.js';
import { takeKernel } from '../../src/strand/kernel.js';
import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { isSame, randomStrands } from './damage.js';
import { draftOf, matesOf, somePlaces, withUnknown } from './drafts.js';

const limitFor = (expected) => expected + 3 * Math.sqrt(expected);

/** Strands of another code obey the run limit, so none of their windows is ruled out for nothing. */
const otherStrands = (length, count, random) =>
  randomStrands(new StrandCode(planStrand('dense', 400, 4)), count, random).map((strand) =>
    strand.subarray(0, length),
  );

test.each([
  ['with flanks', 174, (bases) => bases],
  ['too short', 132, (bases) => bases],
  ['in mates', 150, (bases) => matesOf(bases, 0)],
  ['with 6 N', 160, (bases, random) => withUnknown(bases, 6, random)],
])('a draft with no strand, %s, gives a dense one under once in 64', (_, length, damage) => {
  const [layout, random, count] = [planStrand('dense', 144, 2), new Random(length), 3000];
  const wrong = otherStrands(length, count, random).filter((bases) =>
    findStrand(draftOf(damage(bases, random)), layout, 16),
  ).length;
  expect(wrong).toBeLessThan(limitFor(count / 64));
  // The budget is used.
  expect(wrong).toBeGreaterThan(0);
});

test('with the layout unknown, it gives one under once in 4,096', () => {
  const [random, count] = [new Random(1), 4096];
  const wrong = otherStrands(90, count, random).filter((bases) =>
    findAnyStrand(draftOf(bases), {}, 16),
  ).length;
  expect(wrong).toBeLessThanOrEqual(limitFor(count / 4096));
});

// The sketch is no hash, and is weakest on a body that is nearly right.
test.each([
  [300, 2],
  [120, 2],
  [298, 1],
  [105, 1],
  [200, 4],
])('a burst strand (%i, %i) with errors in sure columns gives another under once in 64', (length, burst) => {
  const [layout, random, count] = [planStrand('burst', length, burst), new Random(length), 1000];
  const tail = layout.length - layout.bodyLength;
  const halfTail = (bases) => bases.subarray(0, layout.bodyLength + tail * (0.45 + 0.4 * random.next()));
  for (const [errors, damage] of [
    [1, (bases) => bases],
    [1, (bases) => bases.subarray(18)],
    [1, (bases) => withUnknown(bases, 8, random)],
    [1, halfTail],
    [2, halfTail],
  ]) {
    const wrong = randomStrands(new StrandCode(layout), count, random).filter((strand) => {
      const bases = strand.slice();
      for (const at of somePlaces(errors, layout.bodyLength, random)) bases[at] ^= 1 + random.below(3);
      const found = findStrand(draftOf(damage(bases)), layout, 16);
      return found && !isSame(found.strand, strand);
    }).length;
    expect(wrong).toBeLessThan(limitFor(count / 64));
  }
});

test('the longest strands are found, and codes outlive the kernel that their tables fill', () => {
  const random = new Random(7);
  const small = new StrandCode(planStrand('burst', 300, 2));
  const packets = random.symbols(small.layout.packetBytes);
  const before = small.encode(packets);
  const kernels = new Set();
  for (const layout of plannedLayouts(1960, 2000).filter(({ burst }) => burst <= 2)) {
    const [strand] = randomStrands(new StrandCode(layout), 1, random);
    expect(findAnyStrand(draftOf(matesOf(strand, 3)), {}, 8)?.strand).toEqual(strand);
    expect(small.encode(packets)).toEqual(before);
    kernels.add(takeKernel());
  }
  expect(kernels.size).toBeGreaterThan(1);
});
