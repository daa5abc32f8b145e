import { expect, test } from 'vitest';
import { batchOf, lettersOf } from '../../src/core/sequences.js';
import { looksLikeStrand, runShare } from '../../src/reads/runs.js';
import { Lab } from '../decode/support.js';
import { oligosOf, randomBytes } from '../support/archives.js';

const lab = new Lab();
const oligos = await oligosOf(randomBytes(20_000));
const shareLike = (reads) =>
  reads.filter((read) => looksLikeStrand(batchOf([read]), 0)).length / reads.length;

test('runs are counted as a regular expression counts them, and random DNA has a share of 1', () => {
  const reads = lab.junk(1000, 300);
  const runs = reads.flatMap((read) => lettersOf(read).match(/(.)\1{3,}/g) ?? []).length;
  expect(runShare(batchOf(reads))).toBeCloseTo(runs / 300_000 / (3 / 256), 9);
  expect(runShare(batchOf(reads))).toBeCloseTo(1, 1);
  expect(runShare(batchOf(oligos))).toBe(0);
});

test('the sieve keeps most noisy reads of strands, and few random ones', () => {
  expect(shareLike(oligos.map((oligo) => lab.read(oligo, 0.06)))).toBeGreaterThan(0.75);
  expect(shareLike(lab.junk(1000, 300))).toBeLessThan(0.18);
});
