import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runCli, tempFolder } from '../support/cli.js';

const FASTQ = '@a\nGGGCNNNN\n+\n55555555\n@b\nGATT\n+\nIIII\n';

test('--json gives the format, the counts and the extremes', () => {
  const { status, stdout, stderr } = runCli(['inspect', '--json'], { input: gzipSync(FASTQ) });
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout.toString())).toEqual({
    format: 'fastq',
    compression: 'gzip',
    files: 1,
    records: 2,
    bases: 12,
    unknownBases: 4,
    length: { min: 4, mean: 6, max: 8 },
    gc: { min: 0.25, mean: 5 / 8, max: 1 },
    longestRun: 3,
    meanQuality: 320 / 12,
  });
});

test('a folder is counted together, in a table', () => {
  const folder = tempFolder();
  writeFileSync(join(folder, 'a'), FASTQ);
  writeFileSync(join(folder, 'b'), '>a\nAAAAAA\n');
  const table = runCli(['inspect', folder]).stdout.toString();
  expect(table).toMatch(/^format +mixed\nfiles +2\nrecords +3\nbases +18\n/);
  expect(table).toMatch(/length +4 nt to 8 nt, mean 6 nt\n.*\nlongest run +6\n/);
});

test('an empty file has no records', () => {
  expect(JSON.parse(runCli(['inspect', '--json']).stdout.toString())).toMatchObject({
    format: 'empty',
    records: 0,
    bases: 0,
  });
});

test('damage is exit 2, with the file, the line and the cause', () => {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'r.fq'), FASTQ.replace('IIII', 'IIIII'));
  const { status, stdout, stderr } = runCli(['inspect', 'r.fq', '--json'], { cwd });
  expect([status, stdout.length, stderr]).toEqual([
    2,
    0,
    'oligoburst: r.fq, line 8: the quality has 5 characters for 4 bases\n',
  ]);
});
