import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { reportPage } from '../../src/report/page.js';
import type { RunReport } from '../../src/report/run-report.js';
import { randomBytes } from '../support/archives.js';
import { runShell, tempFolder } from '../support/cli.js';

let browser: Browser;

beforeAll(async () => {
  const executablePath = runShell('command -v chromium').stdout.toString().trim();
  expect(executablePath, 'chromium must be on the PATH').not.toBe('');
  browser = await chromium.launch({ executablePath });
});

afterAll(() => browser?.close());

/** Opens a page offline, and checks what must hold of every report at a phone's width and a desktop's. */
async function open(path: string): Promise<Page> {
  const page = await browser.newPage({ offline: true });
  onTestFinished(() => page.close());
  const events: string[] = [];
  page.on('request', (request) => events.push(request.url()));
  page.on('console', (message) => events.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  expect(events).toEqual([pathToFileURL(path).href]);
  expect(await page.locator('script').count()).toBe(0);
  expect(await page.content()).not.toMatch(/NaN|undefined|Infinity|\[object/);
  for (const width of [340, 1200]) {
    await page.setViewportSize({ width, height: 800 });
    const spilling = await page.$$eval('text, td, dd, p', (parts) =>
      parts
        .filter((part) => part.checkVisibility())
        .filter((part) => {
          const [own, card] = [part, part.closest('section, header')!].map((box) =>
            box.getBoundingClientRect(),
          );
          return own.left < card.left || own.right > card.right || card.right > innerWidth;
        })
        .map((part) => part.textContent),
    );
    expect(spilling).toEqual([]);
  }
  return page;
}

/** Decodes what `source` prints, once for each form of the report. */
async function reportOf(source: string, size: number = 8000): Promise<{ page: Page; json: RunReport }> {
  const cwd = tempFolder();
  const script = `${source} > reads; for form in json html; do oligoburst decode reads -o out --report run.$form; done`;
  runShell(script, { cwd, input: randomBytes(size) });
  return {
    page: await open(join(cwd, 'run.html')),
    json: JSON.parse(readFileSync(join(cwd, 'run.json'), 'utf8')),
  };
}

async function pageOf(report: RunReport): Promise<Page> {
  const path = join(tempFolder(), 'run.html');
  writeFileSync(path, reportPage({ tool: { name: 'oligoburst', version: '1.2.3' }, ...report }));
  return open(path);
}

const sectionsOf = (page: Page) => page.$$eval('section', (sections) => sections.map(({ id }) => id));
const numbersIn = async (page: Page, selector: string) =>
  (await page.locator(selector).allTextContents()).map((text) =>
    Number(text.replaceAll(',', '').replace('−', '-')),
  );

test("a nanopore run's page shows the figures of its JSON", async () => {
  const { page, json } = await reportOf(
    'oligoburst encode --preset nanopore | oligoburst simulate --channel nanopore',
  );
  expect(await page.textContent('h1')).toBe('File recovered');
  expect(await sectionsOf(page)).toEqual(
    'reads rounds coverage depth lengths errors bursts segments run'.split(' '),
  );
  const { clean, bursts, mended, clustered, unused, foreign } = json.reads;
  expect(await numbersIn(page, '#reads td:nth-child(2)')).toEqual([
    clean,
    bursts,
    mended,
    clustered,
    unused,
    foreign,
  ]);
  expect(await numbersIn(page, '#segments td:last-child')).toEqual([json.segments[0].margin]);
  expect(await page.locator('#errors polyline').count()).toBe(3);

  const heights = await page.$$eval('#coverage rect', (bars) =>
    bars.map((bar) => bar.getBoundingClientRect().height),
  );
  expect(heights[5] / heights[10]).toBeCloseTo(json.coverage[5] / json.coverage[10], 1);
  const tips = await page.locator('#coverage title').allTextContents();
  expect(tips.reduce((sum, tip) => sum + Number(/: (\d+)/.exec(tip)![1]), 0)).toBe(json.segments[0].written);

  for (const [colorScheme, isLight] of [
    ['light', true],
    ['dark', false],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    const [ground, ink] = await page.$eval('header', (header) => {
      const { backgroundColor, color } = getComputedStyle(header);
      return [backgroundColor, color].map((rgb) => Number(rgb.match(/\d+/g)![1]));
    });
    expect(isLight ? ground - ink : ink - ground).toBeGreaterThan(150);
  }
});

test('a failed run shows what it lacks', async () => {
  const { page, json } = await reportOf('oligoburst encode | oligoburst simulate --dropout 30%');
  expect(await page.textContent('h1')).toBe('File not recovered');
  expect(await page.textContent('header')).toContain(`short by ${-json.segments[0].margin} strands`);
  expect(await page.textContent('#missing')).toContain('0 to 7,999');
});

test.each([
  ['an empty file', 'oligoburst encode', 0, 'File recovered', 'segments'],
  ['clean oligos', 'oligoburst encode', 100, 'File recovered', 'bursts'],
  ['no reads', 'true', 0, 'File not recovered', 'reads'],
  ['foreign reads', 'echo ACGTTGCAACGTACGTAGCTAGCTAGCATCGA', 0, 'File not recovered', 'coverage'],
])('the page for %s leaves out what it has no figures for', async (_name, source, size, verdict, absent) => {
  const { page } = await reportOf(source, size);
  expect(await page.textContent('h1')).toBe(verdict);
  expect(await sectionsOf(page)).not.toContain(absent);
});

test('one lost segment among 1,500 stands out, and names stay text', async () => {
  const segments = Array.from({ length: 1500 }, (_, i) => {
    const margin = i === 777 ? -3 : 2000 - (i % 400);
    const strands = { written: 16384, needed: 13900, found: 13900 + margin, wrong: 0 };
    return { number: i + 1, start: 1000 * i, bytes: 1000, ...strands, margin, recovered: margin >= 0 };
  });
  const name = `<script>alert("x")</script> & <img src='y'>${'_long'.repeat(40)}.fastq`;
  const page = await pageOf({
    verdict: 'partial',
    reason: name,
    reads: { total: 245e6, clean: 240e6, bursts: 0, mended: 0, clustered: 0, foreign: 5e6, unused: 0 },
    coverage: [1e6, 20e6, 3e6],
    segments,
    missing: [{ start: 777_000, end: 778_000 }],
    inputs: [name],
    warnings: [name],
  });
  const lost = page.locator('#segments .chart rect.bad');
  expect(await lost.textContent()).toBe('segment 778: −3 strands');
  expect((await lost.boundingBox())!.height).toBeGreaterThan(1);
  expect((await numbersIn(page, '#segments > table td:first-child'))[0]).toBe(778);
  await page.click('#segments summary');
  expect(await numbersIn(page, '#segments details td:last-child')).toEqual(
    segments.map(({ margin }) => margin),
  );
  for (const part of ['.reason', '#warnings li', '#run dd']) expect(await page.textContent(part)).toBe(name);
});

const SHORT_READS = {
  verdict: 'failed',
  cause: 'too-short',
  reason: 'the reads are too short: none spans bases 131 to 160',
  strand: { code: 'dense', length: 200, burst: 2, primers: 'p1' },
  others: [
    {
      strand: { code: 'burst', length: 100, burst: 2, primers: 'p7' },
      bytes: 1700,
      reads: 52,
      inputs: ['<b>.fq'],
    },
  ],
  reads: { total: 40_000, clean: 0, bursts: 0, mended: 0, clustered: 900, foreign: 100, unused: 39_000 },
  coverage: [],
  depth: Array.from({ length: 200 }, (_, i) => (i < 130 ? 30 : i < 160 ? 0 : 15)),
  readLengths: {
    step: 10,
    counts: Array.from({ length: 200 }, (_, i) => ({ 7: 9990, 15: 30_000, 199: 10 })[i] ?? 0),
  },
  rounds: [
    { reads: 10_000, strands: 150 },
    { reads: 40_000, strands: 200 },
  ],
  segments: [
    {
      number: 1,
      start: 0,
      bytes: 9000,
      written: 480,
      needed: 400,
      found: 200,
      wrong: 0,
      margin: -200,
      recovered: false,
    },
  ],
  missing: [{ start: 0, end: 9000 }],
  inputs: ['run'],
  warnings: [],
};

const pointsOf = async (page: Page, selector: string) =>
  (await page.locator(selector).first().getAttribute('points'))!
    .split(' ')
    .map((point) => point.split(',').map(Number));

test('a failure names its cause, and plots the depth, the lengths and the strands against the reads', async () => {
  const page = await pageOf(SHORT_READS);
  expect(await page.textContent('.cause')).toBe('The reads are too short');
  expect(await page.textContent('#others')).toMatch(
    /Primers p7: 1,700 bytes.* 140 nt, about 52 reads<b>\.fq/,
  );
  expect(await page.textContent('#run')).toContain('oligoburst 1.2.3');
  const depth = await pointsOf(page, '#depth polyline');
  expect([0, 140, 180].map((base) => depth[base][1])).toEqual([0, 100, 50]);
  expect(await pointsOf(page, '#rounds polyline')).toEqual([
    [0, 100],
    [25, 62.5],
    [100, 50],
  ]);
  const tips = await page.locator('#lengths title').allTextContents();
  expect(tips.filter((tip) => !tip.endsWith(' 0 reads'))).toEqual([
    '70 to 79 nt: 9,990 reads',
    '150 to 159 nt: 30,000 reads',
    '250 nt or more: 10 reads',
  ]);
});

test('a run that is still followed is not called a failure, and its page reloads', async () => {
  const page = await pageOf({ ...SHORT_READS, waiting: '200 of 400 strands in 40,000 reads' });
  expect(await page.textContent('header')).toMatch(
    /^Waiting for more reads200 of 400 strands in 40,000 reads\. As of /,
  );
  expect(await page.locator('meta[http-equiv=refresh]').count()).toBe(1);
  expect(await sectionsOf(page)).not.toContain('missing');
});
