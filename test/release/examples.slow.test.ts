import { test } from 'vitest';
import { runExamples } from '../support/examples.js';
import pinned from './a3554be.json' with { type: 'json' };

test.each(Object.keys(pinned.examples))('the examples in %s of a3554be still run', (page) =>
  runExamples(pinned.examples[page]),
);
