import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { type OutputOptions, withOutput } from '../../../src/cli/support/output.js';
import { openRawInput } from '../../../src/cli/support/raw-input.js';
import { fasta, randomSequences } from '../../formats/support.js';
import { CLI, runShell, tempFolder } from '../../support/cli.js';

const write = (path: string, options: OutputOptions = {}): Promise<unknown> =>
  withOutput(path, options, async (output) => output.write('new'));

function existingFile(): { folder: string; file: string } {
  const folder = tempFolder();
  const file = join(folder, 'out');
  fs.writeFileSync(file, 'old', { mode: 0o600 });
  return { folder, file };
}

test('a file is replaced only on success, and keeps its permissions', async () => {
  const { folder, file } = existingFile();
  const failing = withOutput(file, {}, async (output) => {
    await new Promise((resolve) => output.write('half', resolve));
    throw new Error('no');
  });
  await expect(failing).rejects.toThrow('no');
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['out'], 'old']);
  await write(file);
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['out'], 'new']);
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
});

test('a link is followed, even to a file that is not there yet', async () => {
  const folder = tempFolder();
  fs.symlinkSync('target', join(folder, 'link'));
  await write(join(folder, 'link'));
  expect(fs.readFileSync(join(folder, 'target'), 'utf8')).toBe('new');
});

test('a .gz name compresses only where the command asks for that', async () => {
  const file = join(tempFolder(), 'out.gz');
  await write(file, { gzipByName: true });
  expect(gunzipSync(fs.readFileSync(file)).toString()).toBe('new');
  await write(file);
  expect(fs.readFileSync(file, 'utf8')).toBe('new');
});

test('a place that cannot be written is named with its cause', async () => {
  const { folder, file } = existingFile();
  fs.symlinkSync(file, `${file}.link`);
  await expect(write(file, { inputs: [`${file}.link`] })).rejects.toThrow(`${file} is also an input`);
  await expect(write(folder)).rejects.toThrow(`cannot write ${folder}: it is a folder`);
  await expect(write(`${folder}/a/b`)).rejects.toThrow(
    /cannot write .*a\/b: there is no such file or folder/,
  );
  await expect(write(`${file}/b`)).rejects.toThrow('a part of its path is not a folder');
  expect(fs.readFileSync(file, 'utf8')).toBe('old');
});

test('raw input knows its size, and refuses a folder', async () => {
  const { folder, file } = existingFile();
  const input = await openRawInput(file);
  const chunks = [];
  for await (const chunk of input.chunks()) chunks.push(chunk);
  expect([input.size, chunks.join('')]).toEqual([3, 'old']);
  await expect(openRawInput(folder)).rejects.toThrow('it is a folder');
});

const OLIGOS = fasta(randomSequences(20, 200));
const SIMULATE = 'oligoburst simulate -q --burst 2';

test.skipIf(!fs.existsSync('/dev/full')).each(['-o /dev/full', '> /dev/full'])(
  'a full disk is exit 2: %s',
  (to) => {
    const { status, stderr } = runShell(`${SIMULATE} ${to}`, { input: OLIGOS });
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^oligoburst: cannot write .*: the disk is full.*\n$/),
    ]);
  },
);

test('a file that outgrows its limit leaves the old one', () => {
  const { folder, file } = existingFile();
  const { status, stderr } = runShell(`ulimit -f 2; ${SIMULATE} -o out`, { input: OLIGOS, cwd: folder });
  expect([status, stderr]).toEqual([2, expect.stringContaining('cannot write out: ')]);
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['out'], 'old']);
});

test('a closed pipe ends quietly', () => {
  const { status, stdout, stderr } = runShell(`${SIMULATE} --coverage 500 | head -n 1`, { input: OLIGOS });
  expect([status, stdout.toString(), stderr]).toEqual([0, '@r1\n', '']);
});

test('pipes with names are read and written through', () => {
  const script = `mkfifo out; ${SIMULATE} <(cat in) -o out & wc -l < out; wait $! && test -p out`;
  const folder = tempFolder();
  fs.writeFileSync(join(folder, 'in'), OLIGOS);
  const { status, stdout } = runShell(script, { cwd: folder });
  expect([status, Number(stdout)]).toEqual([0, 80]);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s leaves no temporary file', async (signal) => {
  const { folder, file } = existingFile();
  const child = spawn(process.execPath, [CLI, 'simulate', '-o', file]);
  await vi.waitUntil(() => fs.readdirSync(folder).length === 2, { timeout: 60_000 });
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['out'], 'old']);
});
