import { brotliCompressSync, constants } from 'node:zlib';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { InputError, OligoburstError } from '../../src/index.js';
import { serializeList } from '../../src/pack/block.js';
import { Unpacker } from '../../src/pack/unpacker.js';
import { randomBytes } from '../support/archives.js';
import { asParts, bytesOf, forged, losing, partsOf, sha256Of, sourcesOf, text, unpacked } from './support.js';

const file = (path, size = 1) => ({ path, size });
const QUICKLY = { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } };
const bomb = brotliCompressSync(Buffer.alloc(2 ** 25), QUICKLY);

test('a forged pack that keeps the rules is read', async () => {
  const { files } = await unpacked(asParts(forged({ entries: [file('a'), file('b/c')], data: 'xy' })));
  expect(files).toEqual({ a: Buffer.from('x'), 'b/c': Buffer.from('y') });
});

test.each([
  ['..', { entries: [file('a/../../x')], data: 'x' }, 'leads out of its folder'],
  ['an absolute path', { entries: [file('/tmp/x')], data: 'x' }, 'leads out of its folder'],
  ['an empty part', { entries: [file('a//b')], data: 'x' }, 'has an empty part'],
  ['a zero byte', { entries: [file('a\0\x1b[2J')], data: 'x' }, '"a\\u0000\\u001b[2J" holds a zero byte'],
  ['no name among several', { entries: [file(''), file('a')], data: 'xy' }, 'has an empty part'],
  ['one path twice', { entries: [file('a'), file('a')], data: 'xy' }, 'clashes'],
  ['a file inside a file', { entries: [file('a'), file('a/b')], data: 'xy' }, 'clashes'],
  ['the same, with one between', { entries: [file('a'), file('a!'), file('a/b')], data: 'xyz' }, 'clashes'],
  ['a kind that is not known', { entries: [{ ...file('a'), kind: 'link' }], data: 'x' }, 'out of range'],
  ['a time past all dates', { entries: [{ ...file('a'), time: 2 ** 50 }], data: 'x' }, 'out of range'],
  ['a file that grows', { entries: [file('a')], data: 'xy' }, '"a" grows past its stated 1 bytes'],
  [
    'a block that grows',
    { entries: [file('a', 9)], data: { bytes: bomb, size: 9 } },
    'past its stated 9 bytes',
  ],
  [
    'a block past the limit',
    { entries: [file('a', 2 ** 25)], data: { bytes: bomb, size: 2 ** 25 } },
    'range',
  ],
  ['a list that grows', { entries: [file('a')], list: { bytes: bomb, size: 9 } }, 'past its stated 9 bytes'],
  ['a file that ends early', { entries: [file('a', 2)], data: 'x' }, 'cut short'],
  ['a missing entry', { entries: [file('a')], data: 'x', count: 2 }, 'cut short'],
  ['a hole with no loss', { entries: [file('a', 2 ** 40)], data: 'x', offset: 2 ** 40 - 1 }, 'out of order'],
])('%s is refused', async (_, block, message) => {
  const error = await unpacked(asParts(forged(block))).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('a small pack of endless names does not fill the memory with those that are lost', async () => {
  const entries = Array.from({ length: 250 }, (_, i) => ({
    kind: 'file',
    size: 1,
    path: Buffer.from(`${'x'.repeat(4000)}${100 + i}`),
  }));
  const raw = serializeList(entries);
  const list = { bytes: brotliCompressSync(raw, QUICKLY), size: raw.length };
  const copies = Array.from({ length: 200 }, (_, i) => ({
    entries: [],
    list,
    count: 50_000,
    first: 250 * i,
    isCopy: true,
  }));
  const { contents } = await unpacked(
    losing([asParts(forged(...copies))[0], ...asParts(Buffer.alloc(99))], 1),
  );
  expect(contents.lost.length).toBeLessThan(40_000);
  expect(contents.lost.length + contents.unnamed).toBe(50_000);
});

function mutated(pack, random) {
  const below = (limit) => random.uint32() % limit;
  let bytes = Buffer.from(pack);
  for (let edits = 1 + below(3); edits > 0 && bytes.length > 0; edits--) {
    // Most of the structure lies just after a mark.
    const mark = Math.max(0, bytes.indexOf('PAK', below(bytes.length)));
    const at = below(2) ? below(bytes.length) : Math.min(bytes.length - 1, mark + below(50));
    const splice = (removed, added) =>
      Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
    bytes = [
      () => splice(1, Buffer.of(bytes[at] ^ (1 << below(8)))),
      () => splice(1, Buffer.of([0, 1, 46, 47, 127, 128, 255][below(7)])),
      () => splice(below(10), Buffer.alloc(below(10), 255)),
      () => splice(below(40), pack.subarray(below(pack.length)).subarray(0, below(40))),
      () => splice(Infinity, Buffer.alloc(0)),
    ][below(9) % 5]();
  }
  const parts = [];
  for (let at = 0; at < bytes.length;) {
    const content = bytes.subarray(at, (at += 1 + below(pack.length)));
    parts.push({ content, isVerified: below(6) > 0, version: 2 });
  }
  return [...parts, { sha256: sha256Of(bytes) }];
}

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000);

test(
  'damaged packs give typed errors or safe paths, and no more bytes than blocks may state',
  { timeout: 600_000 },
  async () => {
    const seeds = [
      bytesOf(await partsOf(sourcesOf({ a: text(900), d: null, 'd/e': Buffer.alloc(0), 'd/f': text(90) }))),
      bytesOf(await partsOf(sourcesOf({ a: randomBytes(9000), b: randomBytes(900, 2), c: text(3000) }))),
      forged(
        { count: 3, entries: [file('a', 3), file('b/c'), file('d')], isCopy: true },
        { count: 3, entries: [file('a', 3)], data: 'xy' },
        { count: 3, offset: 2, entries: [file('a', 3), file('b/c')], data: 'zc' },
        { count: 3, first: 2, entries: [file('d')], data: 'd' },
      ),
      forged({ entries: [{ path: '' }], data: 'xy' }, { offset: 2, entries: [file('', 3)], data: 'z' }),
    ];
    const random = new Random(13);
    const ends = { read: 0, refused: 0 };
    for (let round = 0; round < ROUNDS; round++) {
      const unpacker = new Unpacker();
      const pieces = [];
      try {
        for (const part of mutated(seeds[round % seeds.length], random)) {
          for await (const piece of unpacker.push(part)) pieces.push(piece);
        }
        pieces.push(...unpacker.end());
        ends.read++;
      } catch (error) {
        if (!(error instanceof OligoburstError)) throw error;
        ends.refused++;
      } finally {
        unpacker.close();
      }
      const unsafe = pieces.filter(
        ({ entry, offset, content }) =>
          /^\/|(^|\/)\.\.(\/|$)/.test(entry.path) || offset + content.length > (entry.size ?? Infinity),
      );
      expect(unsafe).toEqual([]);
    }
    expect(Math.min(ends.read, ends.refused)).toBeGreaterThan(ROUNDS / 20);
  },
);
