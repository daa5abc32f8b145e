import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lettersOf } from '../../src/core/sequences.js';
import { withFailure } from '../../src/report/run-report.js';
import { randomBytes, recover, oligosByPart, oligosOf } from '../support/archives.js';
import { runCli, runShell, tempFolder } from '../support/cli.js';

const FILE = randomBytes(6000);

async function oligoLines(file: Buffer, options = {}): Promise<string[]> {
  return (await oligosByPart(file, options)).map(lettersOf);
}

function labWith(reads: string) {
  const cwd = tempFolder();
  writeFileSync(join(cwd, 'reads.txt'), reads);
  const read = (name: string) => readFileSync(join(cwd, name));
  return {
    cwd,
    read,
    report: () => JSON.parse(read('run.json').toString()),
    decode: (args: string) => runCli(['decode', ...args.split(' ')], { cwd }),
  };
}

const fullLab = async () => labWith((await oligoLines(FILE)).join('\n'));

describe('--report', () => {
  test('tells of a run that succeeds', async () => {
    const oligos = await oligoLines(FILE, { primers: 'p2' });
    const lab = labWith([...oligos.slice(7), ...oligos.slice(7, 10)].join('\n'));
    const { status, stderr } = lab.decode('reads.txt -o out --report run.json');
    expect(status, stderr).toBe(0);
    expect(lab.read('out').equals(FILE)).toBe(true);
    const { segments, coverage, ...report } = lab.report();
    expect(report).toMatchObject({
      verdict: 'recovered',
      strand: { code: 'burst', primers: 'p2' },
      archive: {
        bytes: 6000,
        sha256: createHash('sha256').update(FILE).digest('hex'),
        strands: oligos.length,
      },
      reads: { total: oligos.length - 4, clean: oligos.length - 4 },
      inputs: ['reads.txt'],
      warnings: [],
    });
    const [{ written, needed, margin }] = segments;
    expect(margin).toBe(written - needed - 7);
    expect(coverage).toEqual([7, written - 10, 3]);
    // The density counts the primers, as encode's does.
    expect(stderr).toContain(`${(48000 / oligos.join('').length).toFixed(3)} bits per nucleotide`);
  });

  test("measures a channel's errors", async () => {
    const lab = await fullLab();
    const script = `oligoburst simulate reads.txt --channel iid --substitutions 2% --deletions 1% |
      oligoburst decode -o out --report run.json`;
    expect(runShell(script, lab).status).toBe(0);
    const { substitutions, insertions, deletions } = lab.report().errors;
    expect(substitutions).toBeCloseTo(0.02, 2);
    expect(deletions).toBeCloseTo(0.01, 2);
    expect(insertions).toBeLessThan(0.002);
  });

  test('is written when the reads are too few, and the output is not', async () => {
    const lab = labWith((await oligoLines(FILE)).slice(60).join('\n'));
    const { status, stderr } = lab.decode('reads.txt -o out --report run.json');
    expect(status).toBe(1);
    expect(lab.report()).toMatchObject({ verdict: 'failed', missing: [{ start: 0, end: 6000 }] });
    expect(stderr).toContain(lab.report().reason);
    expect(readdirSync(lab.cwd).sort()).toEqual(['reads.txt', 'run.json']);
  });

  test.each([
    ['reads.txt -o out', 1, 'holds no reads'],
    ['absent.fastq -o out', 2, 'cannot read absent.fastq'],
    ['reads.txt/below -o out', 2, 'not a folder'],
    ['reads.txt -o absent/out', 2, 'cannot write absent/out'],
  ])('is written for decode %s', (args, status, reason) => {
    const lab = labWith('');
    expect(lab.decode(`${args} --report run.json`).status).toBe(status);
    expect(lab.report()).toMatchObject({ verdict: 'failed', reason: expect.stringContaining(reason) });
  });

  test('does not say "recovered" if the file could not be written', async () => {
    const lab = await fullLab();
    expect(lab.decode('reads.txt -o /dev/full --report run.json').status).toBe(2);
    expect(lab.report()).toMatchObject({ verdict: 'failed', reason: expect.stringContaining('full') });
  });

  test("a failure after the decoder's verdict keeps its findings", async () => {
    const { report } = await recover(await oligosOf(FILE));
    expect(report.verdict).toBe('recovered');
    expect(withFailure(report, 'wrong hash')).toEqual({ ...report, verdict: 'failed', reason: 'wrong hash' });
  });

  test('holds the warnings', async () => {
    const lab = await fullLab();
    writeFileSync(join(lab.cwd, 'cut.fastq'), '@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII');
    expect(lab.decode('reads.txt cut.fastq -o out --report run.json').status).toBe(0);
    expect(lab.report().warnings).toEqual([expect.stringContaining('cut.fastq, line')]);
  });

  test.each([
    ['--report run.pdf -o out', '.json or an .html'],
    ['--report absent/run.json -o out', 'cannot write absent/run.json'],
    ['--report folder.json -o out', 'it is a folder'],
    ['--report out.json -o ./out.json', 'also the output'],
    ['--report to-out.json -o out', 'also the output'],
    ['--report to-reads.json -o out', 'also an input'],
  ])('%s is refused before the work', async (args, message) => {
    const lab = await fullLab();
    mkdirSync(join(lab.cwd, 'folder.json'));
    symlinkSync('out', join(lab.cwd, 'to-out.json'));
    symlinkSync('reads.txt', join(lab.cwd, 'to-reads.json'));
    const before = [readdirSync(lab.cwd), lab.read('reads.txt').toString()];
    expect(lab.decode(`reads.txt ${args}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect([readdirSync(lab.cwd), lab.read('reads.txt').toString()]).toEqual(before);
  });

  test('is refused where standard output goes', async () => {
    const { status, stderr } = runShell(
      'oligoburst decode reads.txt --report x.json > x.json',
      await fullLab(),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining('also the output')]);
  });
});

describe('--partial', () => {
  test('writes the segments that verify, zeros for the other, and exits with 1', async () => {
    const file = randomBytes(1_400_000);
    const lab = labWith((await oligoLines(file)).toSpliced(20_000, 5000).join('\n'));
    const { status, stderr } = lab.decode('reads.txt --partial -o out --report run.json');
    const { verdict, missing, segments } = lab.report();
    expect([status, verdict]).toEqual([1, 'partial']);
    expect(segments.map(({ recovered }) => recovered)).toEqual([true, false, true]);
    const [start, end] = [segments[1].start, segments[2].start];
    expect(missing).toEqual([{ start, end }]);
    expect(stderr).toContain(`${start}-${end - 1}`);
    expect(lab.read('out').equals(Buffer.from(file).fill(0, start, end))).toBe(true);

    const piped = lab.decode('reads.txt --partial');
    expect([piped.status, piped.stdout.equals(lab.read('out'))]).toEqual([1, true]);
    const whole = lab.decode('reads.txt');
    expect([whole.status, whole.stdout.length]).toEqual([1, 0]);
  });

  test('changes nothing when all is there', async () => {
    const { status, stdout } = (await fullLab()).decode('reads.txt --partial');
    expect([status, stdout.equals(FILE)]).toEqual([0, true]);
  });

  test('writes nothing without the manifest', async () => {
    const lab = labWith((await oligoLines(FILE)).slice(0, 50).join('\n'));
    expect(lab.decode('reads.txt --partial -o out').status).toBe(1);
    expect(existsSync(join(lab.cwd, 'out'))).toBe(false);
  });
});

test.each(['absent', 'reads.txt'])('--temp-dir %s is refused though nothing would spill', async (folder) => {
  const lab = await fullLab();
  const { status, stderr } = lab.decode(`reads.txt -o out --temp-dir ${folder}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${folder}: cannot keep temporary data`)]);
  expect(readdirSync(lab.cwd)).toEqual(['reads.txt']);
});
