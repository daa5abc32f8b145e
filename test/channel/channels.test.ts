import { distance } from 'fastest-levenshtein';
import { describe, expect, test } from 'vitest';
import { sequenceOligos, Sequencer } from '../../src/channel/sequencer.js';
import { type ChannelOptions, settingsOf } from '../../src/channel/settings.js';
import { Random } from '../../src/core/random.js';
import {
  basesOf,
  batchOf,
  countOf,
  lettersOf,
  qualitiesAt,
  reverseComplement,
  sequencesOf,
} from '../../src/core/sequences.js';

/** No run, so that each deletion burst can be placed. */
const OLIGO = 'ACGT'.repeat(50);
const RANDOM = lettersOf(new Random(5).symbols(200, 4));
const EXACT = { spread: 0, forwardOnly: true, adapters: false };
const NO_ERRORS = { substitutions: 0, insertions: 0, deletions: 0 };

const readsOf = (oligo: string, options: ChannelOptions): string[] =>
  sequencesOf(sequenceOligos(batchOf([basesOf(oligo)]), options)).map(lettersOf);
const other = (letters: string): string => lettersOf(reverseComplement(basesOf(letters)));
const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const share = <Item>(items: Item[], holds: (item: Item) => boolean): number =>
  items.filter(holds).length / items.length;

function expectNear(value: number, target: number, tolerance: number): void {
  expect(Math.abs(value / target - 1), `${value} against ${target}`).toBeLessThan(tolerance);
}

describe('two bursts', () => {
  test.each([1, 2, 3])('of %i fall on every pair of places, evenly', (burst) => {
    // The channel only moves symbols, so each place can have its own.
    const places = Uint8Array.from({ length: 10 }, (_, i) => i);
    const expected = new Set<string>();
    for (let i = 0; i < 10; i++) {
      for (let j = i + burst; j + burst <= 10; j++) {
        expected.add(
          places.filter((at) => (at < i || at >= i + burst) && (at < j || at >= j + burst)).join(),
        );
      }
    }
    const counts = new Map<string, number>();
    const options = { burst, coverage: 500 * expected.size, forwardOnly: true };
    for (const read of sequencesOf(sequenceOligos(batchOf([places]), options))) {
      counts.set(read.join(), (counts.get(read.join()) ?? 0) + 1);
    }
    expect(new Set(counts.keys())).toEqual(expected);
    for (const count of counts.values()) expectNear(count, 500, 0.2);
  });

  test('need room', () => {
    expect(readsOf('ACGT', {})).toEqual(['']);
    expect(() => readsOf('ACG', {})).toThrow('an oligo of 3 bases cannot lose two bursts of 2');
  });
});

describe('coverage', () => {
  const copies = (options: ChannelOptions): number[] => {
    const sequencer = new Sequencer(options);
    const oligo = batchOf([basesOf('ACGTACGT')]);
    return Array.from({ length: 5000 }, () =>
      [...sequencer.sequence(oligo)].reduce((n, b) => n + countOf(b), 0),
    );
  };

  test('is exact when whole, for two-bursts and iid', () => {
    expect(new Set(copies({}))).toEqual(new Set([1]));
    expect(new Set(copies({ channel: 'iid', coverage: 3 }))).toEqual(new Set([3]));
  });

  test('takes fractions and dropout', () => {
    expectNear(mean(copies({ coverage: 1.25 })), 1.25, 0.02);
    expectNear(
      share(copies({ coverage: 2, dropout: 0.2 }), (count) => count === 0),
      0.2,
      0.1,
    );
  });

  test('is as uneven as in the real runs', () => {
    const nanopore = copies({ channel: 'nanopore', coverage: 27 });
    expectNear(mean(nanopore), 27, 0.03);
    expectNear(nanopore.sort((a, b) => a - b)[2500], 22, 0.1);
    expectNear(
      share(copies({ channel: 'illumina', coverage: 3.98 }), (count) => count === 0),
      0.06,
      0.25,
    );
  });

  test('is half of each strand', () => {
    const reads = readsOf(RANDOM, { channel: 'iid', errorRate: 0, coverage: 2000 });
    expect(new Set(reads)).toEqual(new Set([RANDOM, other(RANDOM)]));
    expectNear(
      share(reads, (read) => read === RANDOM),
      0.5,
      0.08,
    );
  });
});

