import { createHash } from 'node:crypto';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { runShell, tempFolder } from '../support/cli.js';

const FILE = Buffer.from(new Random(1).symbols(3001));
const SHA256 = createHash('sha256').update(FILE).digest('hex');
let prepared: string;

beforeAll(() => {
  prepared = mkdtempSync(join(tmpdir(), 'oligoburst-test-'));
  writeFileSync(join(prepared, 'file'), FILE);
  const { status, stderr } = runShell(
    `set -e; mkdir parts; for n in 1 2 3; do
       oligoburst encode file --pool $n/3 | tee $n.oligos | oligoburst decode -o parts/p$n --report parts/p$n.json
     done`,
    { cwd: prepared },
  );
  expect(status, stderr).toBe(0);
  return () => rmSync(prepared, { recursive: true });
});

/** Runs a script in a fresh copy of the file, its pools and their parts. */
function run(script: string) {
  const cwd = tempFolder();
  cpSync(prepared, cwd, { recursive: true });
  return { ...runShell(script, { cwd }), cwd, read: (name: string) => readFileSync(join(cwd, name)) };
}

describe('encode --pool', () => {
  test('stores a slice with its place, between the primers of its number', () => {
    const report = JSON.parse(readFileSync(join(prepared, 'parts/p2.json'), 'utf8'));
    expect(report.archive.pool).toEqual({ number: 2, count: 3, fileHash: SHA256.slice(0, 16) });
    expect(report.strand.primers).toBe('p2');
    expect(readFileSync(join(prepared, 'parts/p2'))).toEqual(FILE.subarray(1001, 2001));
  });

  test('gives the same oligos when it is told the hash', () => {
    const { stdout, read } = run(`oligoburst encode file --pool 2/3 --sha256 ${SHA256.toUpperCase()}`);
    expect(stdout).toEqual(read('2.oligos'));
  });

  test("takes primers from the command line, but not a preset's", () => {
    expect(run('oligoburst encode file --pool 129/200 --primers p1').stderr).toContain('primers p1;');
    expect(run('oligoburst encode file --pool 2/3 --primers none').stderr).toContain('no primers;');
    const { stderr } = run(
      `echo '{"primers": "p9"}' > my.json; oligoburst encode file --pool 2/3 --preset my.json`,
    );
    expect(stderr).toContain('primers p2;');
  });

  test.each([
    ['--pool 1/3 < <(cat file)', 'cannot cut standard input into pools: that takes a file to seek in'],
    ['<(cat file) --pool 1/3', 'that takes a file to seek in'],
    ['parts --pool 1/3', 'pack the folder with tar first'],
    ['file --pool 4/3', '--pool must be N/COUNT with N from 1 to COUNT, such as 3/8, not "4/3"'],
    ['file --pool 1/70000', 'the number of pools must be a whole number from 1 to 65535'],
    ['file --pool 129/200', 'pool 129 has no primers of its own'],
    ['file --pool 1/3 --sha256 abc', '--sha256 must be 64 hex digits'],
    [`file --sha256 ${SHA256}`, '--sha256 is of use only with --pool'],
  ])('refuses %s', (args, message) => {
    const { status, stdout, stderr } = run(`oligoburst encode ${args}`);
    expect(stderr).toContain(message);
    expect([status, stdout.length]).toEqual([2, 0]);
  });
});

describe('join', () => {
  test('takes parts in any order, under any names', () => {
    const { status, stderr, read } = run(
      'mv parts/p1 z.json; mv parts/p1.json z.json.json; oligoburst join parts/p3 z.json parts/p2 -o out',
    );
    expect(status, stderr).toBe(0);
    expect(read('out')).toEqual(FILE);
    expect(stderr).toContain(SHA256);
  });

  test('takes a whole folder of parts and reports, among them a failed stray', () => {
    const { stdout, stderr } = run(
      'oligoburst decode 1.oligos --primers p9 -o parts/p9 --report parts/p9.json; oligoburst join parts/*',
    );
    expect(stdout).toEqual(FILE);
    expect(stderr).toContain('parts/p9 was not recovered, and is not needed');
  });

  test.each([
    ['a missing pool', 'rm parts/p2*', 1, 'pool 2 of 3 is missing'],
    [
      'swapped parts',
      'mv parts/p2 x; mv parts/p3 parts/p2; mv x parts/p3',
      1,
      /p2 was swapped: it holds pool 3.*\n.*p3 was swapped: it holds pool 2/,
    ],
    [
      'an altered part',
      'head -c 1000 file > parts/p3',
      1,
      'parts/p3 (pool 3) was altered or replaced: its SHA-256',
    ],
    ['a cut part', 'truncate -s 10 parts/p1', 1, 'it has 10 bytes, not 1001'],
    [
      'reports with exchanged places',
      `sed -Ei 's/("number": ?)2/\\13/' parts/p2.json; sed -Ei 's/("number": ?)3/\\12/' parts/p3.json`,
      1,
      'each part is sound, but together',
    ],
    ['a lost report', 'rm parts/p2.json', 2, 'decode it with --report parts/p2.json'],
    ['a lost part', 'rm parts/p2', 2, 'cannot read parts/p2: there is no such file'],
    [
      'a cut report',
      'truncate -s 50 parts/p2.json',
      2,
      'parts/p2.json is not a report of decode: it is cut short',
    ],
    [
      'a wrong report',
      'sed -i s/fileHash/x/ parts/p2.json',
      2,
      '"archive.pool.fileHash" is missing or wrong',
    ],
  ])('names %s, and leaves what was there', (_, damage, exit, message) => {
    const { status, stderr, read, cwd } = run(`${damage}; echo old > out; oligoburst join parts/* -o out`);
    expect(stderr).toMatch(message);
    expect([status, String(read('out'))]).toEqual([exit, 'old\n']);
    expect(readdirSync(cwd).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  test('sends nothing down a pipe if the last part is bad', () => {
    const { status, stdout } = run('echo >> parts/p3; oligoburst join parts/*');
    expect([status, stdout.length]).toEqual([1, 0]);
  });

  test('does not write over a part', () => {
    const { status, read } = run('oligoburst join parts/* -o parts/p1');
    expect([status, read('parts/p1')]).toEqual([2, FILE.subarray(0, 1001)]);
  });
});
