import { expect, test } from 'vitest';
import { suggestCoverage } from '../../src/plan/coverage.js';

test('more parity never asks for more reads', () => {
  const suggested = [0, 0.01, 0.1, 0.2, 0.4, 0.9].map(
    (parity) => suggestCoverage('burst', 300, parity).nanopore,
  );
  expect(suggested).toEqual(suggested.toSorted((a, b) => b - a));
  expect(suggested.at(-1)).toBeGreaterThanOrEqual(1);
});
