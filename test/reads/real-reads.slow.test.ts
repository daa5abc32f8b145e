import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readClusterFolder } from '../../bench/cluster-folder.js';
import { basesOf, batchOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { SEEDINGS } from '../../src/decode/tuning.js';
import { Binner } from '../../src/reads/binner.js';
import { parsePrimers } from '../../src/strand/primers.js';
import { createTrimmer } from '../../src/reads/primers/trim.js';
import { runProgram, sharedPath } from '../support/cli.js';

describe.skipIf(!sharedPath('data'))('real reads (skipped without the public data)', () => {
  test.each([
    [2, 75],
    [3, 93],
    [5, 99],
  ])('%i nanopore reads give at least %i in 100 strands, and none wrong', (reads, least) => {
    const args = [
      'bench/clusters.js',
      sharedPath('data/nanopore-clusters'),
      '--reads',
      `${reads}`,
      '--half',
      'second',
    ];
    const result = JSON.parse(runProgram(process.execPath, args).stdout.toString().trim().split('\n').at(-1));
    expect(result.exact).toBeGreaterThanOrEqual(least);
    expect(result.wrong).toBe(0);
  });

  test("clustering raw Illumina reads agrees with their designs' for 99 reads in 100", () => {
    const designOf = new Map();
    readClusterFolder(sharedPath('data/illumina-clusters')).forEach(({ reads }, design) => {
      for (const read of reads)
        designOf.set(lettersOf(read), design).set(lettersOf(reverseComplement(read)), design);
    });
    const raw = gunzipSync(readFileSync(sharedPath('data/illumina-raw/reads.fastq.gz')))
      .toString()
      .split('\n')
      .filter((_, line) => line % 4 === 1);
    const inserts = createTrimmer(parsePrimers('ATAATTGGCTCCTGCTTGCA,TTGCACTTTCCGCCTACATT')).trim(
      batchOf(raw.map(basesOf)),
    );
    const binner = new Binner(22);
    binner.open(SEEDINGS.sparse(inserts.sources.length, 160), inserts.bases.length);
    const labels = binner.assign(inserts);

    // A read agrees if its cluster and its design are each other's commonest.
    const pairs = Array.from(labels, (label, i) => [
      `cluster ${label >> 1}`,
      designOf.get(raw[inserts.sources[i]]),
    ]).filter(([, design]) => design !== undefined);
    const [counts, best] = [new Map(), new Map()];
    for (const pair of pairs) {
      const count = counts.set(`${pair}`, (counts.get(`${pair}`) ?? 0) + 1).get(`${pair}`);
      for (const side of pair)
        if (count > (best.get(side)?.count ?? 0)) best.set(side, { pair: `${pair}`, count });
    }
    const agreeing = pairs.filter((pair) => pair.every((side) => best.get(side).pair === `${pair}`)).length;
    const assigned = raw.filter((read) => designOf.has(read)).length;
    console.log(`${agreeing} of ${assigned} reads agree`);
    expect(assigned).toBeGreaterThan(46_000);
    expect(agreeing / assigned).toBeGreaterThanOrEqual(0.99);
  });
});
