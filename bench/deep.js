// Runs that are mostly of no use, against `inspect`, which only reads them.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  fastest,
  figure,
  oligoburst,
  peakMegabytes,
  printTable,
  randomFastq,
  refusal,
  run,
} from './measure.js';

const FILE_BYTES = 30_000;
const COVERAGES = [8, 50, 500];
const JUNK = { reads: 200_000, length: 300 };

export function benchDeepRuns(folder, { runs }) {
  const [file, oligos, reads, back] = ['file', 'file.oligos', 'reads.fastq', 'back'].map((name) =>
    join(folder, name),
  );
  const decode = ['decode', reads, '-o', back, '--threads', 1];
  const timesOf = (action) => {
    const [own, inspect] = [action, () => oligoburst('inspect', reads)].map((one) => fastest(runs, one));
    return [figure(own), figure(own / inspect)];
  };

  writeFileSync(file, randomBytes(FILE_BYTES));
  oligoburst('encode', file, '--preset', 'nanopore', '-o', oligos);
  const rows = COVERAGES.map((coverage) => {
    oligoburst('simulate', oligos, '--channel', 'nanopore', '--coverage', coverage, '-o', reads);
    const row = [`coverage ${coverage}`, ...timesOf(() => oligoburst(...decode)), peakMegabytes(...decode)];
    run('cmp', [file, back]);
    return row;
  });
  writeFileSync(reads, randomFastq(JUNK.reads, JUNK.length));
  rows.push([`refuse ${figure(JUNK.reads)} random reads`, ...timesOf(() => refusal(...decode)), '']);
  printTable(
    `${FILE_BYTES / 1000} kB with --preset nanopore, from simulated reads`,
    ['decode', 'seconds', '× inspect', 'peak MB'],
    rows,
  );
}
