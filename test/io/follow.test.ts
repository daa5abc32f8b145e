import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/core/random.js';
import { lettersOf } from '../../src/core/sequences.js';
import { parseChunks } from '../../src/formats/read.js';
import { followRun } from '../../src/io/follow/follow-run.js';
import { bam, fasta, oligoFile } from '../formats/support.js';
import { lettersIn, matesOf, times } from '../reads/primers/support.js';
import { tempFolder } from '../support/cli.js';

const random = new Random(5);
const someReads = (count) => times(count, () => lettersOf(random.symbols(100 + random.below(50), 4)));
const fastq = (reads, suffix = '') =>
  reads.map((read, i) => `@r${i}${suffix}\n${read}\n+\n${'I'.repeat(read.length)}\n`).join('');
const FORMS = {
  FASTQ: (reads) => Buffer.from(fastq(reads)),
  FASTA: (reads) => Buffer.from(fasta(reads)),
  gzip: (reads) => gzipSync(fastq(reads)),
  BAM: (reads) => bam(reads, 5000),
};

/** Follows in the background, while a test plays the sequencer. */
function follow(folder, paths = ['.'], options = {}) {
  const ending = new AbortController();
  const run = {
    reads: [],
    warnings: [],
    notes: [],
    isOver: false,
    done: undefined,
    has: (count) => vi.waitUntil(() => run.reads.length >= count, { interval: 5, timeout: 20_000 }),
    append(name, content) {
      fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
      fs.appendFileSync(join(folder, name), content);
    },
    finish(name = 'final_summary_FAX1_ab12.txt') {
      run.append(name, 'instrument=MN1\n');
      return run.done;
    },
  };
  const batches = followRun(
    paths.map((path) => join(folder, path)),
    {
      interval: 5,
      signal: ending.signal,
      onWarning: (text) => run.warnings.push(text),
      onNote: (text) => run.notes.push(text),
      ...options,
    },
  );
  run.done = (async () => {
    for await (const batch of batches) run.reads.push(...lettersIn(batch));
    run.isOver = true;
  })();
  onTestFinished(() => (ending.abort(), run.done.catch(() => {})));
  return run;
}

describe.each(Object.entries(FORMS))('%s', (_, bytesOf) => {
  test('a file that is written in pieces, cut anywhere, gives each read once and whole', async () => {
    const reads = someReads(900);
    const bytes = bytesOf(reads);
    const run = follow(tempFolder());
    const cuts = [0, 1, 11, 60, ...times(6, (i) => Math.floor(((i + 0.5) * bytes.length) / 6)), bytes.length];
    for (let i = 1; i < cuts.length; i++) {
      if (i === cuts.length - 1) await run.has(300);
      run.append('fastq_pass/barcode01/a', bytes.subarray(cuts[i - 1], cuts[i]));
      await sleep(20);
    }
    await run.finish();
    expect([run.reads, run.warnings]).toEqual([reads, []]);
  });

  test('a stream gives the reads that have come before it is asked for more', async () => {
    const [reads, given] = [someReads(30), []];
    const bytes = bytesOf(reads);
    let before;
    function* chunks() {
      for (let at = 0; at < bytes.length; at += 97) yield bytes.subarray(at, at + 97);
      before = given.length;
    }
    for await (const batch of parseChunks(chunks(), { follow: true, strict: true }))
      given.push(...lettersIn(batch));
    // Only the next title ends a FASTA record.
    expect([before, given]).toEqual([bytesOf === FORMS.FASTA ? 29 : 30, reads]);
  });
});

test('an oligo file in a stream is given before the stream ends', async () => {
  const oligos = someReads(5);
  async function* chunks() {
    yield oligoFile(oligos);
    await new Promise(() => {});
  }
  expect(lettersIn((await parseChunks(chunks(), { follow: true }).next()).value)).toEqual(oligos);
});

test('a writer that is cut off holds up no other file, and is told of at the end', async () => {
  const [cut, later] = [someReads(400), someReads(50)];
  const run = follow(tempFolder());
  const bytes = FORMS.gzip(cut);
  run.append('fastq_pass/0.fastq.gz', bytes.subarray(0, bytes.length / 2));
  await run.has(150);
  const count = run.reads.length;
  run.append('fastq_pass/new/1.fastq', fastq(later));
  await run.has(count + 50);
  expect([run.reads, run.warnings]).toEqual([[...cut.slice(0, count), ...later], []]);
  await run.finish();
  expect(run.warnings[0]).toMatch(/0\.fastq\.gz, line \d+: the gzip data is cut short/);
  expect(run.reads.length).toBeLessThanOrEqual(count + 51);
});

