import { readFileSync } from 'node:fs';
import { test } from 'vitest';
import { examplesIn, runExamples } from './support/examples.js';

test.each(['docs/lab.md', 'docs/commands.md', 'docs/library.md', 'docs/packing.md'])(
  'the examples of %s run',
  (page) => runExamples(examplesIn(readFileSync(new URL(`../${page}`, import.meta.url), 'utf8'))),
);
