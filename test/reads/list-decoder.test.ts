import { distance } from 'fastest-levenshtein';
import { describe, expect, test } from 'vitest';
import { Kernel } from '../../src/core/kernel.js';
import { Random } from '../../src/core/random.js';
import { batchOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { decodePiles } from '../../src/decode/resolvers/pile-jobs.js';
import { EFFORTS } from '../../src/reads/efforts.js';
import { learnModel } from '../../src/reads/error-model.js';
import { CONTEXTS, emptyTally, Step } from '../../src/reads/error-tally.js';
import { ListDecoder } from '../../src/reads/list-decoder.js';
import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { everyError, isSame, randomStrands, splice, withError } from '../strand/damage.js';

function noisy(strand, errors, random) {
  for (let i = 0; i < errors; i++) strand = withError(strand, 1, random);
  return strand;
}

const clustersOf = (groups) => ({
  ...batchOf(groups.flat()),
  turned: new Uint8Array(groups.flat().length),
  numbers: Uint32Array.from(groups.flat().keys()),
  tags: new Uint32Array(groups.flat().length),
  firsts: Uint32Array.from([0, ...groups.map((_, i) => groups.slice(0, i + 1).flat().length)]),
});

/** The strand of each pile, where the job finds one, and the reads that it hands back. */
function decoded({ layout }, piles, level, tally = emptyTally()) {
  const { facts, rest } = decodePiles.run({ piles, layouts: [layout], level, model: learnModel(tally) });
  const found = Array(piles.firsts.length - 1).fill(undefined);
  for (const { strands, firsts, numbers } of facts) {
    firsts.subarray(0, -1).forEach((first, i) => {
      const pile = piles.firsts.findLastIndex((start) => start <= numbers[first]);
      found[pile] = strands.slice(i * layout.length, (i + 1) * layout.length);
    });
  }
  return { found, strays: [...rest.numbers] };
}

/** The plain table: all of the read against the best part of the strand. */
function infixDistance(read, strand) {
  let row = new Array(strand.length + 1).fill(0);
  for (const [i, base] of read.entries()) {
    const next = [i + 1];
    strand.forEach((other, j) => next.push(Math.min(row[j] + (base !== other), row[j + 1] + 1, next[j] + 1)));
    row = next;
  }
  return Math.min(...row);
}

test('the bit-parallel alignment is a true one, and as cheap as the plain table finds', () => {
  const [kernel, random] = [new Kernel('reads'), new Random(1)];
  for (let round = 0; round < 300; round++) {
    const strand = random.symbols(20 + random.below(500), 4);
    const part =
      round % 3 ? strand : strand.subarray(random.below(strand.length >> 1), strand.length - random.below(5));
    const read = noisy(part, random.below(part.length >> 3), random);
    const end = kernel.area('steps', 2000);
    const count = kernel.call.listSteps(
      kernel.put('read', read),
      read.length,
      kernel.put('strand', strand),
      strand.length,
      end + 4,
      end,
    );
    const steps = kernel.take(end + 4, count);
    const stop = new Int32Array(kernel.take(end, 4).buffer)[0];
    const covered = strand.subarray(stop - steps.filter((step) => step !== Step.insertion).length, stop);
    const errors = steps.filter((step) => step !== Step.match).length;
    expect(errors).toBe(distance(lettersOf(read), lettersOf(covered)));
    expect(errors).toBe(infixDistance(read, strand));
  }
});

/** The pair HMM in plain numbers: the chance of a read given a word, against a random read. */
function plainLikelihood(model, word, read) {
  const [shares, after] = [12 * CONTEXTS, 12 * CONTEXTS + 32];
  const [deletionGoesOn, insertionGoesOn, lateDeletion, lateSubstitution, lateInsertion] =
    model.subarray(after);
  const ratesAt = (history, base) =>
    [0, 4, 8].map(
      (kind) =>
        model[12 * (history === (history & 3) * 0x55 ? 64 + (history & 3) : history & 63) + kind + base],
    );
  const opening = ratesAt(0x1b, 0)[2] * (1 - insertionGoesOn);
  let column = [[1, 0, 0], ...Array.from(read, (_, j) => [2e-4, opening * insertionGoesOn ** j, 0])];
  let history = 0x1b;
  for (const base of word) {
    const [deletion, substitution, insertion] = ratesAt(history, base);
    let [matched, substituted, inserted] = [0, 0, 0];
    column = column.map(([inStep, afterError, deleting], j, before) => {
      if (j > 0) {
        const calm = before[j - 1][0] * (1 - deletion);
        const shaken = before[j - 1][1] * (1 - lateDeletion) + before[j - 1][2] * (1 - deletionGoesOn);
        const changed = calm * substitution + shaken * lateSubstitution;
        inserted =
          (matched * insertion + substituted * lateInsertion) *
            4 *
            model[shares + 16 + 4 * base + read[j - 1]] +
          inserted * insertionGoesOn;
        matched = read[j - 1] === base ? 4 * (calm + shaken - changed) : 0;
        substituted = 4 * changed * model[shares + 4 * base + read[j - 1]];
      }
      const stepped = substituted * (1 - lateInsertion) + inserted * (1 - insertionGoesOn);
      return [
        matched * (1 - insertion),
        stepped,
        inStep * deletion + afterError * lateDeletion + deleting * deletionGoesOn,
      ];
    });
    history = ((history << 2) | base) & 255;
  }
  const total = (cell) => cell[0] + cell[1] + cell[2];
  return total(column.at(-1)) + 2e-4 * column.reduce((sum, cell) => sum + total(cell), 0) + 1e-4;
}

test('the vector kernel ranks words as the plain pair HMM does', () => {
  const [decoder, model, random] = [new ListDecoder(), learnModel(emptyTally()), new Random(2)];
  decoder.useModel(model);
  for (let round = 0; round < 20; round++) {
    // Short enough for one window. With no keys every word passes, likeliest first.
    const strand = random.symbols(15, 4);
    const reads = [strand, splice(strand, 2 + random.below(10), 1, round % 2 ? [] : [random.below(4)])];
    let words;
    const check = {
      ...{ length: 15, checkBits: 64, tailLength: 0, keys: () => new Uint8Array(32 * 15) },
      expectTail: () => ({ index: 0, target: 0n }),
      accept: (all) => void (words = Array.from({ length: 12 }, (_, i) => all.slice(15 * i, 15 * i + 15))),
    };
    decoder.useReads(clustersOf([reads]));
    decoder.prepare(0, 2, 15, Infinity, EFFORTS[3]);
    decoder.search(check, EFFORTS[3]);

    const scoreOf = (word) =>
      reads.reduce((sum, read) => sum + Math.log2(plainLikelihood(model, word, read)), 0);
    const near = [strand, ...reads.flatMap((read) => [...everyError(read, 1)]), ...words].filter(
      (word) => word.length === 15,
    );
    const best = [...new Map(near.map((word) => [word.join(''), scoreOf(word)])).values()].sort(
      (a, b) => b - a,
    );
    words.forEach((word, rank) => expect(Math.abs(scoreOf(word) - best[rank])).toBeLessThan(0.05));
  }
});

test.each(['burst', 'dense'])(
  'the check finds %s strands from two reads whose likeliest word is wrong',
  (name) => {
    const [code, random, decoder] = [
      new StrandCode(planStrand(name, 200, 2)),
      new Random(3),
      new ListDecoder(),
    ];
    const strands = randomStrands(code, 40, random);
    const groups = strands.map((strand, i) =>
      [0, 1].map(() => noisy(strand, 6, random)).map((read) => (i % 2 ? reverseComplement(read) : read)),
    );
    decoder.useModel(learnModel(emptyTally()));
    decoder.useReads(clustersOf(groups));
    const { found } = decoded(code, clustersOf(groups), 2);
    expect(found.filter((strand, i) => strand && !isSame(strand, strands[i]))).toEqual([]);
    expect(found.filter(Boolean).length).toBeGreaterThanOrEqual(34);
    const guess = (i) => (decoder.prepare(2 * i, 2 * i + 2, code.length, 3, EFFORTS[2]), decoder.likeliest());
    expect(strands.filter((strand, i) => i % 2 === 0 && isSame(guess(i), strand)).length).toBeLessThan(4);
  },
);

test('a stray read is handed back, and a lone read with three errors is mended', () => {
  const [code, random] = [new StrandCode(planStrand('dense', 200, 2)), new Random(4)];
  const [a, b, c] = randomStrands(code, 3, random);
  const groups = [
    [b, noisy(a, 5, random), noisy(a, 5, random), noisy(a, 5, random)],
    [splice(splice(splice(c, 170, 1, [c[170] ^ 2]), 120, 0, [0]), 40, 1)],
  ];
  expect(decoded(code, clustersOf(groups), 3)).toEqual({ found: [a, c], strays: [0] });
});

describe('from a given draft', () => {
  const [code, random] = [new StrandCode(planStrand('dense', 200, 2)), new Random(7)];
  const strands = randomStrands(code, 10, random);
  const decoder = new ListDecoder();
  decoder.useModel(learnModel(emptyTally()));
  const prepare = (reads, draft, effort) => {
    decoder.useReads(clustersOf([reads]));
    decoder.prepare(0, reads.length, code.length, 3, effort, draft);
  };

  test('pieces mend the draft where they reach, and leave it where they do not', () => {
    for (const strand of strands) {
      const draft = splice(splice(strand, 150, 1), 30, 1, [strand[30] ^ 1]);
      // Two pieces over each error, and none from 60 to 130. The last piece stops just short of the end.
      const pieces = [10, 20, 130, 140, code.length - 33].map((start) => strand.slice(start, start + 30));
      prepare(pieces, draft, EFFORTS[0]);
      expect(decoder.likeliest()).toEqual(strand);
    }
  });

  test('unknown bases do not outvote one read that knows', () => {
    for (const strand of strands) {
      const masked = strand.map((base, at) => (at % 9 === 4 ? 4 : base));
      prepare([masked, masked, masked, masked, strand], strand, EFFORTS[0]);
      expect(decoder.likeliest()).toEqual(strand);
    }
  });
});

test('the first effort finds a strand though most of its reads share two errors', () => {
  const [code, random] = [new StrandCode(planStrand('dense', 200, 2)), new Random(8)];
  const strands = randomStrands(code, 20, random);
  const groups = strands.map((strand) => {
    const wrong = splice(splice(strand, 150, 1), 50, 1, [strand[50] ^ 2]);
    return Array.from({ length: 10 }, (_, i) => noisy(i < 7 ? wrong : strand, 2, random));
  });
  expect(decoded(code, clustersOf(groups), 0).found).toEqual(strands);
});

test('base qualities are learnt from the run, and then decode reads that are otherwise lost', () => {
  const [code, random, decoder] = [
    new StrandCode(planStrand('dense', 200, 2)),
    new Random(5),
    new ListDecoder(),
  ];
  const strands = randomStrands(code, 60, random);
  const qualities = strands.map((strand) => strand.map(() => (random.below(20) ? 30 : 3)));
  const reads = strands.map((strand, i) => [
    strand.map((base, at) => (qualities[i][at] === 3 && random.below(2) ? base ^ 2 : base)),
  ]);
  const clusters = { ...clustersOf(reads), qualities: batchOf(qualities).bases };
  const tally = emptyTally();
  const decodedAmongLast = () => decoded(code, clusters, 2, tally).found.slice(30).filter(Boolean).length;
  expect(decodedAmongLast()).toBeLessThan(20);
  strands.slice(0, 30).forEach((strand, i) => decoder.tally(tally, clusters, i, strand));
  expect(decodedAmongLast()).toBeGreaterThanOrEqual(28);
});
