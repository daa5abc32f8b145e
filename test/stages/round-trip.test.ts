import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { OptionError } from '../../src/index.js';
import { eitherStrand, splice } from '../strand/damage.js';
import { comesBack, oligosOf, randomBytes, readsOf, shuffled } from '../support/archives.js';

const ALIKE = 'ACACGACGCTCTTCCGATCT,AGACGTGTGCTCTTCCGATCT';
const gcOf = (oligo) => (100 * oligo.filter((base) => base === 1 || base === 2).length) / oligo.length;
const densityOf = (data, oligos) => (8 * data.length) / (oligos.length * oligos[0].length);

describe('with no parity and one read a strand', () => {
  const data = randomBytes(20_000);

  test.each([
    [300, 1],
    [300, 2],
    [300, 3],
    [300, 4],
    [151, 2],
    [230, 2],
    [1000, 2],
  ])('at %i nt, b = %i, a file comes back through two bursts, one, or none', async (length, burst) => {
    const oligos = await oligosOf(data, { length, burst, parity: 0 });
    expect(oligos[0].length).toBeLessThanOrEqual(length);
    const random = new Random(length);
    const cut = (word) => splice(word, random.below(word.length - burst + 1), burst);
    const atEnds = (word) => word.subarray(burst, -burst);
    for (const damage of [(word) => cut(cut(word)), cut, (word) => word, atEnds]) {
      expect(
        await comesBack(shuffled(oligos.map((oligo) => eitherStrand(damage(oligo), random))), data),
      ).toBe(true);
    }
  });

  test.each([
    ['built-in primers', 'p5', {}],
    ['primers of its own', 'TGGCTCATTTCACAATCGGT,ATAAATGACCTGCCGTGCAA', {}],
    ['primers that end alike, if they are named', ALIKE, { primers: ALIKE }],
  ])('bursts in %s are mended too', async (_name, primers, options) => {
    const oligos = await oligosOf(data, { primers, burst: 4, parity: 0 });
    const random = new Random(1);
    const cut = (word) => splice(word, random.below(2) ? random.below(24) : random.below(word.length - 3), 4);
    expect(
      await comesBack(
        oligos.map((oligo) => cut(cut(eitherStrand(oligo, random)))),
        data,
        options,
      ),
    ).toBe(true);
  });

  test.each([
    ['a substitution', (word, at) => splice(word, at, 1, [word[at] ^ 2])],
    ['a single deletion', (word, at) => splice(word, at, 1)],
    ['an unknown base', (word, at) => splice(word, at, 1, [4])],
  ])('the burst code does not waste a read with %s', async (_name, damage) => {
    const random = new Random(2);
    const oligos = await oligosOf(data, { parity: 0 });
    expect(
      await comesBack(
        oligos.map((oligo) => eitherStrand(damage(oligo, random.below(300)), random)),
        data,
      ),
    ).toBe(true);
  });
});

describe.each(['burst', 'dense'])('the %s code, through two bursts and 10% loss,', (code) => {
  test.each([
    ['an empty file', Buffer.alloc(0)],
    ['1 byte', Buffer.from('x')],
    ['19 bytes', Buffer.from('nineteen bytes here')],
    ['60,000 zeros', Buffer.alloc(60_000)],
    ['5,000 bytes of 0xFF', Buffer.alloc(5000, 0xff)],
    ['a repeated "ab"', Buffer.from('ab'.repeat(9000))],
    ['a file that ends in zeros', Buffer.concat([randomBytes(1000), Buffer.alloc(333)])],
  ])('gives back %s, from unlike oligos that meet the rules', async (_name, data) => {
    const oligos = await oligosOf(data, { code });
    const letters = oligos.map(lettersOf);
    expect(oligos.map(gcOf).filter((gc) => gc < 40 || gc > 60)).toEqual([]);
    expect(letters.filter((oligo) => /(.)\1{3}/.test(oligo))).toEqual([]);
    const pieces = letters.flatMap((oligo) => oligo.match(/.{24}/g));
    expect(new Set(pieces).size).toBe(pieces.length);
    for (const seed of [1, 2, 3])
      expect(await comesBack(await readsOf(oligos, { dropout: 0.1, seed }), data)).toBe(true);
  });
});

test.each([
  [1_000_000, { parity: 0 }, 1.22],
  [1_000_000, { parity: 0, code: 'dense' }, 1.75],
  [19_456, { parity: 0, code: 'dense', length: 152 }, 1.55],
])('%i bytes with %o store at least %f bits per nucleotide', async (size, options, least) => {
  const data = randomBytes(size);
  expect(densityOf(data, await oligosOf(data, options))).toBeGreaterThanOrEqual(least);
});

test('sizes around the ends of segments come back, across a change of address form', async () => {
  const options = { code: 'dense', length: 55, parity: 0.9 };
  // A segment is 1,638 data strands, of 6 bytes and from the fourth segment of 4, less its check.
  const [early, late] = [1638 * 6 - 8, 1638 * 4 - 8];
  for (const size of [early - 1, early, early + 1, 3 * early + late, 3 * early + late + 1]) {
    const data = randomBytes(size);
    expect(
      await comesBack(
        shuffled(await oligosOf(data, options)).filter((_, i) => i % 5 === 0),
        data,
      ),
    ).toBe(true);
  }
});

describe('rules', () => {
  const data = randomBytes(30_000);

  test.each(['burst', 'dense'])(
    "a narrow GC range and motifs are met on both strands and at primers' edges (%s)",
    async (code) => {
      const avoid = ['GAATTC', 'GGTCTC', 'RGCNNGCY', 'TCCCA'];
      const oligos = await oligosOf(data, {
        code,
        gc: [48, 52],
        avoid,
        primers: 'ACTGACGTAGCATGCATCCC,GTCAGTCGATGCATCGTAAA',
      });
      expect(oligos.map(gcOf).filter((gc) => gc < 48 || gc > 52)).toEqual([]);
      const both = oligos.flatMap((oligo) => [oligo, reverseComplement(oligo)]).map(lettersOf);
      expect(both.filter((oligo) => /GAATTC|GGTCTC|[AG]GC..GC[CT]|TCCCA|(.)\1{3}/.test(oligo))).toEqual([]);
      expect(await comesBack(await readsOf(oligos), data)).toBe(true);
    },
  );

  test.each([
    [{ avoid: ['GC'] }, /avoid GC on both strands/],
    [{ gc: [70, 80] }, /70–80% GC/],
    [
      { avoid: ['ACGTA', 'CATG'], primers: 'ACTGACTTAGCATGCATCCC,GTCAGTCGATGCATCGTAAA' },
      /CATG: it is in a primer/,
    ],
    [{ avoid: ['GAXTC'] }, /not an IUPAC base/],
    [{ gc: [60, 40] }, /most GC/],
    [{ length: 80 }, /shortest length that works is \d+/],
    [{ parity: 1 }, /parity must be a number from 0 to 0.9/],
    [{ burst: 2.5 }, /burst must be a whole number/],
    [{ code: 'fountain' }, /code must be burst or dense/],
  ])('%o is refused at once, with the reason', (options, reason) => {
    expect(() => oligosOf(data, options)).toThrow(OptionError);
    expect(() => oligosOf(data, options)).toThrow(reason);
  });
});
