// Release a3554be, for *.tools.test.ts suites to run beside today's code. It is built once from git history into
// .cache/, unless OLIGOBURST_RELEASE names a folder that holds it built.
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type RunOptions, type RunResult, runProgram } from './cli.js';

export const RELEASE = 'a3554be';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const FOLDER = process.env.OLIGOBURST_RELEASE ?? join(ROOT, '.cache', `release-${RELEASE}`);
const COMMAND = join(FOLDER, 'dist/bin/oligoburst.cjs');

/** For `test.skipIf(!hasRelease)`. A shallow clone or a copy of the files does not have the commit. */
export const hasRelease =
  existsSync(COMMAND) || runProgram('git', ['cat-file', '-e', RELEASE], { cwd: ROOT }).status === 0;
if (!hasRelease)
  console.warn(`Skipping the tests against release ${RELEASE}: git does not have that commit.`);

/** The release's package, built. */
export function releaseFolder(): string {
  if (existsSync(COMMAND)) return FOLDER;
  mkdirSync(join(FOLDER, '..'), { recursive: true });
  const cwd = mkdtempSync(`${FOLDER}-`);
  try {
    symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
    const script = 'git -C "$0" archive "$1" | tar -x && "$2" scripts/build.js';
    const built = runProgram('bash', ['-o', 'pipefail', '-c', script, ROOT, RELEASE, process.execPath], {
      cwd,
    });
    if (built.status !== 0) throw new Error(`cannot build ${RELEASE}:\n${built.stdout}${built.stderr}`);
    // Another suite may have built it meanwhile.
    if (!existsSync(COMMAND)) renameSync(cwd, FOLDER);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return FOLDER;
}

/** As `runCli`, with the release's command. */
export function runRelease(args: string[], options?: RunOptions): RunResult {
  releaseFolder();
  return runProgram(process.execPath, [COMMAND, ...args], options);
}
