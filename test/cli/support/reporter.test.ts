import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Reporter } from '../../../src/cli/support/reporter.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function shown(columns: number | undefined, { colour = false, quiet = false } = {}): string[] {
  const written: string[] = [];
  const reporter = new Reporter(
    { quiet },
    { write: (text) => written.push(text), columns: () => columns, colour },
  );
  reporter.phase('Reading', 4e6);
  reporter.advance(1e6);
  vi.advanceTimersByTime(200);
  reporter.warn('odd');
  reporter.summary('Done.');
  vi.advanceTimersByTime(1000);
  return written;
}

test('a terminal gets the rate and the time left, wiped before any other line', () => {
  expect(shown(80)).toEqual([
    '\r\x1b[KReading  [=====               ] 25%  1.00 MB  5.00 MB/s  1 s left',
    '\r\x1b[K',
    'oligoburst: warning: odd\n',
    'Done.\n',
  ]);
  expect(shown(80, { colour: true })[2]).toBe('oligoburst: \x1b[33mwarning:\x1b[0m odd\n');
});

test('progress never wraps', () => {
  expect(shown(22)[0]).toBe('\r\x1b[KReading  25%  1.00 MB');
});

test('a log gets no progress, and --quiet only warnings', () => {
  expect(shown(undefined)).toEqual(['oligoburst: warning: odd\n', 'Done.\n']);
  expect(shown(80, { quiet: true })).toEqual(['oligoburst: warning: odd\n']);
});
