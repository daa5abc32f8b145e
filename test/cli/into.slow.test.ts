import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { text } from '../pack/support.js';
import { randomBytes } from '../support/archives.js';
import { CLI, runCli, runShell, tempFolder } from '../support/cli.js';

function lab() {
  const cwd = tempFolder();
  const at = (path) => join(cwd, path);
  const shell = (script) => {
    const { status, stderr } = runShell(`set -e; ${script}`, { cwd });
    expect(status, stderr).toBe(0);
    return stderr;
  };
  return { cwd, at, shell, decode: (args) => runCli(['decode', ...args.split(' ')], { cwd }) };
}

test('a tube of a packed file, a folder, a plain archive and three pools comes back from nanopore reads', () => {
  const { at, shell, decode } = lab();
  fs.writeFileSync(at('notes.txt'), text(9000));
  fs.writeFileSync(at('plain'), randomBytes(2000));
  fs.writeFileSync(at('big.bin'), randomBytes(7001, 2));
  const lines = shell(`
    mkdir -p 'thèse 1/año/empty'; cp notes.txt 'thèse 1/año/naïve file.txt'; : > 'thèse 1/nothing'
    echo 'echo hi' > 'thèse 1/run'; chmod +x 'thèse 1/run'; touch -d @1000000000 'thèse 1/run' 'thèse 1/año'
    for n in 1 2 3; do oligoburst encode -q --pack big.bin --preset nanopore --pool $n/3 -o $n.oligos; done
    oligoburst encode -q --pack notes.txt --preset nanopore --primers p4 -o 4.oligos
    oligoburst encode -q 'thèse 1' --preset nanopore --primers p5 -o 5.oligos
    oligoburst encode -q plain --primers p6 -o 6.oligos
    oligoburst simulate -q ?.oligos --channel nanopore --coverage 15 | oligoburst decode --into out --report out/run.json
    diff -r 'thèse 1' 'out/thèse 1'; cmp notes.txt out/notes.txt; cmp big.bin out/big.bin
    cmp plain out/$(sha256sum plain | cut -c1-16).bin; test -x 'out/thèse 1/run'; test ! -x out/notes.txt`);
  expect(
    lines
      .trim()
      .split('\n')
      .map((line) => line.split(' ')[0]),
  ).toEqual(Array(4).fill('recovered'));
  expect(fs.readdirSync(at('out'))).toHaveLength(5);
  for (const name of ['run', 'año']) expect(fs.statSync(at(`out/thèse 1/${name}`)).mtimeMs).toBe(1e12);
  expect(JSON.parse(fs.readFileSync(at('out/run.json'), 'utf8')).archives).toHaveLength(4);

  shell(`oligoburst export 5.oligos --to fasta | awk 'int((NR - 1) / 2) % 2' > half.fasta`);
  const { status, stderr } = decode('1.oligos 3.oligos 4.oligos half.fasta --into some');
  expect([status, fs.readdirSync(at('some'))]).toEqual([1, ['notes.txt']]);
  expect(stderr).toMatch(/^failed .*primers p5/m);
  expect(stderr).toMatch(/^failed .*pool 2 of 3 is missing/m);
});

test('with the first of five segments lost, --partial gives the other files and names the rest', () => {
  const { at, shell, decode } = lab();
  const names = Array.from({ length: 50 }, (_, i) => `d/${100 + i}`);
  fs.mkdirSync(at('d'));
  names.forEach((name, i) => fs.writeFileSync(at(name), randomBytes(7000, i)));
  shell(`oligoburst encode d --code dense --length 55 --to fasta | tail -n +${2 * 16_384 + 1} > left.fasta`);

  expect([decode('left.fasta --into none').status, fs.existsSync(at('none'))]).toEqual([1, false]);
  const { status, stderr } = decode('left.fasta --partial --into out --report run.json');
  const [{ reports }] = JSON.parse(fs.readFileSync(at('run.json'), 'utf8')).archives;
  expect(reports[0].segments.map(({ recovered }) => recovered)).toEqual([false, true, true, true, true]);
  const lost = Math.ceil(reports[0].segments[0].bytes / 7000);
  expect([status, stderr.match(/d\/\d+/g)]).toEqual([1, names.slice(0, lost)]);
  expect(decode('left.fasta --partial -o d.tar').status).toBe(1);
  shell(`rm ${names.slice(0, lost).join(' ')}; diff -r d out/d; mkdir x; tar -xf d.tar -C x; diff -r d x/d`);
});

test('with --follow it ends once all is verified, though the pipe stays open', async () => {
  const { cwd, at, shell } = lab();
  shell(`
    seq 3000 > a; seq 500 > b
    for n in 1 2; do oligoburst encode --pack a --pool $n/2 -o $n.oligos; done
    oligoburst encode --pack b --primers p3 -o 3.oligos; oligoburst simulate ?.oligos --coverage 6 -o reads`);
  const child = spawn(process.execPath, [CLI, 'decode', '--follow', '--into', 'out'], { cwd });
  onTestFinished(() => void child.kill());
  child.stdin.on('error', () => {}).write(fs.readFileSync(at('reads')));
  expect(await once(child, 'exit')).toEqual([0, null]);
  shell('cmp a out/a; cmp b out/b');
});

test('pools that the disk has no room to join get their line, and the next file is still written', () => {
  const { cwd, at, shell } = lab();
  shell(`
    seq 20000 > large; seq 500 > small
    for n in 1 2; do
      oligoburst encode --pack large --pool $n/2 -o $n.oligos
      oligoburst encode --pack small --pool $n/2 --primers p$((n + 2)) -o $((n + 2)).oligos
    done`);
  const { status, stderr } = runShell('ulimit -f 80; oligoburst decode ?.oligos --into out', { cwd });
  expect([status, fs.readdirSync(at('out'))]).toEqual([1, ['small']]);
  expect(stderr).toMatch(/^failed .*primers p1 p2.*larger than is allowed$/m);
});

test.each(['-o file', '--into out'])(
  'decode --partial %s says what is lacking when no block is left',
  (to) => {
    const { shell, decode } = lab();
    shell('seq 9000 | oligoburst encode --pack -o all.fasta; head -n 200 all.fasta > few.fasta');
    expect(decode(`few.fasta --partial ${to}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/segment 1 is short by .*no block of the pack is left/s),
    });
  },
);

test.each([
  ['--into out -o file', 'either -o or --into'],
  ['--into taken', 'taken: it is not a folder'],
  ['absent --into out', 'cannot read absent'],
])('decode %s is refused, and leaves nothing', (args, message) => {
  const { cwd, at, decode } = lab();
  fs.writeFileSync(at('taken'), '');
  expect(decode(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(fs.readdirSync(cwd)).toEqual(['taken']);
});
