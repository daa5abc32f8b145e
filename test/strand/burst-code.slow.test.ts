import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { sequencesOf } from '../../src/core/sequences.js';
import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { eitherStrand, everyBurstPattern, isSame, splice, strandsFrom } from './damage.js';
import { extremeStrand, STYLES } from './extreme-strands.js';
import { plainStrandCode } from './plain-strand.js';

/** With `random`, half of the reads are of the other strand. */
function missesOver(code, strand, random) {
  let misses = 0;
  const reads = [];
  const flush = () =>
    (misses += strandsFrom(code, reads.splice(0)).filter((found) => !isSame(found, strand)).length);
  for (const read of everyBurstPattern(strand, code.layout.burst))
    if (reads.push(random ? eitherStrand(read, random) : read) === 10_000) flush();
  return flush();
}

test.each([
  [300, 1, 10],
  [300, 2, 20],
  [300, 3, 10],
  [300, 4, 10],
  [151, 2, 40],
  [230, 2, 10],
  [110, 1, 20],
  [500, 1, 2],
  [1000, 2, 1],
])('at %i nt, b = %i, every pair of bursts is mended in %i strands of each style', (length, b, count) => {
  const layout = planStrand('burst', length, b);
  const [code, plain, random] = [new StrandCode(layout), plainStrandCode(layout), new Random(length + b)];
  for (const style of Object.keys(STYLES)) {
    for (let i = 0; i < count; i++)
      expect(missesOver(code, extremeStrand(code, plain, style, random), i === 0 && random)).toBe(0);
  }
});

test("with a window that needs η's local part, the kernel still agrees with src/codes", () => {
  const layout = planStrand('burst', 700, 1);
  expect(layout.window).toBeGreaterThanOrEqual(12);
  const [code, plain] = [new StrandCode(layout), plainStrandCode(layout)];
  const strand = extremeStrand(code, plain, 'runs and alternations', new Random(7));
  expect(missesOver(code, strand)).toBe(0);
});

test.each([1, 2, 3, 4])('at every planned length, b = %i, sampled pairs of bursts are mended', (b) => {
  const random = new Random(b);
  const cut = (word) => splice(word, random.below(word.length - b + 1), b);
  for (let length = 2000; length >= 170; length--) {
    const layout = planStrand('burst', length, b);
    const code = new StrandCode(layout);
    const strands = sequencesOf(code.encode(random.symbols(100 * layout.packetBytes)));
    const found = strandsFrom(code, strands.map(cut).map(cut));
    expect(found.filter((strand, i) => !isSame(strand, strands[i])).length, `${layout.length} nt`).toBe(0);
    length = layout.length;
  }
});

test('of a million reads with a third error and the length of two bursts, none gives a wrong strand', () => {
  const code = new StrandCode(planStrand('burst', 300, 2));
  const random = new Random(9);
  const cut = (word, size) => splice(word, random.below(word.length - size + 1), size);
  const substitute = (word, at = random.below(word.length)) =>
    splice(word, at, 1, [word[at] ^ (1 + random.below(3))]);
  const counts = { refused: 0, right: 0, wrong: 0 };
  for (let round = 0; round < 100; round++) {
    const strands = sequencesOf(code.encode(random.symbols(10_000 * code.layout.packetBytes)));
    const reads = strands.map((strand) =>
      round % 2 ? cut(cut(cut(strand, 2), 1), 1) : substitute(cut(cut(strand, 2), 2)),
    );
    strandsFrom(code, reads).forEach(
      (found, i) => counts[!found ? 'refused' : isSame(found, strands[i]) ? 'right' : 'wrong']++,
    );
  }
  console.log(counts);
  expect(counts.wrong).toBe(0);
  expect(counts.refused).toBeGreaterThan(950_000);
});
