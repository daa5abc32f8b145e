import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fasta, randomSequences } from '../../formats/support.js';
import { CLI, runProgram, tempFolder } from '../../support/cli.js';

/** Runs a command under util-linux's `script`, which gives it a terminal. */
function atTerminal(
  command: string,
  env: Record<string, string> = {},
): { status: number | null; screen: string } {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'a.fa'), fasta(randomSequences(10, 100)));
  const line = command.replace('oligoburst', `'${process.execPath}' '${CLI}'`);
  const options = { cwd, env: { TERM: 'xterm', NO_COLOR: '', ...env } };
  const { status, stdout } = runProgram('script', ['-qec', line, '/dev/null'], options);
  return { status, screen: stdout.toString() };
}

test('binary output is refused, and text is shown', () => {
  expect(atTerminal('oligoburst encode a.fa')).toEqual({
    status: 2,
    screen: expect.stringContaining('not written to a terminal'),
  });
  expect(atTerminal('oligoburst export a.fa --to twist')).toEqual({
    status: 0,
    screen: expect.stringContaining('oligo_10,'),
  });
});

test('a forgotten input is told, not waited for', () => {
  expect(atTerminal('oligoburst inspect')).toEqual({
    status: 2,
    screen: expect.stringContaining('no input'),
  });
});

test('progress shows while the input is slow, unless --quiet', () => {
  const slow = '(cat a.fa; sleep 3) | oligoburst inspect';
  expect(atTerminal(slow).screen).toMatch(/Reading +1\.\d+ kB +[\d.]+ k?B\/s/);
  expect(atTerminal(`${slow} --quiet`).screen).not.toContain('\x1b');
});

test('NO_COLOR takes the colour from a warning', () => {
  const command = '(cat a.fa; echo "?") | oligoburst decode -o out';
  expect(atTerminal(command).screen).toContain('\x1b[33mwarning:');
  expect(atTerminal(command, { NO_COLOR: '1' }).screen).toContain('oligoburst: warning:');
});
