import { expect, test } from 'vitest';
import { RecoveryError } from '../../src/core/errors.js';
import { orderPools } from '../../src/pools/join/order.js';
import type { Part } from '../../src/pools/join/parts.js';

const OURS = 'a'.repeat(16);
const THEIRS = 'b'.repeat(16);

const part = (path: string, number: number, count = 3, fileHash = OURS): Part => ({
  path,
  archive: { bytes: 1, sha256: '0'.repeat(64), pool: { number, count, fileHash } },
});
const [one, two, three] = [part('one', 1), part('two', 2), part('three', 3)];
const stray: Part = { path: 'stray', failure: 'no strand was found' };

test.each<[string, Part[], string[]]>([
  ['gaps', [part('a', 2, 9), part('b', 6, 9)], ['pools 1, 3-5, 7-9 of 9 are missing']],
  ['a pool twice', [one, two, part('copy', 2), three], ['pool 2 is given twice: two and copy']],
  [
    'a pool of another file, even if it comes first',
    [part('odd', 2, 3, THEIRS), one, three],
    [
      `odd is pool 2 of 3 of another file, whose SHA-256 starts ${THEIRS}, not ${OURS}`,
      'pool 2 of 3 is missing',
    ],
  ],
  [
    'a pool of another cut',
    [one, two, three, part('odd', 4, 4)],
    ['odd is pool 4 of 4, from another cut of the file than the one into 3'],
  ],
  [
    'a plain archive',
    [{ path: 'odd', archive: { bytes: 1, sha256: '' } }],
    ['odd is a whole file, not a pool'],
  ],
  [
    'failed decodings, when a pool is lacking',
    [one, { ...two, failure: 'too few reads' }, three, stray],
    [
      'pool 2 of 3 is missing',
      'two (pool 2) was not recovered: too few reads',
      'stray was not recovered: no strand was found',
    ],
  ],
  ['nothing but a failure', [stray], ['stray was not recovered: no strand was found']],
])('names %s', (_, parts, lines) => {
  expect(() => orderPools(parts)).toThrow(
    new RecoveryError(['cannot join the pools:', ...lines].join('\n  ')),
  );
});

test('a failed decoding is a warning when every pool is there', () => {
  const warnings: string[] = [];
  const pools = orderPools([three, stray, one, two], (message) => warnings.push(message));
  expect(pools.map(({ path }) => path)).toEqual(['one', 'two', 'three']);
  expect(warnings).toEqual(['stray was not recovered, and is not needed']);
});
