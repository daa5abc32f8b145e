// Each stage alone, on one thread, against a baseline that does the same job or else against gzip.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { init, reedSolomon } from '@typeberry/native';
import { addParity, mend } from '../dist/archive/reed-solomon.js';
import { sequenceOligos } from '../dist/channel/sequencer.js';
import { Random } from '../dist/core/random.js';
import { batchOf, lettersOf, selectFrom, sequencesOf } from '../dist/core/sequences.js';
import { FastxWriter } from '../dist/formats/fastx-writer.js';
import { parseChunks } from '../dist/formats/read.js';
import { decodePiles } from '../dist/decode/resolvers/pile-jobs.js';
import { Binner } from '../dist/reads/binner.js';
import { SEEDINGS } from '../dist/decode/tuning.js';
import { learnModel } from '../dist/reads/error-model.js';
import { emptyTally } from '../dist/reads/error-tally.js';
import { parsePrimers, flanksOf } from '../dist/strand/primers.js';
import { createTrimmer } from '../dist/reads/primers/trim.js';
import { findStrand } from '../dist/strand/finder.js';
import { planStrand } from '../dist/strand/planner.js';
import { StrandCode } from '../dist/strand/strand-code.js';
import { splice } from '../test/strand/damage.js';
import { draftOf, flanked, N, withUnknown } from '../test/strand/drafts.js';
import { plainStrandCode } from '../test/strand/plain-strand.js';
import { fastest, figure, hasProgram, printTable, run } from './measure.js';

const STRANDS = 16_384;
const NANOPORE = { channel: 'nanopore', adapters: false, forwardOnly: true, spread: 0 };

/** Microseconds for each of `count` items. */
const each = (count, action, runs = 5) => (1e6 * fastest(runs, action)) / count;
const row = (stage, ours, baseline, theirs) => [
  stage,
  figure(ours),
  baseline,
  figure(theirs),
  figure(theirs / ours),
];
const firstOf = (batch, count) => selectFrom(batch, [...Array(count).keys()]);

function expectThat(holds, what) {
  if (!holds) throw new Error(`the benchmark's own check failed: ${what}`);
}

async function outerRows() {
  await init.reedSolomon();
  // The baseline takes only multiples of 64 bytes.
  const [data, parity, width] = [13_926, 2458, 64];
  const codeword = { shards: new Uint8Array(randomBytes(STRANDS * width)), width, data, parity };
  const original = codeword.shards.slice(0, data * width);
  const ourEncoding = each(STRANDS, () => addParity(codeword));
  let theirParity;
  const theirEncoding = each(STRANDS, () => {
    theirParity = reedSolomon.encode(parity, new reedSolomon.ShardsCollection(width, original)).take_data();
  });

  // The first `parity` data shards are lost.
  const missing = new Uint8Array(STRANDS).fill(1, 0, parity);
  const isRight = () => Buffer.compare(original, codeword.shards.subarray(0, original.length)) === 0;
  const ourDecoding = each(STRANDS, () =>
    expectThat(
      mend({ ...codeword, shards: codeword.shards.fill(0, 0, width) }, missing, isRight) === 0,
      'erasures',
    ),
  );
  const kept = Buffer.concat([original.subarray(parity * width), theirParity]);
  const indices = Uint16Array.from({ length: data }, (_, i) => parity + i);
  const theirDecoding = each(STRANDS, () =>
    reedSolomon.decode(data, parity, new reedSolomon.ShardsCollection(width, kept, indices)).take_data(),
  );
  return [
    row('outer code: add parity', ourEncoding, '@typeberry/native', theirEncoding),
    row('outer code: fill erasures', ourDecoding, '@typeberry/native', theirDecoding),
  ];
}

async function strandAndFormatRows() {
  const layout = planStrand('burst', 300, 2);
  const [code, plain] = [new StrandCode(layout), plainStrandCode(layout)];
  const packets = new Uint8Array(randomBytes(STRANDS * layout.packetBytes));
  const gzip = each(STRANDS, () => gzipSync(packets));
  const oligos = code.encode(packets);
  const reads = sequenceOligos(oligos, { burst: 2, forwardOnly: true });
  const decode = (batch) =>
    expectThat(code.decode(batch, { form: 'oligo', errors: 0 }).packets.length === packets.length, 'reads');
  const somePackets = Array.from({ length: 50 }, (_, i) => packets.subarray(50 * i, 50 * i + 50));

  const fasta = new FastxWriter('fasta').write(oligos);
  let parsing = Infinity;
  for (let i = 0; i < 5; i++) {
    const start = performance.now();
    for await (const batch of parseChunks([fasta])) expectThat(batch.bases.length > 0, 'parsing');
    parsing = Math.min(parsing, (1000 * (performance.now() - start)) / STRANDS);
  }
  const PLAIN = 'src/codes, plain coder';
  return [
    row(
      'burst code: write a strand',
      each(STRANDS, () => code.encode(packets)),
      PLAIN,
      each(50, () => somePackets.forEach(plain.encode)),
    ),
    row(
      'burst code: mend two bursts',
      each(STRANDS, () => decode(reads)),
      PLAIN,
      each(50, () => sequencesOf(firstOf(reads, 50)).forEach(plain.recover)),
    ),
    row(
      'burst code: read a clean strand',
      each(STRANDS, () => decode(oligos)),
      'zlib on its packet',
      gzip,
    ),
    row(
      'write FASTA',
      each(STRANDS, () => new FastxWriter('fasta').write(oligos)),
      'zlib on its packet',
      gzip,
    ),
    row('parse FASTA', parsing, 'zlib on its packet', gzip),
  ];
}

