import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { describe, expect, test } from 'vitest';
import { joinSegments } from '../../src/index.js';
import { entriesOf, parseBlock } from '../../src/pack/block.js';
import { PackReader } from '../../src/pack/reader.js';
import { randomBytes } from '../support/archives.js';
import { bytesOf, losing, partsOf, sourcesOf, text, unpacked } from './support.js';

const folderOf = (count, contentOf) => ({
  d: null,
  ...Object.fromEntries(Array.from({ length: count }, (_, i) => [`d/${1000 + i}`, contentOf(i)])),
});

const FOLDERS = {
  'random files': folderOf(60, (i) => randomBytes(i % 10 === 3 ? 0 : 700, i)),
  'text files': folderOf(60, (i) => text(2700, i)),
  'text and random files by turns': folderOf(12, (i) => (i % 2 ? text(12_000, i) : randomBytes(3500, i))),
  'files that are mostly name': Object.fromEntries(
    Array.from({ length: 500 }, (_, i) => [`f${1000 + i}${randomBytes(30, i).toString('hex')}`, text(9, i)]),
  ),
};

/** The stretch of the pack that each block of data takes, and the paths that it has a part of. */
function blocksIn(pack) {
  const blocks = [];
  for (let start = 0; start < pack.length;) {
    const { length, block } = parseBlock(pack.subarray(start), start);
    const paths = entriesOf(block).map(({ path }) => `${path}`);
    if (!block.isCopy) blocks.push({ start, end: start + length, paths });
    start += length;
  }
  return blocks;
}

const edgeOf = (parts, segment) => bytesOf(parts.slice(0, segment)).length;

describe.each(Object.entries(FOLDERS))('%s', (_, files) => {
  const packing = partsOf(sourcesOf(files));

  test('come back', async () => expect((await unpacked(await packing)).files).toEqual(files));

  test('lie in blocks that reach little into the next segment', async () => {
    const parts = await packing;
    const edges = parts.map((_, segment) => edgeOf(parts, segment + 1));
    for (const { start, end } of blocksIn(bytesOf(parts))) {
      expect(end - (edges.find((edge) => edge > start) ?? end)).toBeLessThan(edges[0] / 7);
    }
  });

  test('are each given whole or named, whichever segment is lost', async () => {
    const parts = await packing;
    expect(parts.length - 1).toBeGreaterThanOrEqual(5);
    for (let segment = 0; segment < parts.length - 1; segment++) {
      const { files: given, contents } = await unpacked(losing(parts, segment));
      expect([...Object.keys(given), ...contents.lost].sort()).toEqual(Object.keys(files).sort());
      expect(contents.unnamed).toBe(0);
      expect(Object.keys(given).filter((path) => files[path] && !files[path].equals(given[path]))).toEqual(
        [],
      );
      const hit = blocksIn(bytesOf(parts)).filter(
        ({ start, end }) => start < edgeOf(parts, segment + 1) && end > edgeOf(parts, segment),
      );
      expect(contents.lost.filter((path) => !hit.some(({ paths }) => paths.includes(path)))).toEqual([]);
    }
  });
});

test('of files that do not shrink, only those with bytes in the lost segment are lost, or one more', async () => {
  const files = FOLDERS['random files'];
  const parts = await partsOf(sourcesOf(files));
  for (let segment = 0; segment < parts.length - 1; segment++) {
    const left = bytesOf(losing(parts, segment));
    const { lost } = (await unpacked(losing(parts, segment))).contents;
    expect(lost.filter((path) => left.includes(files[path])).length).toBeLessThanOrEqual(1);
  }
});

test('with both copies of the names lost, the files between still come back, and the rest are counted', async () => {
  const files = FOLDERS['text files'];
  const parts = await partsOf(sourcesOf(files));
  const { files: given, contents } = await unpacked(losing(parts, 0, parts.length - 3, parts.length - 2));
  expect(contents.files).toBeGreaterThan(15);
  expect(contents.unnamed).toBeGreaterThan(0);
  expect(contents.files + contents.lost.length + contents.unnamed).toBe(61);
  for (const path in given) expect(given[path].equals(files[path])).toBe(true);
});

test('a pack that is stored in another is not taken for a part of it', async () => {
  const inner = bytesOf(await partsOf(sourcesOf({ inner: randomBytes(150) })));
  const files = folderOf(60, (i) => Buffer.concat([randomBytes(500, i), inner.subarray(0, 30)]));
  const parts = await partsOf(sourcesOf(files));
  const { files: given, contents } = await unpacked(losing(parts, 1));
  expect([...Object.keys(given), ...contents.lost].sort()).toEqual(Object.keys(files));
});

test.each([
  ['a file', {}],
  ['a pipe', { size: undefined }],
])('a lone file from %s has zeros where it was lost, and says where', async (_, change) => {
  const data = text(150_000);
  const parts = await partsOf([{ ...sourcesOf({ lone: data })[0], ...change }]);
  for (let segment = 0; segment < parts.length - 1; segment++) {
    let file;
    const stage = joinSegments({ onUnpack: (contents) => ({ file } = contents) });
    const bytes = await pipeline(losing(parts, segment), stage, buffer);
    const expected = Buffer.from(data.subarray(0, file.size ?? bytes.length));
    for (const { start, end } of file.missing) expected.fill(0, start, end);
    expect(bytes.equals(expected)).toBe(true);
    expect(file.name).toBe('lone');
    expect(bytes.filter(Boolean).length).toBeGreaterThan(0.65 * data.length);
  }
});

test('the names that are kept in case of loss do not grow with the size of a file', async () => {
  const reader = new PackReader();
  const pieces = [...reader.push(bytesOf(await partsOf(sourcesOf({ large: randomBytes(100_000) }))))];
  expect(pieces.length).toBeGreaterThan(10);
  expect([...reader.listed()]).toHaveLength(1);
});
