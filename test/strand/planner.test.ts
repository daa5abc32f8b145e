import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { plainCapacity, regularCapacity } from '../../src/strand/capacity.js';
import { layoutOf } from '../../src/strand/layout.js';
import { plannedLayouts, planStrand } from '../../src/strand/planner.js';
import { plainCoder } from './plain-strand.js';

const CODES = ['burst', 'dense'].flatMap((code) => [1, 2, 3, 4].map((burst) => [code, burst]));

test('capacities are those of the plain coder', () => {
  expect(plainCapacity(132)).toBe(plainCoder(132).bits);
  for (const [rows, window, columns] of [
    [1, 11, 80],
    [2, 9, 107],
    [4, 6, 42],
  ]) {
    expect(regularCapacity(rows, window, columns)).toBe(plainCoder(rows * columns, rows, window).bits);
  }
});

test.each(CODES)(
  'the %s code, b = %i, gets the largest packet that fits, in the fewest bases',
  (code, burst) => {
    let best;
    for (let length = 1; length <= 420; length++) {
      const layout = layoutOf({ code, length, burst });
      const isBetter = layout !== undefined && layout.packetBytes > (best?.packetBytes ?? 0);
      if (layout) expect(plannedLayouts(length, length).includes(layout)).toBe(isBetter);
      if (isBetter) best = layout;
      if (best) expect(planStrand(code, length, burst)).toBe(best);
    }
  },
);

test.each(CODES)('the %s code, b = %i, names the shortest length that works', (code, burst) => {
  let message = '';
  try {
    planStrand(code, 70, burst, 40);
  } catch (error) {
    message = error.message;
  }
  const shortest = Number(/shortest length that works is (\d+)/.exec(message)[1]);
  expect(planStrand(code, shortest, burst, 40).length).toBe(shortest - 40);
  expect(() => planStrand(code, shortest - 1, burst, 40)).toThrow(/too short/);
});

// Stored DNA depends on these: a decoder works each layout out again from its length.
test('the layouts of format version 1 stay as they are', () => {
  const hash = createHash('sha256');
  for (const [code, burst] of CODES) {
    for (let length = 2000; length >= 1; length--) {
      const { bodyLength, packetBytes, saltBits, window, sketchLength } =
        layoutOf({ code, length, burst }) ?? {};
      hash.update(`${[bodyLength, packetBytes, saltBits, window, sketchLength]};`);
    }
  }
  expect(hash.digest('hex').slice(0, 16)).toBe('10a3cc0264ef018e');
});
