import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';

import { flanksOf, parsePrimers } from '../../src/strand/primers.js';
import { sequencesOf } from '../../src/core/sequences.js';
import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import {
  eitherStrand,
  everyBurstPattern,
  everyError,
  isSame,
  splice,
  randomStrands,
  strandsFrom,
  withError,
} from './damage.js';
import { extremeStrand, STYLES } from './extreme-strands.js';
import { plainStrandCode } from './plain-strand.js';

const SHAPES = [
  [300, 1],
  [300, 2],
  [300, 3],
  [300, 4],
  [151, 2],
  [230, 2],
];

const missesOf = (found, strand) => found.filter((other) => !isSame(other, strand)).length;

describe.each(SHAPES)('the burst code at %i nt, b = %i', (length, b) => {
  const layout = planStrand('burst', length, b);
  const code = new StrandCode(layout);
  const plain = plainStrandCode(layout);

  test('writes the strands that src/codes and the plain coder write, and reads their packets back', () => {
    const packets = new Random(length + b).symbols(70 * layout.packetBytes).fill(0, 0, layout.packetBytes);
    const oligos = code.encode(packets);
    sequencesOf(oligos).forEach((strand, i) => {
      expect(strand).toEqual(
        plain.encode(packets.subarray(i * layout.packetBytes, (i + 1) * layout.packetBytes)),
      );
    });
    expect(code.decode(oligos, { form: 'oligo', errors: 0 }).packets).toEqual(packets);
  });

  test("agrees with the decoder of src/codes, in both of the paper's cases", () => {
    const random = new Random(b);
    const strand = extremeStrand(code, plain, 'runs and alternations', random);
    const reads = random.shuffle([...everyBurstPattern(strand, b)]).slice(0, 400);
    const answers = reads.map(plain.recover);
    expect(answers.map((answer) => answer.strand)).toEqual(strandsFrom(code, reads));
    expect(new Set(answers.map((answer) => answer.case))).toEqual(new Set(['whole', 'two-runs', 'interval']));
  });

  test('mends every single error of any kind, by its fallback', () => {
    const random = new Random(3);
    const [strand] = randomStrands(code, 1, random);
    const reads = [...everyError(strand, b)].map((read) => eitherStrand(read, random));
    expect(missesOf(strandsFrom(code, reads, 1), strand)).toBe(0);
  });

  test('mends nearly all pairs of errors of any kind, and refuses the rest', () => {
    const random = new Random(4);
    const strands = randomStrands(code, 300, random);
    const found = strandsFrom(
      code,
      strands.map((strand) => eitherStrand(withError(withError(strand, b, random), b, random), random)),
      2,
    );
    expect(found.filter((strand, i) => strand && !isSame(strand, strands[i]))).toEqual([]);
    expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(291);
  });

  test('refuses reads beyond the guarantee, or gives the right strand', () => {
    const random = new Random(5);
    const strands = randomStrands(code, 3000, random);
    // 2b bases lost one by one and a substitution: the length of a read with two bursts.
    const reads = strands.map((strand) => {
      for (let i = 0; i < 2 * b; i++) strand = splice(strand, random.below(strand.length), 1);
      return splice(strand, random.below(strand.length), 1, [random.below(4)]);
    });
    const found = strandsFrom(code, reads);
    expect(found.filter((strand, i) => strand && !isSame(strand, strands[i]))).toEqual([]);
    expect(found.filter((strand) => !strand).length).toBeGreaterThan(2000);
  });
});

// Other lengths and bursts are in burst-code.slow.test.ts.
test.each(Object.keys(STYLES))(
  'at the defaults, every pair of bursts is mended in a strand with %s',
  (style) => {
    const layout = planStrand('burst', 300, 2);
    const [code, random] = [new StrandCode(layout), new Random(600)];
    const strand = extremeStrand(code, plainStrandCode(layout), style, random);
    const reads = [...everyBurstPattern(strand, 2)].map((read) => eitherStrand(read, random));
    expect(missesOf(strandsFrom(code, reads), strand)).toBe(0);
  },
);

test('the guarantee covers the primers, and other primers are refused', () => {
  const layout = planStrand('burst', 200, 2, 40);
  const [code, other] = ['p1', 'p2'].map((name) => new StrandCode(layout, flanksOf(parsePrimers(name))));
  const random = new Random(6);
  const [oligo] = randomStrands(code, 1, random);
  const reads = [...everyBurstPattern(oligo, 2)].map((read) => eitherStrand(read, random));
  expect(missesOf(strandsFrom(code, reads, 0, 'oligo'), oligo.subarray(20, -20))).toBe(0);
  expect(strandsFrom(other, reads, 0, 'oligo').filter(Boolean)).toEqual([]);
});

test('every base is about as common as any other at both ends, so primers have a sharp edge', () => {
  const strands = randomStrands(new StrandCode(planStrand('burst', 300, 2)), 4000, new Random(8));
  for (const position of [0, 1, 2, -3, -2, -1]) {
    const counts = [0, 1, 2, 3].map(
      (base) => strands.filter((strand) => strand.at(position) === base).length,
    );
    expect(Math.max(...counts)).toBeLessThan(1400);
  }
});