describe('error rates', () => {
  const runLimited = RANDOM.replace(/(.)\1{3,}/g, '$1$1$1');
  test.each([
    ['nanopore', 0.0216, 0.0166, 0.0195, 3000],
    ['illumina', 0.00129, 0.00005, 0.00103, 50_000],
  ] as const)('of %s are the measured ones', (channel, substitutions, insertions, deletions, coverage) => {
    const oligo = basesOf(runLimited);
    const only = (rate: string): Uint8Array[] =>
      sequencesOf(
        sequenceOligos(batchOf([oligo]), { channel, coverage, ...EXACT, ...NO_ERRORS, [rate]: undefined }),
      );
    const wrong = only('substitutions').map((read) =>
      read.reduce((n, base, i) => n + Number(base !== oligo[i]), 0),
    );
    expectNear(mean(wrong) / oligo.length, substitutions, 0.05);
    expectNear(mean(only('insertions').map((read) => read.length / oligo.length - 1)), insertions, 0.15);
    expectNear(mean(only('deletions').map((read) => 1 - read.length / oligo.length)), deletions, 0.1);
  });

  test.each([
    ['nanopore', 110, 0.019],
    ['illumina', 200, 0.763],
  ] as const)('leave as many %s reads clean as in the real run', (channel, length, clean) => {
    const oligo = runLimited.padEnd(length, 'ACG').slice(0, length);
    const reads = readsOf(oligo, { channel, coverage: 10_000, ...EXACT });
    expectNear(
      share(reads, (read) => read === oligo),
      clean,
      channel === 'nanopore' ? 0.3 : 0.03,
    );
  });

  test('of iid split a total 53 : 45 : 2, or are just those given', () => {
    const { profile } = settingsOf({ channel: 'iid', errorRate: 0.1 });
    expect(profile).toMatchObject({
      substitutions: expect.closeTo(0.053, 9),
      deletions: expect.closeTo(0.045, 9),
      insertions: expect.closeTo(0.002, 9),
    });
    expect(settingsOf({ channel: 'iid', deletions: 0.3 }).profile).toMatchObject({
      ...NO_ERRORS,
      deletions: 0.3,
    });
    const reads = readsOf(RANDOM, { channel: 'iid', errorRate: 0.1, coverage: 1000, ...EXACT });
    expectNear(mean(reads.map((read) => distance(read, RANDOM))), 20, 0.05);
    expectNear(mean(reads.map((read) => 200 - read.length)), 8.6, 0.05);
  });

  test('may be 1', () => {
    expect(readsOf(RANDOM, { channel: 'iid', deletions: 1, coverage: 2 })).toEqual(['', '']);
    expect(readsOf('AAAA', { channel: 'iid', substitutions: 1, ...EXACT }).join('')).toMatch(/^[CGT]{40}$/);
  });
});

describe('nanopore', () => {
  const options = { channel: 'nanopore', ...EXACT, ...NO_ERRORS } as const;

  test('deletes in bursts', () => {
    const reads = readsOf(OLIGO, { ...options, deletions: 0.0004, coverage: 40_000 });
    const lost = reads.map((read) => 200 - read.length).filter((count) => count > 0);
    expectNear(
      share(lost, (count) => count === 1),
      0.747,
      0.06,
    );
    expectNear(
      share(lost, (count) => count === 2),
      0.203,
      0.2,
    );
  });

  test('shortens long runs most', () => {
    const loss = (run: number): number => {
      const reads = readsOf('A'.repeat(run), { ...options, deletions: undefined, coverage: 20_000 });
      return share(reads, (read) => read.length < run);
    };
    const [one, three, six] = [1, 3, 6].map(loss);
    expectNear(three / one, 7.5 / 1.4, 0.2);
    expect(six).toBeGreaterThan(5 * three);
  });

  test('prefers transitions, and gives wrong bases low scores', () => {
    const batch = sequenceOligos(batchOf([new Uint8Array(200)]), {
      ...options,
      substitutions: 0.02,
      coverage: 1000,
    });
    const places = [...batch.bases.keys()];
    const wrong = places.filter((at) => batch.bases[at] !== 0);
    expectNear(
      share(wrong, (at) => batch.bases[at] === 2),
      0.69,
      0.05,
    );
    expect(mean(wrong.map((at) => batch.qualities![at]))).toBeLessThan(10);
    expect(mean(places.map((at) => batch.qualities![at]))).toBeGreaterThan(19);
    expect(qualitiesAt(batch, 0)).toHaveLength(200);
  });

  test('has ragged adapters around either strand', () => {
    const reads = readsOf(RANDOM, { channel: 'nanopore', errorRate: 0, coverage: 100, spread: 0 });
    for (const read of reads) {
      expect(read).toMatch(new RegExp(`TCGTTCAGTTACGTATTGCT(${RANDOM}|${other(RANDOM)})GCAATA`));
    }
    expect(new Set(reads.map((read) => read.length)).size).toBeGreaterThan(10);
  });
});

describe('Illumina pairs', () => {
  const options = { channel: 'illumina', paired: true, coverage: 1, spread: 0, forwardOnly: true } as const;

  test('read the two ends', () => {
    expect(readsOf(RANDOM, { ...options, errorRate: 0 })).toEqual([
      RANDOM.slice(0, 150),
      other(RANDOM.slice(50)),
    ]);
  });

  test('run into the adapter of a short oligo, unless trimmed', () => {
    const short = RANDOM.slice(0, 140);
    expect(readsOf(short, { ...options, errorRate: 0 })).toEqual([
      `${short}AGATCGGAAG`,
      `${other(short)}AGATCGGAAG`,
    ]);
    expect(readsOf(short, { ...options, errorRate: 0, adapters: false })).toEqual([short, other(short)]);
  });

  test("share their molecule's deletions", () => {
    const [first, second] = readsOf(RANDOM, {
      ...options,
      ...NO_ERRORS,
      deletions: 0.2,
      readLength: 200,
      adapters: false,
    });
    expect(first.length).toBeLessThan(200);
    expect(second).toBe(other(first));
  });
});

test.each([
  [{ channel: 'pacbio' }, '--channel must be one of'],
  [{ coverage: NaN }, '--coverage must be a number from 0'],
  [{ burst: 1.5 }, '--burst must be a whole number'],
  [{ deletions: 0.1 }, '--deletions is for --channel nanopore or illumina or iid, not two-bursts'],
  [{ channel: 'nanopore', paired: true }, '--paired is for --channel illumina'],
  [{ channel: 'illumina', readLength: 0 }, '--read-length must be a whole number'],
  [{ channel: 'iid', deletions: 0.6, insertions: 0.6 }, 'add up to 1.200'],
])('%j is refused', (options, message) => {
  expect(() => settingsOf(options as ChannelOptions)).toThrow(message);
});
