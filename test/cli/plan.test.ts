import { expect, test } from 'vitest';
import { redundancyTable } from '../../src/codes/index.js';
import { basesOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { type CodePlan, planArchive } from '../../src/plan/plan.js';
import { oligosOf, randomBytes } from '../support/archives.js';
import { runCli } from '../support/cli.js';

const plan = (args: string) => runCli(['plan', ...args.split(' ')]);

test.each([
  [{}, 0],
  [{}, 1],
  [{ parity: 0 }, 19_456],
  [{ length: 151, burst: 1, parity: 0.4 }, 250_000],
  [{ length: 230, primers: 'p5' }, 5000],
  [{ length: 1000, burst: 4 }, 5000],
  [{ gc: [49, 51], avoid: ['GATC'] }, 3000],
] as const)('%j for %i bytes is what encode writes, in both codes', async (options, size) => {
  for (const [code, part] of Object.entries(planArchive(options, size).codes) as [string, CodePlan][]) {
    const oligos = await oligosOf(randomBytes(size), { ...options, code });
    expect(part.archive).toMatchObject({
      oligos: oligos.length,
      nucleotides: oligos.length * oligos[0].length,
    });
    const bases = Object.values(part.bases);
    expect(bases.reduce((sum, count) => sum + count)).toBe(oligos[0].length);
    expect(Math.min(...bases)).toBeGreaterThanOrEqual(0);
  }
});

test('the primers shown are those to order', async () => {
  const { forward, reverse } = planArchive({ primers: 'p9' }).primers!;
  const [oligo] = await oligosOf(randomBytes(1), { primers: 'p9' });
  expect(lettersOf(oligo)).toMatch(
    new RegExp(`^${forward}.+${lettersOf(reverseComplement(basesOf(reverse)))}$`),
  );
  expect(plan('--primers p9').stdout.toString()).toContain(`reverse  5'-${reverse}-3'`);
});

test('the table and the JSON agree', () => {
  const { codes, paper } = JSON.parse(plan('--size 1MB --json').stdout.toString());
  expect(paper).toEqual({ n: 300, ...redundancyTable({ q: 4, b: 2, n: 300 }) });
  const text = plan('--size 1MB --verbose').stdout.toString().replace(/ +/g, ' ').replaceAll(',', '');
  expect(text).toContain(`oligos ${codes.burst.archive.oligos} ${codes.dense.archive.oligos}\n`);
  expect(text).toContain(`markers ${codes.burst.bases.markers}.0 -\n`);
  expect(text).toContain(`ψ as a coset ${paper.psi.toFixed(1)}\n`);
});

test('it opens with the order, and keeps the paper for --verbose', () => {
  const { codes, primers } = planArchive({ code: 'dense', length: 200, parity: 0.3, primers: 'p2' }, 50_000);
  const { archive, coverage } = codes.dense as CodePlan;
  const [oligos, bases, reads, pairs] = [1, 192, coverage.nanopore, coverage.illumina].map((factor) =>
    (factor * archive!.oligos).toLocaleString('en'),
  );
  const text = plan('--preset nanopore --primers p2 --size 50kB').stdout.toString();
  expect(text.split('\n').slice(0, 6)).toEqual([
    `50.0 kB takes ${oligos} oligos of 192 nt, ${bases} bases in all, with primers p2:`,
    `  forward  5'-${primers!.forward}-3'`,
    `  reverse  5'-${primers!.reverse}-3'`,
    'Reads to ask for, by simulation:',
    expect.stringMatching(`nanopore  ${reads} reads.*MinKNOW`),
    expect.stringMatching(`Illumina  ${pairs} pairs, ${coverage.illumina} for each oligo$`),
  ]);
  expect(text).not.toMatch(/paper|coset/);
  expect(plan('--length 350').stdout.toString()).toMatch(/cannot be amplified.*do not span/s);
  expect(plan('--preset twist').stdout.toString()).not.toContain('do not span');
});

test('a code that does not fit is named with its shortest length, and is an error only if chosen', () => {
  const other = plan('--length 80 --code dense');
  expect(other.status).toBe(0);
  const shortest = Number(/burst code.* works is (\d+)/.exec(other.stdout.toString())![1]);
  expect(plan(`--length ${shortest}`).status).toBe(0);
  expect(plan(`--length ${shortest - 1}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${shortest}`),
  });
});

test("a size past one archive's limit is told", () => {
  const { overflow, archive } = planArchive({}, 1e13).codes.burst as CodePlan;
  expect(archive).toBeUndefined();
  expect((planArchive({}, overflow!.limit).codes.burst as CodePlan).archive).toBeDefined();
  expect(plan(`--size ${overflow!.limit + 1}`).stdout.toString()).toContain('split it with encode --pool');
});

test.each([1, 2, 3, 4])('the shortest and longest dense strands have a plan for bursts of %i', (burst) => {
  for (const length of [60, 2000])
    expect(planArchive({ code: 'dense', burst, length }).paper.psi).toBeGreaterThan(0);
});
