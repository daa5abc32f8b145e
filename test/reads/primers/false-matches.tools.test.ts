import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { batchOf, countOf } from '../../../src/core/sequences.js';
import { Classifier } from '../../../src/reads/primers/classify.js';
import { builtInPairs } from '../../../src/strand/primers.js';
import { createTrimmer, REVERSED } from '../../../src/reads/primers/trim.js';
import { eitherStrand, ligated, noisy, oligoOf, times } from './support.js';

const READS = 25_600;
const pairs = builtInPairs();

const poolsOf = (classifier: Classifier, bases: Uint8Array): number[] => {
  const { items, length } = classifier.classify({ bases, start: 0, end: bases.length });
  return items.slice(0, length).map(({ pool }) => pool);
};

test('random reads', () => {
  // Not from Random, whose one cycle holds the built-in primers: they were drawn from it.
  const reads = times(4 * READS, (i) =>
    createHash('shake256', { outputLength: 300 })
      .update(`${i}`)
      .digest()
      .map((byte) => byte & 3),
  );
  const batch = batchOf(reads);
  const { offsets } = createTrimmer(undefined).trim(batch);
  const [unproved, expected] = [new Classifier(pairs), new Classifier(pairs, true)];
  const counts = {
    reads: reads.length,
    inserts: countOf(createTrimmer(pairs[0]).trim(batch)),
    insertsOfKnownLength: countOf(createTrimmer(pairs[0], 260).trim(batch)),
    adapterCuts:
      reads.length - offsets.filter((offset, i) => i > 0 && offset - offsets[i - 1] === 300).length,
    sortedAmongAbsentPools: reads.filter((read) => poolsOf(unproved, read).length > 0).length,
    sortedAmongPresentPools: reads.filter((read) => poolsOf(expected, read).length > 0).length,
  };
  console.log(counts);
  expect(counts.inserts).toBeLessThan(1e-3 * reads.length);
  expect(counts.adapterCuts).toBeLessThan(1e-4 * reads.length);
  expect(counts.sortedAmongAbsentPools).toBe(0);
  expect(counts.sortedAmongPresentPools).toBeLessThan(3e-3 * reads.length);
});

test.each([
  [0.06, false, 0.995],
  [0.06, true, 0.995],
  [0.16, false, 0.95],
  [0.16, true, 0.93],
])('128 pools at an error rate of %f, adapters %s', (rate, adapters, share) => {
  const random = new Random(22);
  const readOf = (pool: number): Uint8Array =>
    (adapters ? ligated : noisy)(
      eitherStrand(oligoOf(pairs[pool], random.symbols(260, 4)), random),
      rate,
      random,
    );
  const counts = { reads: READS, bothPrimers: 0, leaked: 0, sorted: 0, missorted: 0 };
  const classifier = new Classifier(pairs);
  pairs.forEach((pair, pool) => {
    const trimmer = createTrimmer(pair);
    const own = times(READS / 128, () => readOf(pool));
    const foreign = times(READS / 128, () => readOf((pool + 1 + random.below(127)) % 128));
    counts.bothPrimers += trimmer.trim(batchOf(own)).flags.filter((flags) => flags <= REVERSED).length;
    counts.leaked += countOf(trimmer.trim(batchOf(foreign)));
    for (const read of own)
      for (const found of poolsOf(classifier, read)) counts[found === pool ? 'sorted' : 'missorted']++;
  });
  console.log({ rate, adapters, ...counts });
  expect(counts.bothPrimers).toBeGreaterThan(share * READS);
  expect(counts.leaked).toBeLessThan((rate < 0.1 ? 1e-4 : 5e-4) * READS);
  expect(counts.missorted).toBeLessThan((rate < 0.1 ? 1e-4 : 5e-4) * READS);
});
