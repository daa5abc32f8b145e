import { test } from 'vitest';
import { caseOf, expectInvariance } from './invariance.js';
import { times } from './support.js';

for (const run of times(3, caseOf))
  test(`the file comes back: ${run.name}`, () => expectInvariance(run, 0.05));
