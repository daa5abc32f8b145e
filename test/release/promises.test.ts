// Programs written against release a3554be keep working, and the same input gives the same oligos.
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import pinned from './a3554be.json' with { type: 'json' };
import { FACTS } from './facts.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

test.each(Object.keys(FACTS))('the %s of a3554be are all still there', async (kind) => {
  const today = new Set(await FACTS[kind](ROOT));
  expect(pinned[kind].length).toBeGreaterThan(0);
  expect(pinned[kind].filter((fact) => !today.has(fact))).toEqual([]);
});
