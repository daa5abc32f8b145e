import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { Classifier, type Share } from '../../../src/reads/primers/classify.js';
import { builtInPairs } from '../../../src/strand/primers.js';
import { eitherStrand, join, ligated, oligoOf, times } from './support.js';

const random = new Random(101);
const oligoIn = (pool: number, size = 260): Uint8Array =>
  eitherStrand(oligoOf(builtInPairs()[pool], random.symbols(size, 4)), random);

function sharesOf(classifier: Classifier, bases: Uint8Array): Share[] {
  const { items, length } = classifier.classify({ bases, start: 0, end: bases.length });
  return items.slice(0, length).map((share) => ({ ...share }));
}

test.each([
  [0.06, 0.99],
  [0.16, 0.65],
])('reads with an error rate of %f go to their own pool of 128, or to none', (rate, share) => {
  const classifier = new Classifier(builtInPairs(), true);
  const pools = times(1024, (i) =>
    sharesOf(classifier, ligated(oligoIn(i % 128), rate, random)).map(({ pool }) => pool),
  );
  expect(pools.filter((found, i) => found.some((pool) => pool !== i % 128))).toEqual([]);
  expect(pools.flat().length).toBeGreaterThan(share * 1024);
});

test.each([40, 260])(
  'a read is cut only where it passes from one pool to another (strands of %i)',
  (size) => {
    const length = size + 40;
    const read = join(oligoIn(5, size), oligoIn(5, size), oligoIn(90, size), oligoIn(5, size));
    expect(sharesOf(new Classifier(builtInPairs()), read)).toEqual([
      { pool: 5, start: 0, end: 2 * length, closed: true },
      { pool: 90, start: 2 * length, end: 3 * length, closed: true },
      { pool: 5, start: 3 * length, end: 4 * length, closed: true },
    ]);
  },
);

test('foreign reads, and those of pools that were not asked for, go nowhere', () => {
  const all = new Classifier(builtInPairs());
  expect(times(1000, () => sharesOf(all, random.symbols(300, 4))).flat()).toEqual([]);
  const two = new Classifier(builtInPairs().slice(0, 2), true);
  expect(times(1000, (i) => sharesOf(two, ligated(oligoIn(2 + (i % 126)), 0.06, random))).flat()).toEqual([]);
});
