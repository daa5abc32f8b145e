import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { batchOf, lettersOf, reverseComplement } from '../../../src/core/sequences.js';
import { matchPrimers, takeCensus } from '../../../src/reads/primers/census.js';
import { builtInPairs, pairOf, parsePrimers, type PrimerPair } from '../../../src/strand/primers.js';
import { eitherStrand, join, ligated, matesOf, noisy, oligoOf, times } from './support.js';

type Channel = (oligo: Uint8Array, random: Random) => Uint8Array;

const CHANNELS: Record<string, Channel> = {
  'oligos as written': (oligo) => oligo,
  'two bursts': (oligo, random) => {
    const burst = (bases: Uint8Array, at = random.below(bases.length - 3)): Uint8Array =>
      join(bases.slice(0, at), bases.slice(at + 4));
    return eitherStrand(burst(burst(oligo)), random);
  },
  'nanopore kit 9': (oligo, random) => ligated(eitherStrand(oligo, random), 0.06, random, 9),
  'nanopore kit 14': (oligo, random) => ligated(eitherStrand(oligo, random), 0.06, random, 14),
  'Illumina read-through': (oligo, random) => noisy(matesOf(oligo, 300)[random.below(2)], 0.003, random),
  '16% errors': (oligo, random) => noisy(eitherStrand(oligo, random), 0.16, random),
};

/** Strands whose first base is one of two letters, as a code's can be. */
function readsOf(
  pair: PrimerPair | undefined,
  strands: number,
  reads: number,
  channel: Channel,
  random: Random,
): Uint8Array[] {
  const oligos = times(strands, () => random.symbols(200, 4).with(0, 2 * random.below(2)));
  return times(reads, (i) =>
    channel(pair ? oligoOf(pair, oligos[i % strands]) : oligos[i % strands], random),
  );
}

const customPair = (random: Random, size = 20): PrimerPair =>
  pairOf(random.symbols(size, 4), random.symbols(size + 2, 4));
const primersOf = (pair: PrimerPair): string[] => [lettersOf(pair.forward), lettersOf(pair.reverse)].sort();

describe.each(Object.entries(CHANNELS))('%s', (_, channel) => {
  test('the built-in pairs of a pool are counted', () => {
    const random = new Random(101);
    const reads = [7, 128, 40].flatMap((number, i) =>
      readsOf(builtInPairs()[number - 1], 50, 200 >> i, channel, random),
    );
    const { pairs, without } = takeCensus(batchOf([...reads, ...times(30, () => random.symbols(240, 4))]));
    expect(pairs.map(({ pair, learnt }) => [pair.name, learnt])).toEqual([
      ['p7', false],
      ['p128', false],
      ['p40', false],
    ]);
    pairs.forEach((entry, i) => expect(entry.reads / (200 >> i)).toBeCloseTo(1, 1));
    expect(without).toBe(380 - pairs.reduce((sum, entry) => sum + entry.reads, 0));
  });

  test.each([10, 400])('a custom pair is learnt whole from %i strands', (strands) => {
    const random = new Random(strands);
    const pair = customPair(random);
    const { pairs } = takeCensus(batchOf(readsOf(pair, strands, 400, channel, random)));
    expect(pairs.map((entry) => [primersOf(entry.pair), entry.learnt])).toEqual([[primersOf(pair), true]]);
  });

  test.each([1, 10, 200])('%i strands without primers give no pair', (strands) => {
    expect(takeCensus(batchOf(readsOf(undefined, strands, 200, channel, new Random(3))))).toEqual({
      pairs: [],
      without: 200,
    });
  });
});

test('an empty sample has no pair, and one read is enough for a built-in one', () => {
  expect(takeCensus(batchOf([]))).toEqual({ pairs: [], without: 0 });
  const pair = parsePrimers('p9');
  const read = reverseComplement(oligoOf(pair, new Random(4).symbols(100, 4)));
  expect(takeCensus(batchOf([read]))).toEqual({ pairs: [{ pair, reads: 1, learnt: false }], without: 0 });
});

test('reads that each reach only one primer show their pair', () => {
  const reads = readsOf(
    parsePrimers('p9'),
    20,
    20,
    (oligo, random) => matesOf(oligo, 100)[random.below(2)],
    new Random(5),
  );
  expect(takeCensus(batchOf(reads)).pairs).toMatchObject([{ pair: { name: 'p9' }, reads: 20 }]);
});

test.each([12, 20, 58])('primers of %i bases are learnt from ten reads', (size) => {
  const random = new Random(size);
  const pair = customPair(random, size);
  const { pairs } = takeCensus(batchOf(readsOf(pair, 10, 10, CHANNELS['oligos as written'], random)));
  expect(pairs.map((entry) => primersOf(entry.pair))).toEqual([primersOf(pair)]);
});

test('several custom pairs are learnt beside a built-in one, even if one borrows a built-in primer', () => {
  const random = new Random(6);
  const pool = [
    customPair(random),
    parsePrimers('p3'),
    pairOf(parsePrimers('p5').forward, random.symbols(20, 4)),
  ];
  const reads = pool.flatMap((pair, i) => readsOf(pair, 100, 400 >> i, CHANNELS['nanopore kit 9'], random));
  expect(takeCensus(batchOf(random.shuffle(reads))).pairs.map(({ pair }) => primersOf(pair))).toEqual(
    pool.map(primersOf),
  );
});

test.each([0.5, 0.9])('a custom pair is learnt though %f of the reads are its dimers', (share) => {
  const random = new Random(8);
  const pair = customPair(random);
  const reads = times(400, (i) =>
    oligoOf(pair, random.symbols(i < 400 * share ? random.below(3) >> 1 : 100, 4)),
  ).map((oligo) => CHANNELS['Illumina read-through'](oligo, random));
  expect(takeCensus(batchOf(reads)).pairs.map((entry) => primersOf(entry.pair))).toEqual([primersOf(pair)]);
});

test('long oligos show their primers by their ends', () => {
  const random = new Random(9);
  const pool = [parsePrimers('p4'), customPair(random)];
  const reads = times(90, (i) => oligoOf(pool[Number(i >= 60)], random.symbols(1500, 4)));
  const { pairs } = takeCensus(batchOf(reads.map((read) => CHANNELS['nanopore kit 14'](read, random))));
  expect(pairs.map((entry) => [primersOf(entry.pair), entry.reads])).toEqual([
    [primersOf(pool[0]), 60],
    [primersOf(pool[1]), 30],
  ]);
});

test('the reverse primer may be written either way', () => {
  const random = new Random(7);
  for (const pair of [customPair(random), parsePrimers('p2')]) {
    const sample = batchOf(readsOf(pair, 20, 20, CHANNELS['nanopore kit 9'], random));
    const asItStands = pairOf(pair.forward, reverseComplement(pair.reverse));
    expect(matchPrimers(pair, sample)).toEqual(pair);
    expect(matchPrimers(asItStands, sample)).toEqual(pair);
    expect(matchPrimers(asItStands, batchOf([]))).toEqual(asItStands);
  }
});
