import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { brotliCompressSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { countStrands } from '../../src/archive/writer.js';
import { decode, encode, InputError, loadPreset, OptionError } from '../../src/index.js';
import { PackEstimate } from '../../src/pack/saving.js';
import { planEncoding } from '../../src/plan/options.js';
import { randomBytes } from '../support/archives.js';
import { sharedPath } from '../support/cli.js';
import { bytesOf, partsOf, sourcesOf, text, unpacked } from './support.js';

const PAPER = sharedPath('paper/two-bursts.tex');

function oligosFor(archive, size) {
  const { data, parity, manifest } = countStrands(archive, size);
  return data + parity + manifest;
}

const packedOligos = async (archive, files) =>
  oligosFor(archive, bytesOf(await partsOf(sourcesOf(files), archive)).length);

test.skipIf(!PAPER)(
  "the paper's source, where it is at hand, takes within 3% of its Brotli form",
  async () => {
    const { archive } = planEncoding();
    const source = readFileSync(PAPER);
    const best = oligosFor(archive, brotliCompressSync(source).length);
    expect(await packedOligos(archive, { 'two-bursts.tex': source })).toBeLessThanOrEqual(1.03 * best);
  },
);

test.each(['default', 'nanopore', 'illumina', 'twist'])(
  'with the preset %s, 9,000 random bytes take at most 3 oligos more',
  async (preset) => {
    const { archive } = planEncoding(await loadPreset(preset));
    const packed = await packedOligos(archive, { 'random.bin': randomBytes(9000) });
    expect(packed - oligosFor(archive, 9000)).toBeLessThanOrEqual(3);
  },
);

test('a pack does not depend on the chunks that its bytes come in', async () => {
  const data = Buffer.concat([text(40_000), randomBytes(15_000)]);
  const inChunksOf = async (size) => {
    const chunks = () =>
      Array.from({ length: Math.ceil(data.length / size) }, (_, i) =>
        data.subarray(i * size, (i + 1) * size),
      );
    return bytesOf(await partsOf([{ path: Buffer.from('a'), kind: 'file', chunks }]));
  };
  expect((await inChunksOf(777)).equals(await inChunksOf(data.length))).toBe(true);
});

test.each([0, 1, 9790, 9820, 9821, 19_640])('%i bytes from a pipe come back', async (size) => {
  const data = randomBytes(size);
  const { files, contents } = await unpacked(
    await partsOf([{ ...sourcesOf({ a: data })[0], size: undefined }]),
  );
  expect([files.a.equals(data), contents.file.size]).toEqual([true, size]);
});

test('a file larger than the largest block comes back', async () => {
  const zeros = Buffer.alloc(2 ** 24 + 5);
  const parts = await partsOf(sourcesOf({ a: zeros, b: text(10) }));
  expect((await unpacked(parts)).files.a.equals(zeros)).toBe(true);
  expect(bytesOf(parts).length).toBeLessThan(200);
});

test.each([9, 11])('a file of 10 bytes that turns out to have %i is refused', async (size) => {
  const [source] = sourcesOf({ a: text(size) });
  await expect(partsOf([{ ...source, size: 10 }])).rejects.toThrow(InputError);
});

test('encode packs when it is asked to, and decode needs no option', async () => {
  const data = text(5000);
  const [plain, packed] = [await encode(data), await encode(data, { pack: true, name: 'é.txt' })];
  expect(packed.length).toBeLessThan(0.6 * plain.length);
  let contents;
  expect((await decode(packed, { onUnpack: (given) => (contents = given) })).equals(data)).toBe(true);
  expect(contents.file.name).toBe('é.txt');
});

test.each(['', '.', '..', 'a/b', 'x'.repeat(256), 7])('the name %j is refused', (name) =>
  expect(encode('x', { pack: true, name })).rejects.toThrow(OptionError),
);

test('the estimate samples the whole of a stream', async () => {
  const estimate = new PackEstimate();
  const chunks = [randomBytes(1_000_001), Buffer.alloc(1_000_000), Buffer.alloc(2_000_000)];
  for await (const chunk of estimate.watch(chunks)) expect(chunks.includes(chunk)).toBe(true);
  expect((await estimate.packedBytes(planEncoding().archive)) / 4e6).toBeCloseTo(0.25, 1);
});

test.each([
  [2 ** 20, 2, 1],
  [2 ** 16, 8, 1 / 8],
])('the estimate for %i random bytes, %i times over, is what packing gives', async (size, copies, share) => {
  const { archive } = planEncoding();
  const data = Buffer.concat(Array(copies).fill(randomBytes(size)));
  const estimate = new PackEstimate();
  await Readable.from(estimate.watch([data])).toArray();
  const packed = bytesOf(await partsOf(sourcesOf({ data }), archive));
  expect(packed.length / data.length).toBeCloseTo(share, 2);
  expect((await estimate.packedBytes(archive)) / data.length).toBeCloseTo(share, 2);
});
