import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { basesOf, batchOf, countOf, lettersOf, reverseComplement } from '../../../src/core/sequences.js';
import { builtInPairs, pairOf, parsePrimers } from '../../../src/strand/primers.js';
import {
  createTrimmer,
  hasAdapters,
  OPEN_END,
  OPEN_START,
  REVERSED,
  UNORIENTED,
} from '../../../src/reads/primers/trim.js';
import {
  eitherStrand,
  join,
  KITS,
  lettersIn,
  ligated,
  NEXTERA,
  noisy,
  oligoOf,
  times,
  TRUSEQ_R1,
  TRUSEQ_R2,
} from './support.js';

const pair = parsePrimers('p1');
// Not seed 1, whose bases hold the built-in primers: they were drawn from it.
const strand = new Random(101).symbols(261, 4);
const oligo = oligoOf(pair, strand);
const letters = lettersOf(strand);

function trim(read: Uint8Array, trimmer = createTrimmer(pair)): [string, number][] {
  const inserts = trimmer.trim(batchOf([read]));
  return lettersIn(inserts).map((insert, i) => [insert, inserts.flags[i]]);
}

const without = (bases: Uint8Array, at: number, count = 1): Uint8Array =>
  join(bases.slice(0, at), bases.slice(at + count));

describe('with primers', () => {
  test('turns either strand forward, with its qualities and its N bases', () => {
    const read = oligo.with(30, 4).with(279, 4);
    const qualities = new Random(2).symbols(read.length, 94);
    const foreign = new Random(3).symbols(300, 4);
    const empty = new Uint8Array(0);
    const inserts = createTrimmer(pair).trim(
      batchOf(
        [read, foreign, empty, reverseComplement(read), read, reverseComplement(read)],
        [qualities, foreign, empty, qualities.toReversed(), qualities, qualities.toReversed()],
      ),
    );
    expect(lettersIn(inserts)).toEqual(times(4, () => lettersOf(read.slice(20, -20))));
    expect(inserts.qualities).toEqual(join(...times(4, () => qualities.slice(20, -20))));
    expect([...inserts.flags]).toEqual([0, REVERSED, 0, REVERSED]);
    expect([...inserts.sources]).toEqual([0, 3, 4, 5]);
  });

  test('cuts exactly after any one substitution or N in a primer', () => {
    for (const at of times(40, (i) => (i < 20 ? i : oligo.length - 40 + i))) {
      for (let base = 0; base <= 4; base++) expect(trim(oligo.with(at, base))).toEqual([[letters, 0]]);
    }
  });

  test('cuts exactly after any one deletion in a primer, when it knows the length', () => {
    for (const at of times(40, (i) => (i < 20 ? i : oligo.length - 40 + i))) {
      expect(trim(without(oligo, at), createTrimmer(pair, strand.length))).toEqual([[letters, 0]]);
    }
  });

  test('finds primers that the ends of the read cut short', () => {
    for (let lost = 1; lost <= 14; lost++) {
      expect(trim(oligo.slice(lost))).toEqual([[letters, 0]]);
      expect(trim(reverseComplement(oligo.slice(0, -lost)))).toEqual([[letters, REVERSED]]);
    }
    expect(trim(oligo.slice(10, -10))).toEqual([[letters, 0]]);
  });

  test('leaves an end open where the primer is missing, without its adapter', () => {
    const [start, end] = [oligo.slice(0, 150), oligo.slice(-150)];
    expect(trim(start)).toEqual([[letters.slice(0, 130), OPEN_END]]);
    expect(trim(reverseComplement(start))).toEqual([[letters.slice(0, 130), OPEN_END | REVERSED]]);
    expect(trim(join(start, TRUSEQ_R1))).toEqual([[letters.slice(0, 130), OPEN_END]]);
    expect(trim(join(KITS[9].head, end, KITS[9].tail))).toEqual([[letters.slice(-130), OPEN_START]]);
  });

  test('splits joined oligos, also after a run of single ones', () => {
    const trimmer = createTrimmer(pair);
    trimmer.trim(batchOf([oligo, oligo, oligo]));
    expect(trim(join(oligo, oligo), trimmer)).toEqual(times(2, () => [letters, 0]));
    const second = reverseComplement(oligo);
    expect(trim(join(oligo, KITS[9].tail, KITS[9].head, second), trimmer)).toEqual([
      [letters, 0],
      [letters, REVERSED],
    ]);
  });

  test('takes a noisy read of 2,000 oligos apart', () => {
    const random = new Random(4);
    const read = noisy(
      join(...times(2000, () => eitherStrand(oligoOf(pair, random.symbols(260, 4)), random))),
      0.06,
      random,
    );
    const whole = trim(read).filter(
      ([insert, flags]) => Math.abs(insert.length - 258) < 20 && flags <= REVERSED,
    );
    expect(whole.length).toBeGreaterThan(1990);
  });

  test('gives nothing for a primer dimer or endless primers', () => {
    expect(trim(oligoOf(pair, new Uint8Array(0)))).toEqual([]);
    expect(trim(join(...times(500, () => pair.forward)))).toEqual([]);
  });

  test.each([10, 33, 60])('works with primers of %i bases', (size) => {
    const random = new Random(size);
    const custom = pairOf(random.symbols(size, 4), random.symbols(size, 4));
    const read = join(KITS[9].head, reverseComplement(oligoOf(custom, strand)), KITS[9].tail);
    expect(trim(read, createTrimmer(custom))).toEqual([[letters, REVERSED]]);
  });

  test.each([
    [0.06, 0.995],
    [0.16, 0.93],
  ])('finds both primers between adapters at an error rate of %f', (rate, share) => {
    const random = new Random(5);
    const reads = times(1000, () =>
      ligated(eitherStrand(oligoOf(pair, random.symbols(260, 4)), random), rate, random),
    );
    const { flags, offsets } = createTrimmer(pair).trim(batchOf(reads));
    const whole = flags.filter(
      (flag, i) => flag <= REVERSED && Math.abs(offsets[i + 1] - offsets[i] - 257) < 22,
    );
    expect(whole.length).toBeGreaterThan(share * reads.length);
  });

  test('takes nothing from another pool: whole, in part, or joined to one of our primers', () => {
    const random = new Random(6);
    const reads = builtInPairs()
      .slice(1)
      .flatMap((other) => {
        const foreign = oligoOf(other, random.symbols(260, 4));
        return [
          foreign,
          foreign.slice(0, 150),
          foreign.slice(11, 150),
          ...times(8, () => ligated(foreign, 0.06, random)),
          join(pair.forward, foreign.slice(20)),
        ];
      });
    expect(countOf(createTrimmer(pair).trim(batchOf(reads)))).toBe(0);
  });
});

