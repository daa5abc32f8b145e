import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { loadPreset } from '../src/index.js';
import { presetNames } from '../src/plan/presets.js';
import { runCli, runProgram } from './support/cli.js';
import { BLOCK, examplesIn, runExamples } from './support/examples.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');

// The other pages' examples are run by docs.slow.test.ts.
test('the examples of the README run', () => runExamples(examplesIn(read('README.md'))));

test('every link between pages leads somewhere', () => {
  const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
    const prose = read(page).replace(BLOCK, '').replace(/`.*?`/g, '');
    return [...prose.matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      const isSound = existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
      return isSound ? [] : [`${page}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
});

test('the page of commands has every command and flag', () => {
  const [common, ...sections] = read('docs/commands.md').split(/^## /m);
  const commands = runCli(['--help'])
    .stdout.toString()
    .split('Commands:')[1]
    .split('\n\n')[0]
    .match(/^ {2}(?!help)\w+/gm)!;
  expect(commands).toHaveLength(sections.length);
  for (const command of commands.map((name) => name.trim())) {
    const section = sections.find((text) => text.startsWith(`${command}\n`));
    const help = runCli([command, '--help']).stdout.toString();
    for (const [, flag] of help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)/gm)) {
      expect(common + section, command).toMatch(new RegExp(`\`${flag}[\` ]`));
    }
  }
});

test('the table of presets is true', async () => {
  const page = read('docs/commands.md').replace(/ +/g, ' ');
  for (const name of presetNames()) {
    const { code = 'burst', length, parity = 0.15, primers = 'none' } = await loadPreset(name);
    expect(page).toContain(`| \`${name}\` | ${code} | ${length} | ${parity} | ${primers} |`);
  }
});

test('the picture of a strand is of the layouts as they are', () => {
  const { stdout } = runProgram(process.execPath, ['scripts/draw-strand.js'], { cwd: ROOT });
  expect(stdout.toString(), 'node scripts/draw-strand.js > docs/strand.svg').toBe(read('docs/strand.svg'));
});

test('the demo restores both samples', () => {
  const { status, stdout, stderr } = runProgram(process.execPath, ['scripts/demo.js'], { cwd: ROOT });
  expect(status, stderr).toBe(0);
  expect(stdout.toString().match(/Restored .* verified/g)).toHaveLength(2);
  expect(stdout.toString()).toContain(read('samples/letter.txt').trim().split('\n').at(-1));
});
