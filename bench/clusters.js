// How many real strands come back from K reads each? These strands were not written by our encoder, so the
// decoder is handed a 48-bit check of each, of the kind that a dense strand carries, and its length.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { Random } from '../dist/core/random.js';
import { batchOf, lettersOf } from '../dist/core/sequences.js';
import { EFFORTS } from '../dist/reads/efforts.js';
import { learnModel } from '../dist/reads/error-model.js';
import { emptyTally } from '../dist/reads/error-tally.js';
import { ListDecoder, LONGEST_READ } from '../dist/reads/list-decoder.js';
import { readClusterFolder } from './cluster-folder.js';

const program = new Command('npm run bench:clusters --')
  .argument('<folder>', 'holds Centers.txt and Clusters.txt')
  .requiredOption('--reads <K>', 'reads to take from each cluster that has as many', Number)
  .addOption(new Option('--half <which>', 'only this half of the clusters').choices(['first', 'second']))
  .option('--spoa', "also report spoa's consensus of the same reads")
  .parse();
const options = program.opts();
if (!(Number.isInteger(options.reads) && options.reads > 0))
  program.error('--reads needs a whole number from 1');

const CHECK_BITS = 48;
const keyBytes = new Random(1)
  .symbols(32 * LONGEST_READ)
  .map((byte, i) => (i % 8 < CHECK_BITS / 8 ? byte : 0));
const keys = new BigUint64Array(keyBytes.buffer);
const hashOf = (word) => word.reduce((sum, base, i) => sum ^ keys[4 * i + base], 0n);
const isSame = (a, b) => a !== undefined && Buffer.compare(a, b) === 0;

/** All that the decoder gets besides the reads. */
const checkOf = (length, target) => ({
  length,
  maxRun: Infinity,
  checkBits: CHECK_BITS,
  tailLength: 0,
  keys: () => keyBytes.subarray(0, 32 * length),
  expectTail: () => ({ index: 0, target }),
  accept: (words) => ({ strand: words.slice(0, length) }),
});

/** As in `decode`: each effort in turn on what is left, with rates learnt from what has been decoded. */
function decodeAll(problems) {
  const decoder = new ListDecoder();
  const tally = emptyTally();
  const answers = problems.map(() => undefined);
  const prepare = ({ reads, check }, effort) => {
    decoder.useReads(reads);
    decoder.prepare(0, reads.turned.length, check.length, check.maxRun, effort);
  };
  for (const effort of EFFORTS) {
    decoder.useModel(learnModel(tally));
    problems.forEach((problem, i) => {
      if (answers[i]) return;
      prepare(problem, effort);
      answers[i] = decoder.search(problem.check, effort)?.strand;
      if (answers[i])
        problem.reads.turned.forEach((_, read) => decoder.tally(tally, problem.reads, read, answers[i]));
    });
  }
  const guess = (problem) => (prepare(problem, EFFORTS[2]), decoder.likeliest());
  return { answers, guesses: () => problems.map(guess) };
}

function spoaConsensus(reads, folder) {
  const file = join(folder, 'reads.fa');
  writeFileSync(file, reads.map((read, i) => `>${i}\n${lettersOf(read)}\n`).join(''));
  const { stdout, error } = spawnSync('spoa', ['--algorithm', '1', file], { encoding: 'latin1' });
  if (error) program.error('--spoa needs spoa on the PATH');
  return stdout.trim().split('\n').at(-1);
}

const all = readClusterFolder(resolve(process.env.INIT_CWD ?? '.', program.args[0]));
const middle = Math.floor(all.length / 2);
const cases = ({ first: all.slice(0, middle), second: all.slice(middle) }[options.half] ?? all)
  .filter(({ reads }) => reads.length >= options.reads)
  .map(({ strand, reads }) => ({ strand, reads: reads.slice(0, options.reads) }));
if (cases.length === 0) program.error(`no cluster has ${options.reads} reads`);
const problems = cases.map(({ strand, reads }) => ({
  reads: { ...batchOf(reads), turned: new Uint8Array(reads.length) },
  check: checkOf(strand.length, hashOf(strand)),
}));

const start = performance.now();
const { answers, guesses } = decodeAll(problems);
const msPerCluster = Number(((performance.now() - start) / cases.length).toFixed(2));
const percent = (isRight) => Number(((100 * cases.filter(isRight).length) / cases.length).toFixed(1));
const unchecked = guesses();

console.log(`${cases.length} clusters, ${options.reads} reads each`);
if (options.spoa) {
  const folder = mkdtempSync(join(tmpdir(), 'oligoburst-bench-'));
  console.log(
    `spoa: ${percent(({ strand, reads }) => spoaConsensus(reads, folder) === lettersOf(strand))}% exact`,
  );
  rmSync(folder, { recursive: true });
}
console.log(
  JSON.stringify({
    exact: percent(({ strand }, i) => isSame(answers[i], strand)),
    wrong: cases.filter(({ strand }, i) => answers[i] && !isSame(answers[i], strand)).length,
    withoutCheck: percent(({ strand }, i) => isSame(unchecked[i], strand)),
    msPerCluster,
  }),
);