describe('without primers', () => {
  const random = new Random(7);
  const strands = times(300, () => random.symbols(200, 4));
  const bare = (): ReturnType<typeof createTrimmer> => createTrimmer(undefined);

  test.each([9, 14] as const)('cuts the adapters of nanopore kit %i exactly', (kit) => {
    const inserts = bare().trim(batchOf(strands.map((bases) => ligated(bases, 0, random, kit))));
    expect(lettersIn(inserts)).toEqual(strands.map(lettersOf));
    expect(new Set(inserts.flags)).toEqual(new Set([UNORIENTED]));
  });

  test('cuts noisy adapters', () => {
    const inserts = lettersIn(bare().trim(batchOf(strands.map((bases) => ligated(bases, 0.08, random)))));
    expect(inserts.filter((insert) => Math.abs(insert.length - 198) < 12).length).toBeGreaterThan(294);
  });

  test('cuts Illumina read-through and all that follows it', () => {
    for (const adapter of [TRUSEQ_R1, TRUSEQ_R2, NEXTERA]) {
      for (const rest of [adapter.slice(0, 12), adapter.with(3, 4), join(adapter, basesOf('G'.repeat(90)))]) {
        expect(trim(join(strand, rest), bare())).toEqual([[letters, UNORIENTED]]);
      }
    }
  });

  test('splits at adapters inside a read, and marks an end that lacks one', () => {
    const { head, tail } = KITS[9];
    expect(trim(join(head, strand, tail, head, strand), bare())).toEqual([
      [letters, UNORIENTED],
      [letters, UNORIENTED | OPEN_END],
    ]);
  });

  test('cuts fewer than 1 in 10,000 reads that have no adapter', () => {
    const reads = batchOf(times(40_000, () => random.symbols(300, 4)));
    const { offsets } = bare().trim(reads);
    const whole = offsets.filter((offset, i) => i > 0 && offset - offsets[i - 1] === 300).length;
    expect(40_000 - whole).toBeLessThan(4);
  });

  test('tells a run with adapters from one without', () => {
    expect(hasAdapters(batchOf(strands))).toBe(false);
    expect(hasAdapters(batchOf([]))).toBe(false);
    expect(hasAdapters(batchOf(strands.map((bases) => ligated(bases, 0.16, random))))).toBe(true);
    expect(hasAdapters(batchOf(strands.map((bases, i) => (i % 20 ? bases : join(bases, NEXTERA)))))).toBe(
      true,
    );
  });
});
