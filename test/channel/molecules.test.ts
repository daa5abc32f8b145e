import { expect, test } from 'vitest';
import { sequenceOligos, Sequencer } from '../../src/channel/sequencer.js';
import { OptionError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import { basesOf, batchOf, lettersOf, reverseComplement, sequencesOf } from '../../src/core/sequences.js';
import { fasta, parse } from '../formats/support.js';
import { runCli } from '../support/cli.js';

const random = new Random(5);
const POOL = Array.from({ length: 100 }, () => random.symbols(200, 4));
const OLIGOS = POOL.map(lettersOf);
const EXACT = { channel: 'iid', errorRate: 0, coverage: 10, spread: 0, forwardOnly: true };

const readsOf = (options) =>
  sequencesOf(sequenceOligos(batchOf(POOL), { ...EXACT, ...options })).map(lettersOf);
const turned = (letters) => lettersOf(reverseComplement(basesOf(letters)));

test.each([0.005, 0.05, 1])('breaks at %d cut molecules that often, and lose no base', (breaks) => {
  const reads = readsOf({ breaks });
  expect(reads.join('') === OLIGOS.map((oligo) => oligo.repeat(10)).join('')).toBe(true);
  const bonds = 1000 * 199;
  const deviation = Math.sqrt(bonds * breaks * (1 - breaks));
  expect(Math.abs(reads.length - 1000 - bonds * breaks)).toBeLessThanOrEqual(4 * deviation);
  const whole = reads.filter((read) => read.length === 200).length;
  expect(whole / 1000).toBeCloseTo((1 - breaks) ** 199, 1);
});

test('a broken molecule loses two bursts in all', () => {
  const reads = readsOf({ channel: 'two-bursts', errorRate: undefined, breaks: 0.1 });
  expect(reads.length).toBeGreaterThan(15_000);
  expect(reads.join('')).toHaveLength(1000 * 196);
});

test('each piece gets adapters and a mate of its own', () => {
  const reads = readsOf({ channel: 'illumina', paired: true, readLength: 250, breaks: 0.02 });
  const pieces = [];
  for (let i = 0; i < reads.length; i += 2) {
    const [one, two] = [reads[i], reads[i + 1]];
    expect([one.slice(-33, -20), two.slice(0, -33)]).toEqual(['AGATCGGAAGAGC', turned(one.slice(0, -33))]);
    pieces.push(one.slice(0, -33));
  }
  expect(pieces.join('')).toHaveLength(1000 * 200);
  expect(pieces.length).toBeGreaterThan(4000);
});

test.each([0.1, 1])(
  'a share of %d are chimeras: the start of one oligo and the rest of another',
  (chimeras) => {
    const reads = readsOf({ chimeras });
    expect(reads).toHaveLength(1000);
    const cuts = reads.flatMap((read, i) => {
      if (OLIGOS.includes(read)) return [];
      const cut = [...read].findIndex((base, at) => base !== OLIGOS[Math.floor(i / 10)][at]);
      expect(OLIGOS.some((oligo) => oligo.endsWith(read.slice(cut)))).toBe(true);
      return [cut];
    });
    expect(Math.abs(cuts.length / 1000 - chimeras)).toBeLessThan(0.03);
    expect(Math.abs(cuts.reduce((sum, cut) => sum + cut) / cuts.length - 100)).toBeLessThan(20);
  },
);

test.each(['illumina', 'iid'])('single %s reads are the first bases of either strand', (channel) => {
  const reads = readsOf({ channel, readLength: 75, forwardOnly: false });
  const starts = (oligos) =>
    reads.filter((read, i) => read === oligos[Math.floor(i / 10)].slice(0, 75)).length;
  expect(starts(OLIGOS) + starts(OLIGOS.map(turned))).toBe(1000);
  expect(Math.abs(starts(OLIGOS) - 500)).toBeLessThan(65);
});

test('a single Illumina read runs on into the adapter', () => {
  expect(readsOf({ channel: 'illumina', readLength: 210 })[0]).toBe(`${OLIGOS[0]}AGATCGGAAG`);
  expect(readsOf({ channel: 'illumina', readLength: 210, adapters: false })[0]).toBe(OLIGOS[0]);
});

test.each(['two-bursts', 'nanopore', 'illumina'])(
  'all together, %s reads do not depend on the batches',
  (channel) => {
    const options = { channel, coverage: 2, breaks: 0.01, chimeras: 0.5, readLength: 80 };
    const sequencer = new Sequencer(options);
    const piecemeal = POOL.flatMap((oligo) => [...sequencer.sequence(batchOf([oligo]), 50)]).flatMap(
      sequencesOf,
    );
    expect(piecemeal.map(lettersOf)).toEqual(
      sequencesOf(sequenceOligos(batchOf(POOL), options)).map(lettersOf),
    );
    expect(Math.max(...piecemeal.map(({ length }) => length))).toBe(80);
  },
);

test.each([{ breaks: 2 }, { breaks: NaN }, { chimeras: -1 }])('%j is refused', (options) => {
  expect(() => new Sequencer(options)).toThrow(OptionError);
});

test('the flags give what the options do', async () => {
  const flags =
    '--channel iid --error-rate 0 --forward-only --no-shuffle --breaks 1% --chimeras 0.2 --read-length 90';
  const { stdout } = runCli(['simulate', ...flags.split(' ')], { input: fasta(OLIGOS) });
  expect((await parse(stdout)).sequences).toEqual(readsOf({ breaks: 0.01, chimeras: 0.2, readLength: 90 }));
});
