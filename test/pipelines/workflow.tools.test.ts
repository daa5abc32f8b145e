import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Random } from '../../src/core/random.js';
import { runProgram, runShell, tempFolder } from '../support/cli.js';

const PIPELINES = fileURLToPath(new URL('../../pipelines', import.meta.url));
const FILE = Buffer.from(new Random(1).symbols(30_001));

/** A folder, with a space in its name, for the workflow to run in. */
class Lab {
  readonly cwd: string;

  constructor(parent: string = tempFolder()) {
    this.cwd = join(parent, 'my lab');
    fs.mkdirSync(this.cwd);
  }

  path = (name: string) => join(this.cwd, name);
  read = (name: string) => fs.readFileSync(this.path(name));
  list = (name: string) => fs.readdirSync(this.path(name)).sort();

  shell(script: string) {
    const { status, stderr } = runShell(`set -e; ${script}`, { cwd: this.cwd, env: { MADE: made.cwd } });
    expect(status, stderr).toBe(0);
  }

  argsFor(config: object, ...more: string[]) {
    fs.writeFileSync(this.path('config.json'), JSON.stringify(config));
    return [...more, '-s', join(PIPELINES, 'Snakefile'), '--configfile', 'config.json', '--cores', '2'];
  }

  run(config: object, ...more: string[]) {
    const { status, stdout, stderr } = runProgram('snakemake', this.argsFor(config, ...more), {
      cwd: this.cwd,
    });
    const jobs = (rule: string) => stderr.match(new RegExp(`^(local)?rule ${rule}:`, 'gm'))?.length ?? 0;
    return { status, stdout: String(stdout), stderr, jobs };
  }

  expectFile(result: ReturnType<Lab['run']>, name = 'file') {
    expect(result.status, result.stderr).toBe(0);
    expect(this.read(`restored/${name}`).equals(FILE)).toBe(true);
  }

  expectRefusal({ status, stderr }: ReturnType<Lab['run']>, message: string) {
    expect(stderr).toContain(message);
    expect(status).toBe(1);
    expect(fs.existsSync(this.path('restored/file'))).toBe(false);
  }
}

/** Holds the three pools that the workflow made of FILE, as 1.oligos and so on. */
let made: Lab;

beforeAll(() => {
  const parent = fs.mkdtempSync(join(tmpdir(), 'oligoburst-test-'));
  made = new Lab(parent);
  fs.writeFileSync(made.path("Ann's file.bin"), FILE);
  const encode = { length: 250, avoid: ['GAATTC', 'GGATCC'] };
  const { status, stderr } = made.run({ file: "Ann's file.bin", pools: 3, encode, order: 'twist' });
  expect(status, stderr).toBe(0);
  made.shell('for n in 1 2 3; do cp pools/tube1/$n-of-3.oligos $n.oligos; done');
  return () => fs.rmSync(parent, { recursive: true });
});

test('the order sheets follow the config', () => {
  expect(made.list('orders/tube1')).toEqual([1, 2, 3].map((n) => `${n}-of-3.twist.csv`));
  const sheet = String(made.read('orders/tube1/2-of-3.twist.csv'));
  expect(sheet).toMatch(/^pool2\S*,[ACGT]{240,250}\s*$/m);
  expect(sheet).not.toMatch(/GAATTC|GGATCC/);
});

test('packed pools take fewer oligos, and give the file itself back', () => {
  const lab = new Lab();
  lab.shell('seq 20000 > numbers.txt');
  expect(lab.run({ file: 'numbers.txt', pools: 2, encode: { pack: true } }).status).toBe(0);
  expect(lab.read('pools/tube1/1-of-2.oligos').length).toBeLessThan(lab.read('numbers.txt').length / 2);
  expect(lab.run({ reads: ['pools/tube1/1-of-2.oligos', 'pools/tube1/2-of-2.oligos'] }).status).toBe(0);
  lab.shell('cmp restored/file numbers.txt');
});

test('pools can be certified', () => {
  const lab = new Lab();
  lab.shell('seq 20 > numbers.txt');
  const encode = { code: 'dense', certify: true };
  const { status, stdout, stderr } = lab.run({ file: 'numbers.txt', pools: 1, encode }, '-n', '-p');
  expect([status, stdout + stderr]).toEqual([0, expect.stringContaining(' --certify')]);
});

test('noisy reads in a folder, a pair of mates and some strays are enough to get the file back', () => {
  const lab = new Lab();
  // Pool 3 is only in the mates, and neither of those spans an oligo.
  lab.shell(`
    mkdir -p 'run 1/fastq pass'; echo '<html></html>' > 'run 1/report.html'
    for seed in 1 2 3; do
      oligoburst simulate "$MADE"/orders/tube1/[12]-* --channel nanopore --coverage 5 --seed $seed -o "run 1/fastq pass/reads $seed.fastq.gz"
    done
    oligoburst simulate "$MADE/3.oligos" --channel illumina --paired --coverage 8 -o pairs
    awk '{ print > (int((NR - 1) / 4) % 2 ? "lane R2.fastq" : "lane R1.fastq") }' pairs
    oligoburst encode pairs --primers p77 --to fasta | sed -n 1,10p | oligoburst simulate -o 'run 1/strays.fastq'`);
  const reads = ['lane R1.fastq', 'run 1', 'lane R2.fastq'];
  const result = lab.run({ reads, name: 'my file.bin', temp_dir: 'my scratch' });
  lab.expectFile(result, 'my file.bin');
  expect(result.jobs('demux')).toBe(5);
  expect(result.stderr).toContain('parts/tube1/p77 was not recovered, and is not needed');
});

