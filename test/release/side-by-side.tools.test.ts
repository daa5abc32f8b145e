// Today's command against release a3554be itself.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runCli, runProgram, tempFolder } from '../support/cli.js';
import { hasRelease, RELEASE, releaseFolder, runRelease } from '../support/release.js';
import { ENTRIES, examplesOf, FACTS, typesIn } from './facts.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function outputOf(run, command, input) {
  const { status, stdout, stderr } = run(command.split(' '), { input });
  expect(status, `${command}\n${stderr}`).toBe(0);
  return stdout;
}

const oligosIn = (fasta) =>
  String(fasta)
    .match(/^[ACGT]+$/gm)
    .sort()
    .join('\n');

describe.skipIf(!hasRelease)(`release ${RELEASE}`, () => {
  // After a change to facts.ts, `vitest run --project tools side-by-side --update` writes the file again.
  test('the pinned facts are its own', async () => {
    const facts = {};
    for (const [kind, factsOf] of Object.entries(FACTS))
      facts[kind] = [...new Set(await factsOf(releaseFolder()))];
    const pinned = JSON.stringify({ ...facts, examples: examplesOf(releaseFolder()) }, undefined, 2);
    await expect(`${pinned}\n`).toMatchFileSnapshot(`${RELEASE}.json`);
  });

  test('a program that compiled against its types still does', async () => {
    const cwd = tempFolder();
    for (const [number, entry] of ENTRIES.entries()) {
      const [old, today] = [releaseFolder(), ROOT].map((folder) => join(folder, `dist/${entry}.js`));
      const types = typesIn(releaseFolder(), entry);
      const program = [
        `import * as Old from '${old}'; import * as Today from '${today}';`,
        `export type { ${types.join()} } from '${today}';`,
        ...Object.keys(await import(old)).map(
          (name) => `export const ${name}: typeof Old.${name} = Today.${name};`,
        ),
      ];
      writeFileSync(join(cwd, `${number}.mts`), program.join('\n'));
    }
    const flags = '--strict --noEmit --skipLibCheck --module nodenext 0.mts 1.mts'.split(' ');
    const { status, stdout } = runProgram(join(ROOT, 'node_modules/.bin/tsc'), flags, { cwd });
    expect([String(stdout), status]).toEqual(['', 0]);
  });

  test.each([
    ['--code burst', 0],
    ['--code burst', 700_000],
    ['--preset nanopore', 9000],
    ['--preset twist', 9000],
    ['--code dense --length 80 --parity 0.5', 450_000],
    ['--burst 3 --primers p7 --gc 45-55 --avoid GAATTC', 9000],
  ])('%s, %i bytes: both write the same oligos, and each opens the other’s', (flags, size) => {
    const data = randomBytes(size);
    const [old, today] = [runRelease, runCli].map((run) => outputOf(run, `encode --to fasta ${flags}`, data));
    expect(oligosIn(today) === oligosIn(old)).toBe(true);
    expect(outputOf(runCli, 'decode', old).equals(data)).toBe(true);
    expect(outputOf(runRelease, 'decode', today).equals(data)).toBe(true);
  });

  test('it says that a packed archive is newer, and writes nothing', () => {
    const [cwd, input] = [tempFolder(), outputOf(runCli, 'encode --name a.bin', randomBytes(3000))];
    const { status, stderr } = runRelease(['decode', '--partial', '-o', 'out'], { input, cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/format version 2.*upgrade/)]);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test('it opens a certified archive, with no parity, from one read of each oligo that lost two bursts', () => {
    const data = randomBytes(10_000);
    const [plain, certified] = ['', ' --certify'].map((flag) =>
      outputOf(runCli, `encode --code dense --parity 0 --to fasta${flag}`, data),
    );
    expect(oligosIn(certified) === oligosIn(plain)).toBe(false);
    expect(oligosIn(certified).length).toBe(oligosIn(plain).length);
    const reads = outputOf(runRelease, 'simulate --channel two-bursts', certified);
    expect(outputOf(runRelease, 'decode', reads).equals(data)).toBe(true);
  });

  test.each([
    '--channel two-bursts --dropout 5%',
    '--channel nanopore --coverage 12 --seed 7',
    '--channel illumina --paired --read-length 180 --coverage 8',
    '--channel iid --error-rate 5% --coverage 12',
  ])('simulate %s: both give the same reads of its oligo file, which decode today', (flags) => {
    const data = randomBytes(3000);
    const oligos = outputOf(runRelease, 'encode --primers p1', data);
    const [old, today] = [runRelease, runCli].map((run) => outputOf(run, `simulate ${flags}`, oligos));
    expect(today.equals(old)).toBe(true);
    expect(outputOf(runCli, 'decode', old).equals(data)).toBe(true);
  });
});
