import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command. */
export const CLI = fileURLToPath(new URL('../../dist/bin/oligoburst.cjs', import.meta.url));

export interface RunOptions {
  input?: Uint8Array | string;
  cwd?: string;
  env?: Record<string, string>;
}

export interface RunResult {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

export function runProgram(program: string, args: string[], { input, cwd, env }: RunOptions = {}): RunResult {
  const options = { input: input ?? '', cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 31 };
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  // A program that refuses its arguments does not read its input.
  if (error && (error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  return { status, stdout, stderr: stderr.toString() };
}

export function runCli(args: string[], options?: RunOptions): RunResult {
  return runProgram(process.execPath, [CLI, ...args], options);
}

/** Runs a bash script, in which `oligoburst` is the built command and a pipeline fails if any part does. */
export function runShell(script: string, options?: RunOptions): RunResult {
  const prelude = `set -o pipefail; oligoburst() { "${process.execPath}" "${CLI}" "$@"; }`;
  return runProgram('bash', ['-c', `${prelude}\n${script}`], options);
}

/** An empty folder that is removed when the running test ends. */
export function tempFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'oligoburst-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A path under the public data beside the repository; undefined where that is absent. */
export function sharedPath(path: string): string | undefined {
  const full = fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));
  return existsSync(full) ? full : undefined;
}
