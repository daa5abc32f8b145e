import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { randomBytes } from '../support/archives.js';
import { runShell, tempFolder } from '../support/cli.js';

function expectRoundTrip(encodeFlags, sequence, reads) {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'file'), randomBytes(30_000));
  const script = `set -e
    oligoburst encode file ${encodeFlags} -o oligos.fasta
    ${sequence} > log 2>&1
    oligoburst decode ${reads} | cmp - file`;
  const { status, stderr } = runShell(script, { cwd });
  expect(status, stderr).toBe(0);
}

const PBSIM = 'pbsim --seed 1 --data-type CLR --model_qc /usr/share/pbsim/models/model_qc_clr';

test.each([
  [
    'whole oligos at 92%',
    '--depth 15 --length-min 300 --length-mean 400 --length-sd 10 --accuracy-mean 0.92 --accuracy-min 0.85',
  ],
  ['whole oligos at 85%', '--depth 30 --accuracy-mean 0.85'],
  ['fragments at 95%', '--depth 20 --length-min 100 --length-mean 260 --length-sd 60 --accuracy-mean 0.95'],
])("pbsim's reads decode: %s", (_name, flags) => {
  expectRoundTrip('--primers p3', `${PBSIM} ${flags} oligos.fasta`, 'sd_*.fastq');
});

test.each([
  ['2 × 150 over 250 nt', '--length 250', '-ss HS25 -l 150 -amp -p -f 6'],
  ['2 × 250 over 300 nt', '', '-ss MSv3 -l 250 -amp -p -f 6'],
  ['2 × 150 over 250 nt of the dense code', '--length 250 --code dense', '-ss HS25 -l 150 -amp -p -f 6'],
  ['2 × 150 of fragments', '--length 250', '-ss HS25 -l 150 -p -m 240 -s 10 -f 12'],
])("ART's pairs decode: %s", (_name, encodeFlags, flags) => {
  expectRoundTrip(
    `--primers p3 ${encodeFlags}`,
    `art_illumina ${flags} -na -rs 1 -i oligos.fasta -o art`,
    'art1.fq art2.fq',
  );
});
