import { distance } from 'fastest-levenshtein';
import { expect, onTestFinished, test } from 'vitest';
import { batchOf, lettersOf, reverseComplement, sequenceAt } from '../../src/core/sequences.js';
import { Backlog } from '../../src/decode/backlog.js';
import { isHopeless, Passes } from '../../src/decode/resolvers/passes.js';
import { Workspace } from '../../src/decode/workspace.js';
import { Binner } from '../../src/reads/binner.js';
import { emptyTally } from '../../src/reads/error-tally.js';
import { withError } from '../strand/damage.js';
import { Lab } from './support.js';

test.each([
  [15, 8, ['overlaps']],
  [45, 20, ['noisy', 'noisy']],
])(
  'reads with %i errors in 300 bases, %i deep, end in a pile a strand',
  async (errors, coverage, seedings) => {
    const lab = new Lab();
    const strands = lab.junk(100, 300);
    const sources = lab.copies([...strands.keys()], coverage);
    const reads = sources.map((strand) => {
      let read = lab.below(2) ? reverseComplement(strands[strand]) : strands[strand];
      for (let i = 0; i < errors; i++) read = withError(read, 1, lab.random);
      return read;
    });
    const workspace = new Workspace({ threads: 1 });
    onTestFinished(() => workspace.close());
    const backlog = new Backlog(workspace);
    backlog.add({ reads: batchOf(reads), source: '', uses: new Uint8Array(reads.length) });
    const goal = { take: () => 0, explains: () => false };
    const passes = new Passes(workspace, new Binner(22), goal, emptyTally(), { length: 300, areAlike: true });
    await passes.pileUp(backlog, { flanks: { primers: [] }, sifts: false }, 'sparse', 300);
    for (const seeding of seedings) await passes.rebin({ seeding });

    const isForward = (piece, strand) =>
      distance(lettersOf(piece), lettersOf(strand)) <
      distance(lettersOf(piece), lettersOf(reverseComplement(strand)));
    const kinds = new Set();
    let count = 0;
    for (const piles of passes.piles) {
      for (let pile = 0; pile + 1 < piles.firsts.length; pile++, count++) {
        for (let i = piles.firsts[pile]; i < piles.firsts[pile + 1]; i++) {
          const strand = sources[piles.numbers[i]];
          kinds.add(`${count} ${strand} ${isForward(sequenceAt(piles, i), strands[strand])}`);
        }
      }
    }
    // No pile holds two strands or two directions, no read is lost, and few strands are split.
    expect(kinds.size).toBe(count);
    expect(new Set([...passes.piles].flatMap(({ numbers }) => [...numbers])).size).toBe(reads.length);
    expect(count).toBeLessThan(110);
  },
);

test.each([
  ['has not begun', false, { tried: 0, gained: 0, left: 100, wanted: 100 }],
  ['has too few piles, were they all to yield', true, { tried: 0, gained: 0, left: 99, wanted: 100 }],
  ['has had a little bad luck', false, { tried: 10, gained: 0, left: 1000, wanted: 100 }],
  ['has gained nothing for longer than its patience', true, { tried: 65, gained: 0, left: 1e6, wanted: 1 }],
  ['gains slowly, with piles enough', false, { tried: 1000, gained: 50, left: 10_000, wanted: 400 }],
  ['gains slowly, with too few piles', true, { tried: 1000, gained: 50, left: 1000, wanted: 400 }],
])('a pass that %s is hopeless: %s', (_name, expected, { tried, gained, left, wanted }) => {
  expect(isHopeless(64, tried, gained, left, wanted)).toBe(expected);
});

test.each([0.05, 0.2, 0.6])('a pass that yields %f, and just enough, is seldom judged hopeless', (rate) => {
  const { random } = new Lab();
  for (const tried of [10, 50, 400]) {
    let refusals = 0;
    for (let trial = 0; trial < 400; trial++) {
      let gained = 0;
      for (let pile = 0; pile < tried; pile++) gained += random.next() < rate;
      refusals += isHopeless(Infinity, tried, gained, 1000, 1000 * rate);
    }
    expect(refusals / 400).toBeLessThan(0.06);
  }
});
