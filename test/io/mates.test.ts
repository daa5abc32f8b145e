import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { Random } from '../../src/core/random.js';
import { batchOf, lettersOf, type SequenceBatch } from '../../src/core/sequences.js';
import { readRun } from '../../src/io/read-run.js';
import { mergePairs } from '../../src/stages/mates.js';
import { fastqOf, lettersIn, matesOf, times } from '../reads/primers/support.js';
import { tempFolder } from '../support/cli.js';

const random = new Random(1);

function lane(
  count: number,
  length = 250,
): { molecules: string[]; r1: Uint8Array[]; r2: Uint8Array[]; interleaved: Uint8Array[] } {
  const molecules = times(count, () => random.symbols(length, 4));
  const pairs = molecules.map((molecule) => matesOf(molecule));
  const [r1, r2] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  return { molecules: molecules.map(lettersOf), r1, r2, interleaved: pairs.flat() };
}

async function read(
  ...files: (Uint8Array[] | Buffer)[]
): Promise<{ reads: string[]; warnings: string[]; bytes: number }> {
  const folder = tempFolder();
  const paths = files.map((content, i) => {
    writeFileSync(join(folder, `${i}`), Buffer.isBuffer(content) ? content : fastqOf(content));
    return join(folder, `${i}`);
  });
  const result = { reads: [] as string[], warnings: [] as string[], bytes: 0 };
  const options = {
    onWarning: (text: string) => result.warnings.push(text),
    onBytes: (count: number) => (result.bytes += count),
  };
  for await (const batch of readRun(paths, options)) result.reads.push(...lettersIn(batch));
  return result;
}

const large = lane(5000);

test('mates are found by content among lanes, interleaved files, single reads and empty files', async () => {
  const [b, c, single] = [lane(30), lane(200), lane(50).r1];
  const files = [large.r1, single, b.r1, c.interleaved, [], b.r2, large.r2];
  expect(await read(...files)).toEqual({
    reads: [...large.molecules, ...single.map(lettersOf), ...b.molecules, ...c.molecules],
    warnings: [],
    bytes: files.map(fastqOf).join('').length,
  });
});

test('pairs are merged across the batches of an interleaved file', async () => {
  expect((await read(large.interleaved)).reads).toEqual(large.molecules);
});

test('nameless mate files are paired as far as they are in step, and lose no read after that', async () => {
  const { molecules, r1, r2 } = lane(400);
  const { reads, warnings } = await read(r1.slice(1), r2.toSpliced(300, 5));
  expect(reads.sort()).toEqual(
    [...molecules.slice(1, 300), ...[r2[0], ...r1.slice(300), ...r2.slice(305)].map(lettersOf)].sort(),
  );
  expect(warnings).toEqual([expect.stringMatching(/their 399 and 395 reads do not all pair up/)]);
});

test('a cut mate file leaves the rest of the other unmerged', async () => {
  const whole = gzipSync(fastqOf(large.r2), { level: 1 });
  const { reads, warnings } = await read(large.r1, whole.subarray(0, whole.length / 2));
  expect(reads.slice(0, 2300)).toEqual(large.molecules.slice(0, 2300));
  expect(reads.slice(-2300)).toEqual(large.r1.slice(-2300).map(lettersOf));
  expect(warnings.length).toBeGreaterThanOrEqual(2);
});

test('no read is lost where mates stop overlapping for a while', async () => {
  const [start, apart] = [lane(200), lane(600, 320)];
  const { reads } = await read(
    [...start.r1, ...apart.r1, ...start.r1],
    [...start.r2, ...apart.r2, ...start.r2],
  );
  expect(
    reads.filter((letters) => letters.length === 150).length +
      2 * reads.filter((letters) => letters.length === 250).length,
  ).toBe(2000);
  expect(reads).toEqual(expect.arrayContaining([...start.molecules, ...apart.interleaved.map(lettersOf)]));
});

test('a file that is not reads is an error', async () => {
  await expect(read(lane(20).r1, Buffer.from('a shopping list\n'))).rejects.toThrow(InputError);
});

test('the stage merges pairs however they are batched, and leaves single reads alone', async () => {
  const { molecules, r1, interleaved } = lane(150);
  const through = async (reads: Uint8Array[]): Promise<string[]> => {
    const batches = times(Math.ceil(reads.length / 7), (i) => batchOf(reads.slice(7 * i, 7 * i + 7)));
    const outputs: SequenceBatch[] = [];
    for await (const batch of Readable.from(batches).pipe(mergePairs())) outputs.push(batch);
    return outputs.flatMap(lettersIn);
  };
  expect(await through(interleaved)).toEqual(molecules);
  expect(await through(interleaved.slice(0, 5))).toEqual([
    ...molecules.slice(0, 2),
    lettersOf(interleaved[4]),
  ]);
  expect(await through(r1)).toEqual(r1.map(lettersOf));
  expect(await through([])).toEqual([]);
});
