// Runs from generators and simulators that are not this project's.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runCli, runProgram, runShell, sharedPath, tempFolder } from '../support/cli.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const [labRuns, challenge, decay] = ['tools/lab-runs.mjs', 'tools/eth-challenge.mjs', 'data/eth-decay'].map(
  sharedPath,
);

describe.skipIf(!labRuns)('untidy runs (skipped without the public data)', () => {
  test.each(['company', 'order', 'libraries', 'mates', 'pieces'])('%s', (group) => {
    const { status, stdout, stderr } = runProgram(process.execPath, [labRuns, group], { cwd: ROOT });
    expect(status, `${stdout}${stderr}`).toBe(0);
  });
});

describe.skipIf(!decay)("the ETH simulator's broken DNA (skipped without the public data)", () => {
  test.each([
    ['dense-144', 20_000],
    ['twist', 10_000],
  ])('%s decodes from its R1 and R2', (set, outputLength) => {
    const { status, stdout, stderr } = runCli([
      'decode',
      ...['R1', 'R2'].map((mate) => join(decay, set, `${mate}.fastq.gz`)),
    ]);
    expect(status, stderr).toBe(0);
    expect(stdout.equals(createHash('shake256', { outputLength }).update('decay').digest())).toBe(true);
  });
});

describe.skipIf(!challenge)('the ETH challenges (skipped without the public data)', () => {
  test.each([
    ['decay', 51_632, '--length 144 --parity 0.08', 1],
    ['decay', 51_632, '--length 144 --parity 0.08', 2],
    ['photolithography', 20_000, '--length 80 --parity 0.01', 1],
  ])('%s gives %i bytes back with %s (seed %i)', (channel, size, flags, seed) => {
    const cwd = tempFolder();
    writeFileSync(join(cwd, 'file'), randomBytes(size, seed));
    const script = `set -e
      oligoburst encode file --code dense ${flags} -o oligos.fasta
      "${process.execPath}" "${challenge}" ${channel} oligos.fasta ${seed} | oligoburst decode | cmp - file`;
    const { status, stderr } = runShell(script, { cwd });
    expect(status, stderr).toBe(0);
  });
});
