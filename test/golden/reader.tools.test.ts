// reader.py is written from docs/format.md alone, so these tests hold the page to the format.
import { createHash } from 'node:crypto';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { runCli, runProgram, tempFolder, type RunResult } from '../support/cli.js';
import { GOLDEN_PACKS } from './archives.js';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const PRIMER_LENGTHS: Record<string, string[]> = { 'burst-b3-primers.oligos': ['20', '20'] };

const textOf = (path: string) => readFileSync(join(HERE, path), 'utf8');
const page = textOf('../../docs/format.md');
const contents = new Map(
  [...textOf('v1/contents.sha256').matchAll(/^(\w+) +(.+)$/gm)].map(([, sha256, name]) => [name, sha256]),
);

const runPython = (...args: string[]) => runProgram('python3', ['-B', ...args], { cwd: HERE });

/** The lines that some statements print, with the reader's names at hand. */
function printedBy(statements: string[]): string[] {
  const { stdout, stderr } = runPython('-c', ['from reader import *', ...statements].join('\n'));
  expect(stderr).toBe('');
  return stdout.toString().trim().split('\n');
}

function readOligos(oligos: string[]): RunResult {
  const path = join(tempFolder(), 'oligos.fasta');
  writeFileSync(path, oligos.map((oligo) => `>oligo\n${oligo}\n`).join(''));
  return runPython('reader.py', path);
}

function expectContentsOf(name: string, { status, stdout, stderr }: RunResult): void {
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(createHash('sha256').update(stdout).digest('hex')).toBe(contents.get(name));
}

const sequencesIn = (text: string) => text.match(/\b[ACGT]{50,}\b/g) ?? [];

test.each([...contents.keys()])('the reader opens %s', (name) => {
  expectContentsOf(name, runPython('reader.py', `v1/${name}`, ...(PRIMER_LENGTHS[name] ?? [])));
});

test.each(Object.entries(GOLDEN_PACKS))(
  'the reader and decode open %s of version 2, and GNU tar what they give of several files',
  (name, { entries }) => {
    for (const { stdout, stderr, status } of [
      runPython('reader.py', `v2/${name}`),
      runCli(['decode', '-q', `v2/${name}`], { cwd: HERE }),
    ]) {
      expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
      expect(entries.length > 1 ? extracted(stdout) : [{ ...entries[0], content: stdout }]).toEqual(entries);
    }
  },
);

function extracted(tar: Buffer): object[] {
  const cwd = tempFolder();
  const { status, stdout } = runProgram('tar', ['-xv', '--quoting-style=literal'], { input: tar, cwd });
  expect(status).toBe(0);
  return `${stdout}`.match(/.*[^/\n]/g)!.map((path) => {
    const stats = statSync(join(cwd, path));
    const kind = stats.isDirectory() ? 'folder' : stats.mode & 0o100 ? 'executable' : 'file';
    const content = stats.isFile() ? readFileSync(join(cwd, path)) : Buffer.alloc(0);
    return { path, kind, time: stats.mtimeMs / 1000, content };
  });
}

test("protoc reads the head in the page's example of a pack", () => {
  const example = Buffer.from(/^89 50 41 4b[^`]*/m.exec(page)![0].replace(/\s/g, ''), 'hex');
  const args = ['--decode=oligoburst.Head', '-I../../proto', 'pack.proto'];
  const { stdout } = runProgram('protoc', args, { input: example.subarray(9, 9 + example[8]), cwd: HERE });
  expect(`${stdout}`).toMatch(/^count: 1\nlist: ".*a\.txt.*"\ndata_bytes: 3\n$/);
  expect(printedBy([`print(read_pack(bytes.fromhex("${example.toString('hex')}")))`])).toEqual([
    "[(b'a.txt', 0, 1700000000, bytearray(b'Hi\\n'))]",
  ]);
});

test('the reader does without one oligo in four, in any order', () => {
  const oligos = sequencesIn(textOf('v1/burst.fasta')).filter((_, i) => i % 4 !== 0);
  expectContentsOf('burst.fasta', readOligos(oligos.reverse()));
});

test('the reader writes nothing if too few oligos are left', () => {
  const { status, stdout, stderr } = readOligos(
    sequencesIn(textOf('v1/dense.fasta')).filter((_, i) => i % 3 === 0),
  );
  expect({ status, bytes: stdout.length }).toEqual({ status: 1, bytes: 0 });
  expect(stderr).toMatch(/needs \d+ oligos, and has \d+/);
});

test("the page's example strands hold their packets", () => {
  const packets = printedBy(
    sequencesIn(page).map(
      (strand) => `print(read_packets([["ACGT".index(letter) for letter in "${strand}"]])[0].hex())`,
    ),
  );
  expect(packets).toEqual(['0001020304050607', '00010203040506070809']);
});

test("the page's table of layouts follows from its rules", () => {
  const rows = [...page.matchAll(/^\| (burst|dense) \|(.*)$/gm)].map(([, code, cells]) => {
    const [n, b, ...sizes] = cells.match(/\d+/g) ?? [];
    return { code: `${code === 'burst' ? 'burst_layout' : 'DenseCode'}(${n}, ${b})`, sizes: sizes.join(' ') };
  });
  const printed = printedBy(
    rows.map(({ code }) => `c = ${code}; print(*filter(None, [c.body_length, c.coder.W, *c.sizes()]))`),
  );
  expect(printed).toEqual(rows.map(({ sizes }) => sizes));
});
