import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/bin/oligoburst.cjs', import.meta.url));
const PEAK_MEMORY = new URL('peak-memory.js', import.meta.url).href;

/** The seconds of the fastest of some runs: other work on a machine only ever adds time. */
export function fastest(runs, action) {
  return Math.min(
    ...Array.from({ length: runs }, () => {
      const start = performance.now();
      action();
      return (performance.now() - start) / 1000;
    }),
  );
}

/** Standard output goes to the file `output`, if given. */
export function run(program, args, output) {
  const target = output ? openSync(output, 'w') : 'ignore';
  const result = spawnSync(program, args, { stdio: ['ignore', target, 'pipe', 'pipe'] });
  if (output) closeSync(target);
  if (result.status !== 0) throw result.error ?? new Error(`${program} ${args.join(' ')}: ${result.stderr}`);
  return result;
}

export const oligoburst = (...args) => run(process.execPath, [CLI, ...args.map(String)]);

export function refusal(...args) {
  const { status } = spawnSync(process.execPath, [CLI, ...args.map(String)], { stdio: 'ignore' });
  if (status !== 1) throw new Error(`oligoburst ${args.join(' ')} gave ${status}, and should have given 1`);
}

export const peakMegabytes = (...args) =>
  Math.round(
    (Number(run(process.execPath, ['--import', PEAK_MEMORY, CLI, ...args.map(String)]).output[3]) * 1024) /
      1e6,
  );

export const gzipSeconds = (runs, file) => fastest(runs, () => run('gzip', ['-6', '-c', file]));

export function randomFastq(reads, length) {
  const letters = () => randomBytes(length).map((byte) => 'ACGT'.charCodeAt(byte & 3));
  return Array.from({ length: reads }, (_, i) => `@${i}\n${letters()}\n+\n${'5'.repeat(length)}\n`).join('');
}

export const hasProgram = (name) => !spawnSync(name, ['--version']).error;

export const figure = (value) =>
  value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(value >= 1 ? 3 : 2);

export function printTable(title, head, rows) {
  const widths = head.map((_, i) => Math.max(...[head, ...rows].map((row) => `${row[i]}`.length)));
  const line = (row) =>
    `| ${row.map((cell, i) => (i === 0 ? `${cell}`.padEnd(widths[i]) : `${cell}`.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  console.log(`\n${title}\n\n${[head, rule, ...rows].map(line).join('\n')}`);
}
