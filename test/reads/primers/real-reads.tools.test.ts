import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import {
  batchOf,
  countOf,
  lettersOf,
  reverseComplement,
  selectFrom,
  type SequenceBatch,
} from '../../../src/core/sequences.js';
import { readRun } from '../../../src/io/read-run.js';
import { takeCensus } from '../../../src/reads/primers/census.js';
import { flanksOf, parsePrimers, swapped } from '../../../src/strand/primers.js';
import { createTrimmer, OPEN_END, OPEN_START } from '../../../src/reads/primers/trim.js';
import { runProgram, runShell, sharedPath, tempFolder } from '../../support/cli.js';
import { lettersIn, oligoOf, readFastq, times } from './support.js';

const RUNS = [
  ['nanopore-raw', 'TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG,GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG'],
  ['illumina-raw', 'ATAATTGGCTCCTGCTTGCA,TTGCACTTTCCGCCTACATT'],
];

function run(program: string, args: string, cwd: string): string {
  const { status, stdout, stderr } = runProgram(program, args.split(' '), { cwd });
  expect(status, stderr).toBe(0);
  return stdout.toString();
}

async function readAll(paths: string[]): Promise<SequenceBatch[]> {
  const batches: SequenceBatch[] = [];
  for await (const batch of readRun(paths)) batches.push(batch);
  return batches;
}

describe.each(RUNS)('%s', (name, primers) => {
  const folder = sharedPath(`data/${name}`);
  const pair = parsePrimers(primers);
  const files = (): string[] =>
    readdirSync(folder!)
      .filter((file) => file.endsWith('.gz'))
      .map((file) => join(folder!, file));

  test('both primers are found in as many reads as cutadapt finds at 20% errors', async ({ skip }) => {
    skip(!folder, 'the public reads are not beside the repository');
    const trimmer = createTrimmer(pair);
    const { head, tail } = flanksOf(pair);
    const linked = `${lettersOf(head)};required...${lettersOf(tail)};required`;
    const cwd = tempFolder();
    const counts = { reads: 0, ours: 0, cutadapt: 0, cutadaptWithInsert: 0 };
    for (const batch of await readAll(files())) {
      const { sources, flags } = trimmer.trim(batch);
      counts.reads += countOf(batch);
      counts.ours += new Set(sources.filter((_, i) => !(flags[i] & (OPEN_START | OPEN_END)))).size;
    }
    for (const file of files()) {
      run('cutadapt', `-e 0.2 --revcomp -g ${linked} --discard-untrimmed -o both.fastq ${file}`, cwd);
      const found = lettersIn(readFastq(join(cwd, 'both.fastq')));
      counts.cutadapt += found.length;
      counts.cutadaptWithInsert += found.filter((insert) => insert.length >= 8).length;
    }
    console.log(name, counts);
    expect(counts.ours).toBeGreaterThanOrEqual(counts.cutadapt);
  });

  test.for([50, 300, 2000])('the primers are learnt from %i reads', (count, { skip }) => {
    skip(!folder, 'the public reads are not beside the repository');
    const { pairs } = takeCensus(
      selectFrom(
        readFastq(files()[0]),
        times(count, (i) => i),
      ),
    );
    expect(pairs).toHaveLength(1);
    expect([pair.name, swapped(pair).name]).toContain(pairs[0].pair.name);
    expect(pairs[0].reads).toBeGreaterThan(0.97 * count);
  });
});

describe('simulated reads', () => {
  const pair = parsePrimers('p12');
  const random = new Random(12);
  const strands = times(300, () => random.symbols(210, 4));
  const known = new Set(strands.map(lettersOf));

  function oligoFolder(): string {
    const cwd = tempFolder();
    writeFileSync(
      join(cwd, 'oligos.fa'),
      strands.map((strand, i) => `>o${i}\n${lettersOf(oligoOf(pair, strand))}\n`).join(''),
    );
    return cwd;
  }

  test('2 × 150 pairs from ART merge, as two files, interleaved, and as BAM', async () => {
    const cwd = oligoFolder();
    run('art_illumina', '-ss HS25 -amp -p -na -rs 1 -l 150 -c 10 -i oligos.fa -o art', cwd);
    const script = `paste -d '\\n' <(paste - - - - < art1.fq) <(paste - - - - < art2.fq) | tr '\\t' '\\n' > both.fq
      samtools import -1 art1.fq -2 art2.fq -o both.bam`;
    expect(runShell(script, { cwd }).status).toBe(0);
    const pairs = countOf(readFastq(join(cwd, 'art1.fq')));
    for (const files of [['art2.fq', 'art1.fq'], ['both.fq'], ['both.bam']]) {
      const batches = await readAll(files.map((file) => join(cwd, file)));
      const merged = batches.flatMap(lettersIn).filter((read) => Math.abs(read.length - 250) <= 2).length;
      const exact = batches
        .flatMap((batch) => lettersIn(createTrimmer(pair).trim(batch)))
        .filter((insert) => known.has(insert)).length;
      console.log(files, { pairs, merged, exact });
      expect(merged).toBeGreaterThan(0.995 * pairs);
      expect(exact).toBeGreaterThan(0.7 * pairs);
    }
  });

  test('reads from pbsim show their pair and are turned the right way', () => {
    const cwd = oligoFolder();
    const model = '--model_qc /usr/share/pbsim/models/model_qc_clr';
    run(
      'pbsim',
      `--seed 1 --depth 5 --accuracy-mean 0.92 --length-min 100 --length-mean 250 --length-sd 50 ${model} oligos.fa`,
      cwd,
    );
    const files = readdirSync(cwd)
      .filter((file) => file.endsWith('.fastq'))
      .sort();
    const counts = { reads: 0, reachingPrimer: 0, closed: 0, open: 0, wrongWay: 0 };
    const all: Uint8Array[] = [];
    files.forEach((file, i) => {
      const reads = readFastq(join(cwd, file));
      const inserts = createTrimmer(pair).trim(reads);
      const shared = (insert: string, strand: string): number =>
        times(Math.max(0, insert.length - 8), (at) => insert.slice(at, at + 8)).filter((word) =>
          strand.includes(word),
        ).length;
      const [forward, reverse] = [strands[i], reverseComplement(strands[i])].map(lettersOf);
      counts.reads += countOf(reads);
      // A fragment from the middle of an oligo has no primer to find. The alignments tell which are so.
      const truth = readFileSync(join(cwd, file.replace('.fastq', '.maf')), 'latin1');
      for (const [, start, size] of truth.matchAll(/^s (?:ref|o\d+) +(\d+) +(\d+)/gm)) {
        if (Number(start) <= 5 || Number(start) + Number(size) >= 245) counts.reachingPrimer++;
      }
      lettersIn(inserts).forEach((insert, k) => {
        counts[inserts.flags[k] & (OPEN_START | OPEN_END) ? 'open' : 'closed']++;
        if (shared(insert, reverse) > shared(insert, forward)) counts.wrongWay++;
      });
      all.push(reads.bases.subarray(0, reads.offsets[1]));
    });
    console.log('pbsim', counts);
    expect(takeCensus(batchOf(all)).pairs.map((entry) => entry.pair.name)).toEqual(['p12']);
    expect(counts.reachingPrimer).toBeGreaterThan(500);
    expect(counts.closed + counts.open).toBeGreaterThan(0.95 * counts.reachingPrimer);
    expect(counts.wrongWay).toBeLessThan(0.002 * counts.reads);
  });
});
