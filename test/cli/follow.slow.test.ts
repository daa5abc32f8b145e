import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createDecoder, decode } from '../../src/index.js';
import { fastqOf } from '../reads/primers/support.js';
import { oligosOf, randomBytes, readsOf, shuffled } from '../support/archives.js';
import { CLI, runCli, tempFolder } from '../support/cli.js';

const FILE = randomBytes(3000);
/** Too few reads, and then ample. */
let thin: string, rest: string;

beforeAll(async () => {
  const oligos = await oligosOf(FILE, { code: 'dense', length: 150, primers: 'p1' });
  const reads = shuffled(await readsOf(oligos, { channel: 'illumina', coverage: 8 }));
  [thin, rest] = [reads.slice(0, oligos.length >> 1), reads.slice(oligos.length >> 1)].map(fastqOf);
});

function start(...args: string[]) {
  const cwd = tempFolder();
  mkdirSync(join(cwd, 'run/fastq_pass'), { recursive: true });
  const child = spawn(process.execPath, [CLI, 'decode', '--follow', '-o', 'out', ...args], { cwd });
  onTestFinished(() => void child.kill());
  child.stdin.on('error', () => {});
  const run = {
    cwd,
    stdin: child.stdin,
    log: '',
    status: once(child, 'close').then(([status]) => status),
    says: (pattern) => vi.waitUntil(() => pattern.test(run.log), { timeout: 30_000 }),
    append: (name, content) => appendFileSync(join(cwd, 'run', name), content),
    read: (name) => readFileSync(join(cwd, name)),
  };
  child.stderr.on('data', (text) => (run.log += text));
  return run;
}

test('a folder is followed past a writer that was cut off, with a log and a page, until the file is verified', async () => {
  const run = start('run', '--report', 'run.html');
  await run.says(/Waiting for reads/);
  run.append('fastq_pass/0.fastq.gz', gzipSync(thin).subarray(0, -200));
  await run.says(/\d+ of \d+ strands in \d+ reads/);
  await vi.waitUntil(() => run.read('run.html').includes('id="rounds"'), { timeout: 30_000 });
  expect(String(run.read('run.html'))).toContain('Waiting for more reads');

  run.append('fastq_pass/1.fastq', rest.slice(0, -100));
  expect(await run.status, run.log).toBe(0);
  expect(run.read('out').equals(FILE)).toBe(true);
  expect(String(run.read('run.html'))).toMatch(/File recovered.*1\.fastq/s);
  expect(run.log).not.toContain('warning');
  expect(readdirSync(run.cwd)).toEqual(['out', 'run', 'run.html']);
});

test('a pipe is left, still open, once the file is verified', async () => {
  const run = start();
  run.stdin.write(thin + rest);
  expect(await run.status, run.log).toBe(0);
  expect(run.read('out').equals(FILE)).toBe(true);
});

test.each([
  ['the pipe ends', [], (run) => run.stdin.end(thin)],
  ['the pipe is idle', ['--idle', '0.005'], (run) => run.stdin.write(thin)],
  [
    'the summary appears',
    ['run'],
    (run) => ['fastq_pass/0.fastq', 'final_summary_1.txt'].map((name, i) => run.append(name, i ? '' : thin)),
  ],
])('it gives up with 1 when %s', async (_, args, play) => {
  const run = start(...args, '--report', 'run.json');
  play(run);
  expect(await run.status, run.log).toBe(1);
  const report = JSON.parse(String(run.read('run.json')));
  expect([report.verdict, report.waiting, report.reads.total]).toEqual([
    'failed',
    undefined,
    thin.split('@x').length - 1,
  ]);
  expect(existsSync(join(run.cwd, 'out'))).toBe(false);
});

test('a wrong call is refused, not waited on', () => {
  expect(runCli(['decode', '--idle', '5'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--follow'),
  });
  expect(runCli(['decode', '--follow', 'no-such-run'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no-such-run'),
  });
});

test('the library ends its output while its input is open, and takes what still comes', async () => {
  const [source, decoder, chunks] = [new PassThrough(), createDecoder({ follow: true }), []];
  source.pipe(decoder).on('data', (chunk) => chunks.push(chunk));
  source.write(thin + rest);
  await once(decoder, 'end');
  expect(Buffer.concat(chunks).equals(FILE)).toBe(true);
  source.end(rest);
  await once(decoder, 'finish');
  expect((await decode(thin + rest.repeat(10), { follow: true })).equals(FILE)).toBe(true);
});

test('reads that wait for a mate in vain reach the decoder', async () => {
  const decoder = createDecoder({ follow: true });
  decoder.write(rest.replaceAll('@x', '@x/1'));
  expect((await buffer(decoder)).equals(FILE)).toBe(true);
});

async function barcodes() {
  const [cwd, lesser] = [tempFolder(), randomBytes(500, 2)];
  for (const [barcode, data] of Object.entries({ barcode01: lesser, barcode02: FILE })) {
    const reads = await readsOf(await oligosOf(data, { primers: 'p1' }), {
      channel: 'illumina',
      coverage: 60,
    });
    mkdirSync(join(cwd, 'fastq_pass', barcode), { recursive: true });
    appendFileSync(join(cwd, 'fastq_pass', barcode, 'run_0.fastq'), fastqOf(reads));
  }
  return { cwd, lesser };
}

test('of barcodes that are already there, the largest gives the file', async () => {
  const { status, stdout } = runCli(['decode', '--follow', 'fastq_pass'], await barcodes());
  expect([status, stdout.equals(FILE)]).toEqual([0, true]);
});

test('with --into, they all give theirs, with no wait for the end of the run', async () => {
  const { cwd, lesser } = await barcodes();
  expect(runCli(['decode', '--follow', 'fastq_pass', '--into', 'all'], { cwd }).status).toBe(0);
  const files = readdirSync(join(cwd, 'all')).map((name) => readFileSync(join(cwd, 'all', name)));
  expect(files.sort((a, b) => a.length - b.length)).toEqual([lesser, FILE]);
});

test('it says so while no archive is dominant', async () => {
  const run = start();
  const orders = await Promise.all(
    ['p1', 'p2'].map((primers, i) => oligosOf(randomBytes(1000, i), { primers })),
  );
  run.stdin.write(fastqOf(orders.flat()));
  await run.says(/Several archives .* give --primers or --into/);
  run.stdin.end();
  expect(await run.status).toBe(1);
});