test('no read comes twice from a file that is renamed, replaced, compressed, linked or copied to BAM', async () => {
  const folder = tempFolder();
  const at = (name) => join(folder, name);
  const reads = someReads(40);
  const run = follow(folder);
  run.append('fastq_pass/part.tmp', fastq(reads.slice(0, 10)));
  await run.has(10);
  fs.renameSync(at('fastq_pass/part.tmp'), at('fastq_pass/a.fastq'));
  await sleep(30);
  run.append('fastq_pass/.copy', fastq(reads.slice(0, 20)));
  fs.renameSync(at('fastq_pass/.copy'), at('fastq_pass/a.fastq'));
  await run.has(20);
  fs.symlinkSync('a.fastq', at('fastq_pass/latest'));
  run.append('fastq_pass/a.fastq.gz', FORMS.gzip(reads.slice(0, 30)));
  await run.has(30);
  run.append('bam_pass/b.bam', FORMS.BAM(reads.slice(5)));
  await run.finish();
  expect(run.reads).toEqual(reads);
});

test('files that merely start with the same read all count', async () => {
  const [first, ...rest] = someReads(9);
  const run = follow(tempFolder());
  run.append('r.1.fastq', fastq([first, ...rest.slice(0, 4)]));
  run.append('r.2.fastq', fastq([first, ...rest.slice(4)]));
  await run.finish();
  expect(run.reads.sort()).toEqual([first, first, ...rest].sort());
});

test('an order sheet never stands in for a run that has not begun, and idleness ends the wait', async () => {
  const run = follow(tempFolder(), ['.'], { idle: 100 });
  run.append(
    'order.csv',
    `name,sequence\n${someReads(5)
      .map((read, i) => `o${i},${read}\n`)
      .join('')}`,
  );
  await run.done;
  expect(run.reads).toEqual([]);
  expect(run.notes).toEqual([expect.stringContaining('idle'), expect.stringContaining('order.csv')]);
});

test('the summary is found above fastq_pass, and that of an earlier run ends nothing', async () => {
  const folder = tempFolder();
  for (const name of ['old', 'new']) fs.mkdirSync(join(folder, name, 'fastq_pass'), { recursive: true });
  fs.writeFileSync(join(folder, 'old/final_summary_1.txt'), '');
  const [all, one] = [follow(folder), follow(folder, ['new/fastq_pass'])];
  all.append('new/fastq_pass/0.fastq', fastq(someReads(3)));
  await Promise.all([all.has(3), one.has(3)]);
  expect([all.isOver, one.isOver]).toEqual([false, false]);
  all.append('new/fastq_pass/1.fastq', fastq(someReads(3)));
  await Promise.all([all.finish('new/final_summary_2.txt'), one.done]);
  expect([all.reads.length, one.reads.length]).toEqual([6, 6]);
});

test('a run that has only its signal yet is waited for, beside one that has ended', async () => {
  const folder = tempFolder();
  for (const name of ['old/fastq_pass', 'new/pod5']) fs.mkdirSync(join(folder, name), { recursive: true });
  fs.writeFileSync(join(folder, 'old/final_summary_1.txt'), '');
  const run = follow(folder);
  await sleep(60);
  run.append('new/fastq_pass/0.fastq', fastq(someReads(3)));
  await run.finish('new/final_summary_2.txt');
  expect(run.reads).toHaveLength(3);
});

test('mates are paired though their files come one after the other', async () => {
  const molecules = times(20, () => random.symbols(250, 4));
  const run = follow(tempFolder());
  for (const mate of [0, 1]) {
    run.append(
      `R${mate + 1}.fq`,
      fastq(
        molecules.map((molecule) => lettersOf(matesOf(molecule)[mate])),
        `/${mate + 1}`,
      ),
    );
    await sleep(30);
  }
  await run.finish();
  expect(run.reads).toEqual(molecules.map(lettersOf));
});

test('a pipe gives its reads while it stays open, R1 alone too, and is left when idle', async () => {
  const folder = tempFolder();
  execFileSync('mkfifo', [join(folder, 'pipe')]);
  const reads = someReads(8);
  const run = follow(folder, ['pipe'], { idle: 4500 });
  const writer = await fs.promises.open(join(folder, 'pipe'), 'w');
  onTestFinished(() => writer.close());
  await writer.write(fastq(reads.slice(0, 4)) + fastq(reads.slice(4), '/1'));
  await run.has(8);
  expect([run.reads, run.isOver]).toEqual([reads, false]);
  await run.done;
});

test('a file that is named and is not reads is refused at once', async () => {
  const folder = tempFolder();
  fs.writeFileSync(join(folder, 'notes'), 'a shopping list, of milk, eggs and a flow cell\n');
  await expect(follow(folder, ['notes']).done).rejects.toThrow(/notes is not a sequence file/);
});
