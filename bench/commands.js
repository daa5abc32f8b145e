// Whole commands, as a user runs them, against gzip and bare Node.
import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fastest, figure, gzipSeconds, oligoburst, peakMegabytes, printTable, run } from './measure.js';

const REPLAY = fileURLToPath(new URL('../../shared/tools/replay-errors.mjs', import.meta.url));
const CLUSTERS = fileURLToPath(new URL('../../shared/data/nanopore-clusters', import.meta.url));
const HEAD = ['command', 'seconds', '× gzip', '2 threads: speed-up', 'peak MB', '2 threads: peak MB'];

function writeRandom(path, bytes) {
  writeFileSync(path, '');
  for (let left = bytes; left > 0; left -= 1e7) appendFileSync(path, randomBytes(Math.min(left, 1e7)));
}

function rowOf(name, runs, gzip, args) {
  const [one, two] = [1, 2].map((threads) => fastest(runs, () => oligoburst(...args, '--threads', threads)));
  const peaks = [1, 2].map((threads) => peakMegabytes(...args, '--threads', threads));
  return [name, figure(one), figure(one / gzip), figure(one / two), ...peaks];
}

export function benchCommands(folder, megabytes, runs) {
  const [file, oligos, reads, back] = ['file', 'oligos.fasta', 'reads.fastq', 'back'].map((name) =>
    join(folder, name),
  );
  writeRandom(file, megabytes * 1e6);
  const gzip = gzipSeconds(runs, file);
  const rows = [rowOf('encode to FASTA', runs, gzip, ['encode', file, '-o', oligos])];
  rows.push(rowOf('decode clean oligos', runs, gzip, ['decode', oligos, '-o', back]));
  oligoburst('simulate', oligos, '-o', reads);
  rmSync(oligos);
  rows.push(rowOf('decode shuffled reads with two bursts', runs, gzip, ['decode', reads, '-o', back]));
  run('cmp', [file, back]);
  // Two cores that share one processor core cannot give twice the speed. This shows what they can.
  const pair = fastest(runs, () => run('sh', ['-c', 'gzip -6 -c "$0" & gzip -6 -c "$0"; wait', file]));
  const baseline = `gzip -6 takes ${figure(gzip)} s on them, and two at once give ${figure((2 * gzip) / pair)} times the throughput`;
  printTable(`${megabytes} MB of random bytes; ${baseline}`, HEAD, rows);
}

export function benchNanopore(folder, megabytes, runs) {
  const [file, oligos, reads, back] = ['file', 'oligos.fasta', 'reads.fastq', 'back'].map((name) =>
    join(folder, name),
  );
  writeRandom(file, megabytes * 1e6);
  oligoburst('encode', file, '-o', oligos);
  const isReplayed = existsSync(REPLAY);
  if (isReplayed) run(process.execPath, [REPLAY, oligos, CLUSTERS, '12'], reads);
  else oligoburst('simulate', oligos, '--channel', 'nanopore', '--coverage', 12, '-o', reads);
  const gzip = gzipSeconds(1, reads);
  const rows = [rowOf('decode', runs, gzip, ['decode', reads, '-o', back])];
  run('cmp', [file, back]);
  const source = isReplayed ? 'replayed' : 'simulated (the public data is absent)';
  printTable(
    `${megabytes} MB from ${source} nanopore reads at coverage 12; gzip -6 takes ${figure(gzip)} s on the FASTQ`,
    HEAD,
    rows,
  );
}

export function benchStartUp(folder) {
  const [file, oligos] = ['byte', 'byte.oligos'].map((name) => join(folder, name));
  writeFileSync(file, 'x');
  const bare = fastest(15, () => run(process.execPath, ['-e', '']));
  const commands = {
    '--help': ['--help'],
    'encode one byte': ['encode', file, '-o', oligos],
    'decode one byte': ['decode', oligos, '-o', file],
  };
  const rows = Object.entries(commands).map(([name, args]) => [
    name,
    figure(fastest(15, () => oligoburst(...args)) / bare),
  ]);
  printTable(`Start-up; node -e '' takes ${figure(1000 * bare)} ms`, ['command', '× node'], rows);
}
