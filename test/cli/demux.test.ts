import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { Random } from '../../src/core/random.js';
import { lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { pairOf, parsePrimers, type PrimerPair } from '../../src/strand/primers.js';
import {
  eitherStrand,
  fastqOf,
  join as joined,
  lettersIn,
  ligated,
  matesOf,
  oligoOf,
  readFastq,
  times,
} from '../reads/primers/support.js';
import { CLI, runCli, runShell, tempFolder } from '../support/cli.js';

const random = new Random(101);
const oligosOf = (pair: PrimerPair, count: number): Uint8Array[] =>
  times(count, () => eitherStrand(oligoOf(pair, random.symbols(210, 4)), random));
const [p2, p77] = [oligosOf(parsePrimers('p2'), 600), oligosOf(parsePrimers('p77'), 20)];
const readsIn = (...path: string[]): string[] => lettersIn(readFastq(join(...path)));

test('sorts whole reads into their pools, and cuts one that joins two', () => {
  const cwd = tempFolder();
  const adapted = p77.map((oligo) => ligated(oligo, 0.02, random));
  const foreign = times(5, () => random.symbols(250, 4));
  const input = fastqOf([...p2, ...foreign, ...adapted, joined(p2[0], p77[0])]);
  const { status, stderr } = runCli(['demux', '-o', 'a/pools'], { input, cwd });
  expect(stderr).toBe(
    'sorted 626 reads into a/pools, 1 cut between pools\n  601  p2.fastq\n   21  p77.fastq\n    5  unassigned.fastq\n',
  );
  expect(status).toBe(0);
  expect(readdirSync(join(cwd, 'a'))).toEqual(['pools']);
  expect(readsIn(cwd, 'a/pools/p2.fastq')).toEqual([...p2, p2[0]].map(lettersOf));
  expect(readsIn(cwd, 'a/pools/p77.fastq')).toEqual([...adapted, p77[0]].map(lettersOf));
  expect(readsIn(cwd, 'a/pools/unassigned.fastq')).toEqual(foreign.map(lettersOf));
  expect(new Set(readFastq(join(cwd, 'a/pools/p2.fastq')).qualities)).toEqual(new Set([40]));
});

test('writes a file for each chosen pair, custom ones written either way, into an empty folder', () => {
  const cwd = tempFolder();
  const pair = pairOf(random.symbols(18, 4), random.symbols(24, 4));
  const custom = oligosOf(pair, 30);
  const given = [pair.forward, reverseComplement(pair.reverse)].map(lettersOf);
  const input = [...custom, ...p2, ...p77].map((read) => `>x\n${lettersOf(read)}\n`).join('');
  const primers = ['p02', '2', 'p3', given.join(',')].flatMap((text) => ['--primers', text]);
  expect(runCli(['demux', '-o', '.', '--gzip', '--quiet', ...primers], { input, cwd })).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(readdirSync(cwd).sort()).toEqual(
    [given.join('-'), 'p2', 'p3', 'unassigned'].map((name) => `${name}.fastq.gz`),
  );
  expect(readsIn(cwd, `${given.join('-')}.fastq.gz`)).toEqual(custom.map(lettersOf));
  expect(readsIn(cwd, 'p2.fastq.gz')).toEqual(p2.map(lettersOf));
  expect(readsIn(cwd, 'unassigned.fastq.gz')).toEqual(p77.map(lettersOf));
  expect(gunzipSync(readFileSync(join(cwd, 'p3.fastq.gz')))).toHaveLength(0);
});

test('merges mates that come through two pipes', () => {
  const cwd = tempFolder();
  for (const side of [0, 1])
    writeFileSync(join(cwd, `r${side}`), fastqOf(p2.map((oligo) => matesOf(oligo)[side])));
  expect(runShell('oligoburst demux <(cat r0) <(gzip -c r1) -o pools', { cwd }).status).toBe(0);
  expect(readsIn(cwd, 'pools/p2.fastq')).toEqual(p2.map(lettersOf));
});

test('warns when nothing is found', () => {
  const input = fastqOf(times(5, () => random.symbols(250, 4)));
  expect(runCli(['demux', '-o', 'pools'], { input, cwd: tempFolder() }).stderr).toMatch(
    /warning: no read has built-in primers/,
  );
});

test.each([
  ['oligoburst demux reads -o used', /used is not empty \(it holds p2.fastq\)/],
  ['oligoburst demux reads -o reads', /not a folder/],
  ['oligoburst demux reads -o reads/pools', /not a folder/],
  ['oligoburst demux reads', /required option/],
  ['oligoburst demux reads --primers p200 -o pools', /no primer pair p200/],
  ['oligoburst demux missing -o pools', /cannot read missing/],
  ['oligoburst demux reads used/p2.fastq -o new/pools', /not a sequence file/],
  [
    'trap "" XFSZ; ulimit -f 100; oligoburst demux reads -o pools',
    /cannot write pools: the file would be larger/,
  ],
])('%s fails and changes nothing', (script, message) => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'reads'), fastqOf(p2));
  mkdirSync(join(cwd, 'used'));
  writeFileSync(join(cwd, 'used/p2.fastq'), 'do not lose this\n');
  expect(runShell(script, { cwd })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(['reads', 'used', 'used/p2.fastq']);
  expect(readFileSync(join(cwd, 'used/p2.fastq'), 'utf8')).toBe('do not lose this\n');
});

test('Ctrl-C leaves nothing behind', async () => {
  const cwd = tempFolder();
  const child = spawn(process.execPath, [CLI, 'demux', '-o', 'pools'], { cwd });
  await new Promise((resolve) => child.stdin.write(fastqOf(p2).repeat(10), resolve));
  await vi.waitUntil(() => readdirSync(cwd, { recursive: true }).length > 1, 60_000);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  expect(readdirSync(cwd)).toEqual([]);
});
