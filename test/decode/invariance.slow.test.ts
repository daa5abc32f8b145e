import { test } from 'vitest';
import { caseOf, expectInvariance } from './invariance.js';
import { times } from './support.js';

for (const run of times(8, (i) => caseOf(100 + i)))
  test(`the file comes back: ${run.name}`, () => expectInvariance(run));