/** Every way to undo one error that changes the length by `shift`. */
function* undone(word, shift) {
  const [removed, added] = shift > 0 ? [0, shift] : [1, 1 + shift];
  for (let at = 0; at + removed <= word.length; at++) {
    for (let patch = 0; patch < 4 ** added; patch++)
      yield splice(word, at, removed, [patch & 3, patch >> 2].slice(0, added));
  }
}

function denseRow() {
  const code = new StrandCode(planStrand('dense', 300, 2));
  const random = new Random(1);
  const strands = sequencesOf(code.encode(random.symbols(200 * code.layout.packetBytes)));
  const reads = strands.map((strand) =>
    splice(splice(strand, 200, 1, [strand[200] ^ 1]), random.below(190), 2),
  );
  const ours = each(200, () =>
    expectThat(
      code.decode(batchOf(reads), { form: 'forward', errors: 2 }).outcomes.every(Boolean),
      'two errors',
    ),
  );
  // Brute force gets the same fast check, and tries each pair of kinds of error in one order only.
  const bruteForce = () => {
    let found = 0;
    for (const shifts of [
      [0, 2],
      [1, 1],
    ]) {
      for (const once of undone(reads[0], shifts[0]))
        found += code.decode(batchOf([...undone(once, shifts[1])]), { form: 'forward', errors: 0 }).packets
          .length;
    }
    expectThat(found > 0, 'brute force');
  };
  return row('dense code: mend two errors', ours, 'brute force', each(1, bruteForce, 1));
}

function finderRow() {
  const code = new StrandCode(planStrand('dense', 300, 2));
  const random = new Random(1);
  const strands = sequencesOf(code.encode(random.symbols(200 * code.layout.packetBytes)));
  const holed = strands.map((strand) => withUnknown(strand, 6, random));
  const drafts = holed.map((bases) => draftOf(flanked(bases, 15, 15, random)));
  const ours = each(200, () =>
    expectThat(
      drafts.every((draft) => findStrand(draft, code.layout, 16)),
      'drafts',
    ),
  );
  // Brute force is told the strand's place and side, and its words are made beforehand.
  const words = batchOf(
    Array.from({ length: 4 ** 6 }, (_, guess) => {
      let digits = 0;
      return holed[0].map((base) => (base === N ? (guess >> (2 * digits++)) & 3 : base));
    }),
  );
  const bruteForce = () =>
    expectThat(code.decode(words, { form: 'forward', errors: 0 }).packets.length > 0, 'fills');
  return row('dense code: find a strand with 6 N', ours, 'brute force', each(1, bruteForce));
}

function readRows(folder) {
  const code = new StrandCode(planStrand('burst', 300, 2));
  const oligos = code.encode(new Random(2).symbols(2000 * code.layout.packetBytes));
  const reads = sequenceOligos(oligos, { ...NANOPORE, coverage: 6 });
  expectThat(reads.offsets.length === 12_001, 'six reads of each strand');
  const fastq = new FastxWriter('fastq').write(reads);
  const gzip = each(12_000, () => gzipSync(fastq), 2);
  const pair = parsePrimers('p1');
  const primed = new StrandCode(planStrand('burst', 300, 2, 40), flanksOf(pair));
  const untrimmed = sequenceOligos(primed.encode(new Random(3).symbols(2000 * primed.layout.packetBytes)), {
    channel: 'nanopore',
    coverage: 6,
    spread: 0,
  });
  const rows = [
    row(
      'trim a nanopore read',
      each(12_000, () => createTrimmer(pair, primed.length).trim(untrimmed)),
      'zlib on its FASTQ',
      gzip,
    ),
    row(
      'bin a nanopore read',
      each(12_000, () => {
        const binner = new Binner(20);
        binner.open(SEEDINGS.sparse(12_000, 300), reads.bases.length);
        binner.assign(reads);
      }),
      'zlib on its FASTQ',
      gzip,
    ),
  ];
  if (!hasProgram('spoa')) return [...rows, ['decode a cluster of 6', '', 'skipped: spoa is absent', '', '']];

  const clusters = {
    ...firstOf(reads, 600),
    turned: new Uint8Array(600),
    numbers: new Uint32Array(600),
    tags: new Uint32Array(600),
    firsts: Uint32Array.from({ length: 101 }, (_, i) => 6 * i),
  };
  const job = { piles: clusters, layouts: [code.layout], level: 1, model: learnModel(emptyTally()) };
  const decode = () => decodePiles.run(job);
  const files = Array.from({ length: 101 }, (_, i) => {
    // The last holds one base, to take the time of starting spoa off.
    const members =
      i < 100
        ? sequencesOf(clusters)
            .slice(6 * i, 6 * i + 6)
            .map(lettersOf)
        : ['A'];
    writeFileSync(join(folder, `${i}.fa`), members.map((read) => `>r\n${read}\n`).join(''));
    return join(folder, `${i}.fa`);
  });
  const spoa = (paths) =>
    each(100, () => paths.forEach((path) => run('spoa', ['--algorithm', '1', path])), 3);
  const theirs = spoa(files.slice(0, 100)) - spoa(Array(100).fill(files[100]));
  const share = decode().facts[0].ways.length;
  return [
    ...rows,
    row(`decode a cluster of 6 (${share}% succeed)`, each(100, decode), 'spoa, no start-up', theirs),
  ];
}

export async function benchStages(folder) {
  const rows = [
    ...(await outerRows()),
    ...(await strandAndFormatRows()),
    denseRow(),
    finderRow(),
    ...readRows(folder),
  ];
  printTable(
    'Stages at 300 nt, in µs for a strand, read or cluster',
    ['stage', 'ours', 'baseline', 'its time', 'times as fast'],
    rows,
  );
}
