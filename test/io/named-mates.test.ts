import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { batchOf, lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { readRun } from '../../src/io/read-run.js';
import { parseSequences } from '../../src/stages/formats.js';
import { pairMates } from '../../src/stages/mates.js';
import { eitherStrand, lettersIn, matesOf, noisy, times } from '../reads/primers/support.js';
import { tempFolder } from '../support/cli.js';

const random = new Random(7);
const record = (name, read) => `@${name}\n${lettersOf(read)}\n+\n${'I'.repeat(read.length)}\n`;
const shuffled = (items) =>
  items
    .map((item) => [random.next(), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
const casava = (i, side) => `M1:7:FC:1:1101:${i}:9 ${side}:N:0:ACGT`;

/** Molecules that their mates overlap in, or leave a gap in, and the read that each should come out as. */
function lane(count, name = casava, lengthOf = (i) => (i % 2 ? 250 : 320)) {
  const molecules = times(count, (i) => random.symbols(lengthOf(i), 4));
  const pairs = molecules.map((molecule) => matesOf(molecule));
  const [r1, r2] = [0, 1].map((mate) => pairs.map((pair, i) => record(name(i, mate + 1), pair[mate])));
  const wanted = molecules
    .map(lettersOf)
    .map((s) => (s.length < 300 ? s : `${s.slice(0, 150)}N${s.slice(-150)}`));
  return { pairs, r1, r2, wanted, interleaved: r1.flatMap((first, i) => [first, r2[i]]) };
}

async function batchesIn(files, options = {}) {
  const folder = tempFolder();
  for (const [name, records] of Object.entries(files)) writeFileSync(join(folder, name), records.join(''));
  const batches = [];
  for await (const batch of readRun(
    Object.keys(files).map((name) => join(folder, name)),
    options,
  ))
    batches.push(batch);
  return batches;
}
const read = async (files, options?) => (await batchesIn(files, options)).flatMap(lettersIn).sort();

test.each([
  ['Illumina', casava],
  ['/1 and /2', (i, side) => `read${i}/${side} a comment`],
  ['SRA with read numbers', (i, side) => `SRR12.${i}.${side} ${i} length=150`],
  ['ENA', (i, side) => `ERR12.${i} M1:7:${i}/${side}`],
  ['a third read', (i, side) => casava(i, 2 * side - 1)],
])('names of the style %s pair reads wherever they stand', async (_, name) => {
  const { r1, r2, interleaved, wanted } = lane(60, name);
  for (const files of [
    { both: interleaved },
    { both: [...r2, ...r1] },
    { both: shuffled(interleaved) },
    { b: shuffled(r2), a: r1 },
    { a: r1.slice(0, 30), b: r1.slice(30), c: r2.toReversed() },
  ]) {
    expect(await read(files)).toEqual(wanted.toSorted());
  }
});

test('equal names pair files that are named as mates, and neighbours', async () => {
  const { r1, r2, interleaved, wanted } = lane(
    60,
    (i) => `SRR12.${i + 1} ${i + 1} length=150`,
    () => 320,
  );
  expect(await read({ 'SRR12_2.fastq': shuffled(r2), 'SRR12_1.fastq': r1 })).toEqual(wanted.toSorted());
  expect(await read({ 's_R1_001.fq': r1, 's_R2_001.fq': r2 })).toEqual(wanted.toSorted());
  expect(await read({ both: interleaved })).toEqual(wanted.toSorted());
});

test('mate files that were numbered anew after a loss join no strangers', async () => {
  const { pairs, wanted } = lane(200, casava, () => 250);
  const [r1, r2] = [pairs.map(([first]) => first), pairs.map(([, second]) => second).toSpliced(100, 1)];
  const [R1, R2] = [r1, r2].map((reads) => reads.map((bases, i) => record(`read${i}`, bases)));
  expect(await read({ R1, R2 })).toEqual(
    [...wanted.slice(0, 100), ...[...r1.slice(100), ...r2.slice(100)].map(lettersOf)].sort(),
  );
});

test('SAM flags give the side, and a reversed record is turned back first', async () => {
  const { pairs, wanted } = lane(40);
  const line = (i, flags, read) => `q${i}\t${flags}\t*\t0\t0\t*\t*\t0\t0\t${lettersOf(read)}\t*\n`;
  const lines = pairs.flatMap(([r1, r2], i) => [line(i, 65, r1), line(i, 145, reverseComplement(r2))]);
  expect(await read({ 'a.sam': shuffled(lines) })).toEqual(wanted.sort());
});

test('files that were filtered apart, after junk and among index reads, give every pair that is left', async () => {
  const { pairs, r1, r2, wanted } = lane(5000);
  const junk = (side) => times(200, (i) => record(casava(`junk${i}`, side), new Uint8Array(150).fill(4)));
  const index = times(5000, (i) => record(casava(i, 1), Uint8Array.of(0, 1, 2, 3, 3, 2, 1, 0)));
  const [hasFirst, hasSecond] = [(i) => i % 17 !== 0, (i) => i < 1000 || i >= 4500];
  const reads = await read({
    s_I1: index,
    s_R1: [...junk(1), ...r1.filter((_, i) => hasFirst(i))],
    s_R2: [...junk(2), ...r2.filter((_, i) => hasSecond(i))],
  });
  const left = pairs.flatMap(([first, second], i) =>
    hasFirst(i) ? [hasSecond(i) ? wanted[i] : lettersOf(first)] : hasSecond(i) ? [lettersOf(second)] : [],
  );
  expect(reads.filter((letters) => letters.length > 8 && !letters.startsWith('NN'))).toEqual(left.sort());
});

test('lanes that use the same names are kept apart', async () => {
  const [a, b] = [lane(60), lane(60)];
  expect(await read({ w: a.r1, x: b.r1, y: b.r2, z: a.r2 })).toEqual([...a.wanted, ...b.wanted].sort());
});

test('the gap has no quality, the batch names its file, and demux gets two reads', async () => {
  const { r1, r2, pairs } = lane(1);
  const [{ qualities, source }] = await batchesIn({ both: [...r1, ...r2] });
  expect([...qualities!.subarray(149, 152), basename(source!)]).toEqual([40, 0, 40, 'both']);
  expect(await read({ R1: r1, R2: r2 }, { joins: false })).toEqual(pairs[0].map(lettersOf).sort());
});

test('wrong hints change no read', async () => {
  const oligos = times(100, () => random.symbols(200, 4));
  const nanopore = () => oligos.map((oligo) => noisy(eitherStrand(oligo, random), 0.05, random));
  const long = () => times(20, () => random.symbols(2000, 4));
  const unrelated = () => times(100, () => random.symbols(200, 4));
  for (const [names, a, b, name] of [
    [['a', 'b'], unrelated(), unrelated(), (i) => `read${i}`],
    [['run_1.fq', 'run_2.fq'], shuffled(nanopore()), shuffled(nanopore()), (i) => `read${i}`],
    [['run_1.fq', 'run_2.fq'], nanopore(), nanopore(), (i) => `read${i}`],
    [['run_1.fq', 'run_2.fq'], oligos, oligos, (i) => `read${i}`],
    [['R1', 'R2'], long(), long(), casava],
  ]) {
    const [first, second] = [a, b].map((reads, mate) =>
      reads.map((bases, i) => record(name(i, mate + 1), bases)),
    );
    const wanted = [...a, ...b].map(lettersOf).sort();
    expect(await read({ [names[0]]: first, [names[1]]: second })).toEqual(wanted);
    if (names[0] !== 'a')
      expect(await read({ both: first.flatMap((one, i) => [one, second[i]]) })).toEqual(wanted);
  }
});

test('the stage pairs one side after the other, and holds back no read without a side', async () => {
  const { r1, r2, wanted, pairs } = lane(30);
  const batches = await Readable.from([...r1, ...r2])
    .pipe(parseSequences())
    .pipe(pairMates())
    .toArray();
  expect(batches.flatMap(lettersIn)).toEqual(wanted);

  const open = pairMates();
  const singles = {
    ...batchOf(pairs.map(([first]) => first)),
    names: Float64Array.from(times(30, (i) => 4 * i + 4)),
  };
  open.write(singles);
  expect((await open[Symbol.asyncIterator]().next()).value).toBe(singles);
});
