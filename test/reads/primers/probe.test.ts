import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { reverseComplement } from '../../../src/core/sequences.js';
import { createHits, HEAD, Probe, TAIL } from '../../../src/reads/primers/probe.js';
import { join, noisy, times } from './support.js';

/** For each prefix of the text, the least edits for the pattern to end there, its start free to hang off. */
function plainDistances(pattern: Uint8Array, text: Uint8Array): number[] {
  let column = times(pattern.length + 1, () => 0);
  const distances = [0];
  for (const base of text) {
    const next = [0];
    pattern.forEach((wanted, i) =>
      next.push(Math.min(column[i] + Number(wanted !== base), column[i + 1] + 1, next[i] + 1)),
    );
    distances.push(next[pattern.length]);
    column = next;
  }
  return distances;
}

test.each([10, 20, 31, 32, 45])('a flank of %i bases is matched as by plain dynamic programming', (size) => {
  const random = new Random(size);
  let checked = 0;
  for (let trial = 0; trial < 200; trial++) {
    const probe = new Probe(random.symbols(size, 4));
    const bases = join(random.symbols(50, 4), noisy(probe.flank, 0.1, random), random.symbols(30, 5));
    const distances = plainDistances(probe.pattern, bases);
    const [heads, tails] = [createHits(), createHits()];
    probe.scan({ bases, start: 0, end: bases.length }, HEAD, heads);
    probe.scan({ bases: reverseComplement(bases), start: 0, end: bases.length }, TAIL, tails);

    for (const hit of heads.items) expect(hit.errors).toBe(distances[hit.edge]);
    expect(tails.items.map((hit) => bases.length - hit.edge)).toEqual(heads.items.map((hit) => hit.edge));
    const least = Math.min(...distances.slice(50));
    if (least > size / 8) continue;
    expect(Math.min(...heads.items.filter((hit) => hit.edge >= 50).map((hit) => hit.errors))).toBe(least);
    checked++;
  }
  expect(checked).toBeGreaterThan(100);
});