test('a missing pool is named, and is the only one decoded when its reads arrive', () => {
  const lab = new Lab();
  lab.shell('mkdir -p run/deep; oligoburst simulate "$MADE"/[13].oligos -o run/deep/first.fastq');
  lab.expectRefusal(lab.run({ reads: 'run' }), 'pool 2 of 3 is missing');

  lab.shell('oligoburst simulate "$MADE"/2.oligos -o run/deep/again.fastq');
  const result = lab.run({ reads: 'run' });
  lab.expectFile(result);
  expect([result.jobs('demux'), result.jobs('decode_pool')]).toEqual([1, 1]);
});

test('a pool swapped for that of another file is named; a second tube, with the same primers, supplies it', () => {
  const lab = new Lab();
  lab.shell(`
    seq 1000 > other; oligoburst encode other --pool 2/3 --length 250 -o other.oligos
    oligoburst simulate "$MADE"/[13].oligos other.oligos -o a.fastq
    oligoburst encode "$MADE/Ann's file.bin" --pool 2/3 --primers p1 | oligoburst simulate -o b.fastq`);
  lab.expectRefusal(lab.run({ reads: { a: 'a.fastq' } }), 'parts/a/p2 is pool 2 of 3 of another file');
  lab.expectFile(lab.run({ reads: { a: 'a.fastq', b: 'b.fastq' }, ignore: ['a/p2'] }));
});

test.each(['a job', 'Snakemake with its jobs'])(
  'a rerun finishes the work after %s was killed',
  async (victim) => {
    const lab = new Lab();
    lab.shell('oligoburst simulate "$MADE"/[123].oligos --channel nanopore --coverage 15 -o reads.fastq');
    const config = { reads: 'reads.fastq' };
    const snakemake = spawn('snakemake', lab.argsFor(config), {
      cwd: lab.cwd,
      detached: true,
      stdio: 'ignore',
    });
    const ended = once(snakemake, 'exit');
    const group = -snakemake.pid!;
    onTestFinished(() => void (snakemake.exitCode ?? snakemake.signalCode ?? process.kill(group, 'SIGKILL')));

    // A decoder's unfinished output is named after its pair and its process.
    const unfinished = () =>
      lab.list('parts/tube1').flatMap((name) => /^\.(p\d)\.(\d+)-\w+\.part$/.exec(name) ?? []);
    await vi.waitFor(() => expect(unfinished()).not.toEqual([]), { interval: 2, timeout: 300_000 });
    const [leftOver, pair, pid] = unfinished();
    process.kill(victim === 'a job' ? Number(pid) : group, 'SIGKILL');
    expect(await ended).toEqual(victim === 'a job' ? [1, null] : [null, 'SIGKILL']);
    expect(lab.list('parts/tube1')).not.toContain(`${pair}.json`);
    // What a later kill could have left is not to be trusted either.
    lab.shell(`echo half > parts/tube1/${pair}; echo '{"verdict":' > parts/tube1/.${pair}.json`);

    if (victim !== 'a job') expect(lab.run(config, '--unlock').status).toBe(0);
    const result = lab.run(config, ...(victim === 'a job' ? [] : ['--rerun-incomplete']));
    lab.expectFile(result);
    expect(result.jobs('demux')).toBe(0);
    expect(lab.list('parts/tube1')).toContain(leftOver);
  },
);

test('pools past the built-in pairs go to a further tube', () => {
  const { stdout } = new Lab().run(
    { file: made.path('1.oligos'), pools: 130 },
    '--dry-run',
    '--printshellcmds',
  );
  expect(stdout).toMatch(/--pool 128\/130 .*--primers=p128 .*-o pools\/tube1\/128-of-130.oligos/);
  expect(stdout).toMatch(/--pool 130\/130 .*--primers=p2 .*-o pools\/tube2\/130-of-130.oligos/);
});

test('the example config is valid', () => {
  const lab = new Lab();
  lab.shell('mkdir -p run1/fastq_pass run2; touch backup.tar run2/R{1,2}.fastq.gz');
  const args = [
    '-n',
    '-s',
    join(PIPELINES, 'Snakefile'),
    '--configfile',
    join(PIPELINES, 'workflow/config.example.yaml'),
  ];
  const { status, stdout, stderr } = runProgram('snakemake', args, { cwd: lab.cwd });
  expect(status, stderr).toBe(0);
  expect(String(stdout)).toMatch(/^encode_pool +8 /m);
});

test.each([
  [{}, 'the config needs "file" and "pools" to encode, or "reads" to decode'],
  [{ read: 'x' }, 'unknown key "read"'],
  [{ file: 'x', pools: 0 }, '"pools" in the config must be a whole number from 1 to 65535, not 0'],
  [{ file: 'x', pools: 2, encode: { primers: 'p1' } }, '"encode" in the config must be a mapping'],
  [{ reads: 'nowhere' }, 'nowhere, and there is no such file or folder'],
  [{ reads: '.' }, 'where the workflow writes'],
])('the config %j is refused', (config, message) => {
  const { status, stderr } = new Lab().run(config);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain('Traceback');
  expect(status).toBe(2);
});
