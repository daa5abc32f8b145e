import { expect, test } from 'vitest';
import {
  choiceOption,
  integerOption,
  numberOption,
  shareOption,
  sizeOption,
} from '../../../src/cli/support/options.js';
import { formatBytes, formatCount, formatDuration } from '../../../src/cli/support/units.js';
import { OptionError } from '../../../src/core/errors.js';

test.each([
  ['integer', integerOption('--x', 1, 9), { '3': 3 }, ['0', '10', '2.5', '0x2', '3nt']],
  ['number', numberOption('--x'), { '3.9': 3.9, '1e3': 1000, '0': 0 }, ['-1', '3,9', '1e999']],
  ['share', shareOption('--x'), { '0.15': 0.15, '15%': 0.15, '.5': 0.5 }, ['15', '%', '101%']],
  [
    'size',
    sizeOption('--x'),
    { '0': 0, '10MB': 1e7, '1.5 k': 1500, '1GiB': 2 ** 30, '7B': 7 },
    ['MB', '1.5', '-1k', '3x'],
  ],
  ['choice', choiceOption('--x', ['idt', 'twist']), { IDT: 'idt' }, ['id']],
])('%s options', (_kind, parse, good, bad) => {
  for (const [text, value] of Object.entries(good)) expect(parse(text)).toBe(value);
  for (const text of [...bad, '', 'NaN', 'Infinity']) {
    expect(() => parse(text)).toThrow(OptionError);
    expect(() => parse(text)).toThrow(new RegExp(`^--x must be .*, not "${text}"$`));
  }
});

test('units', () => {
  expect([0, 999, 1_234_567].map(formatCount)).toEqual(['0', '999', '1,234,567']);
  expect([0, 999, 1500, 999_999, 2e7].map(formatBytes)).toEqual([
    '0 B',
    '999 B',
    '1.50 kB',
    '1.00 MB',
    '20.0 MB',
  ]);
  expect([0.2, 59.5, 185, 7790].map(formatDuration)).toEqual([
    '1 s',
    '1 min 00 s',
    '3 min 05 s',
    '2 h 10 min',
  ]);
});
