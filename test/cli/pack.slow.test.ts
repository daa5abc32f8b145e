import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listSources } from '../../src/pack/sources.js';
import { text } from '../pack/support.js';
import { randomBytes } from '../support/archives.js';
import { runCli, runShell, tempFolder } from '../support/cli.js';

function folderWith(files) {
  const cwd = tempFolder();
  for (const [path, content] of Object.entries(files)) {
    fs.mkdirSync(join(cwd, path, content ? '..' : ''), { recursive: true });
    if (content) fs.writeFileSync(join(cwd, path), content);
  }
  return cwd;
}

function shell(script, cwd) {
  const { status, stdout, stderr } = runShell(`set -e; ${script}`, { cwd });
  expect(status, stderr).toBe(0);
  return { stdout: `${stdout}`, stderr };
}

test('the summary advises packing only where that saves a tenth', () => {
  const advice = (input) => /--pack .* (\d+)% fewer/.exec(runCli(['encode'], { input }).stderr)?.[1];
  expect(Number(advice(text(20_000)))).toBeGreaterThan(50);
  expect(advice(Buffer.concat([randomBytes(19_000), text(1000)]))).toBeUndefined();
});

test('the advice promises a name only to what has one', () => {
  const cwd = folderWith({ a: text(20_000) });
  const promises = (script) => shell(`${script} -o out`, cwd).stderr.includes('keep its name');
  const scripts = ['oligoburst encode a', 'oligoburst encode < a', 'oligoburst encode <(cat a)'];
  expect(scripts.map(promises)).toEqual([true, false, false]);
});

test.each(['d/a', 'd', '--name x - < d/a'])('plan counts the oligos of encode %s', (paths) => {
  const cwd = folderWith({ 'd/a': text(9000), 'd/b': randomBytes(500) });
  const plan = JSON.parse(shell(`oligoburst plan --json ${paths}`, cwd).stdout);
  const fasta = shell(`oligoburst encode --to fasta ${paths}`, cwd).stdout;
  expect(plan.codes.burst.archive.oligos).toBe(fasta.match(/>/g).length);
});

test('packed pools are joined into the file itself', () => {
  shell(
    `for n in 1 2; do oligoburst encode --pack --pool $n/2 a | oligoburst decode -o p$n --report p$n.json; done
    oligoburst join p1 p2 | cmp - a`,
    folderWith({ a: text(9001) }),
  );
});

test.each([
  ['d --pool 1/2', 'cannot cut d into pools'],
  ['d/a d/b --pool 1/2', '--pool cuts one file'],
  ['d -o d/a', 'd/a is also an input'],
  ['d no\x1b[2J', 'cannot read no\\u001b[2J:'],
  ['--name ../x', 'with no folder'],
])('encode %s is refused', (args, message) => {
  const { status, stderr } = runCli(['encode', ...args.split(' ')], {
    cwd: folderWith({ 'd/a': 'a', 'd/b': 'b' }),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('paths are stored in order, whatever their bytes, and links inside a folder are left out', async () => {
  const cwd = folderWith({ 'd/b/c': 'c', 'd/b!': 'b', 'd/.e': null, 'x/d': 'x' });
  fs.writeFileSync(Buffer.from(`${cwd}/d/\xe9`, 'latin1'), '');
  fs.symlinkSync('/', join(cwd, 'd/root\x1b'));
  fs.symlinkSync('d/b', join(cwd, 'link'));
  const warnings = [];
  const pathsOf = async (...given) => {
    const sources = await listSources(
      given.map((path) => join(cwd, path)),
      { onWarning: (line) => warnings.push(line) },
    );
    return sources.map(({ path }) => path.toString('latin1'));
  };
  expect(await pathsOf('link', 'd/')).toEqual([
    'd',
    'd/.e',
    'd/b',
    'd/b/c',
    'd/b!',
    'd/\xe9',
    'link',
    'link/c',
  ]);
  expect(warnings).toEqual([`${cwd}/d/root\\u001b is a symbolic link, and is left out`]);
  expect(await pathsOf('x/d', 'x/d')).toEqual(['d']);
  await expect(pathsOf('d', 'x/d')).rejects.toThrow('would both need the path "d"');
});

test('several paths are kept as they were typed, in any order', () => {
  const cwd = folderWith({ 'in/a/x': 'a', 'in/b/x': 'b', up: 'u' });
  const { stdout } = shell(
    `cd in; oligoburst encode b/x ../up ./a/x -o 1; oligoburst encode a/x b/x ../up | cmp - 1
    oligoburst decode 1 | tar -t`,
    cwd,
  );
  expect(stdout).toBe('a/x\nb/x\nup\n');
});
