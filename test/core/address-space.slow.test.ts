import { expect, test } from 'vitest';
import { workersThatFit } from '../../src/core/address-space.js';
import { MemoryError } from '../../src/core/errors.js';
import { Kernel } from '../../src/core/kernel.js';
import { runShell } from '../support/cli.js';

const GB = 2 ** 30;
const hasLimits = process.platform === 'linux';
const UNGUARDED = { NODE_OPTIONS: '--disable-wasm-trap-handler' };
const canUnguard = hasLimits && process.allowedNodeEnvironmentFlags.has(UNGUARDED.NODE_OPTIONS);

const ROUND_TRIP = `echo hello | oligoburst encode -q | oligoburst simulate -q --channel nanopore --coverage 15 |
  oligoburst decode -q --threads 64`;
const under = (gigabytes, script, env) => runShell(`ulimit -v ${gigabytes * 2 ** 20}; ${script}`, { env });

test.runIf(hasLimits)('noisy reads decode under a limit of 128 GB', () => {
  const { stdout, stderr } = under(128, ROUND_TRIP);
  expect([String(stdout), stderr]).toEqual(['hello\n', '']);
});

test.runIf(hasLimits)('a limit that is too low is named, with the way round', () => {
  const { status, stderr } = under(4, 'echo hello | oligoburst encode');
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /^oligoburst: out of memory: ulimit -v allows 4 GB.* NODE_OPTIONS=--disable-wasm-trap-handler .* to \d+ GB\n$/,
  );
});

test.runIf(canUnguard)('the way round works', () => {
  const { stdout, stderr } = under(4, ROUND_TRIP, UNGUARDED);
  expect([String(stdout), stderr]).toEqual(['hello\n', '']);
});

test('a kernel that cannot grow says so, and keeps what it holds', () => {
  const kernel = new Kernel('outer');
  const address = kernel.put('kept', Uint8Array.of(7));
  expect(() => kernel.area('huge', 2 * GB)).toThrow(MemoryError);
  // Pages that are never touched cost nothing.
  expect(() => [1, 2, 3, 4, 5].map((name) => kernel.area(`${name}`, 0.9 * GB))).toThrow(/the outer kernel/);
  expect(kernel.bytes[address]).toBe(7);
});

test('workers start only in the space that the calling thread leaves', () => {
  const fit = (gigabytes, isGuarded) => workersThatFit({ limit: gigabytes * GB, isGuarded });
  expect([fit(4, true), fit(64, true), fit(128, true), fit(Infinity, true)]).toEqual([0, 0, 2, Infinity]);
  expect([fit(4, false), fit(11, false)]).toEqual([0, 2]);
});
