import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { checkedBatch } from '../../src/core/checks.js';
import * as library from '../../src/index.js';
import { randomBytes } from '../support/archives.js';

const { addParity, cutSegments, InputError, OptionError, writeFasta, writeStrands } = library;
const drain = (outputs) => Readable.from(outputs).toArray();
const give = (input, name) => pipeline(Readable.from([input]), library[name](), drain);

const OF_BATCHES = [
  'writeFasta',
  'writeFastq',
  'writeOligoFile',
  'simulateReads',
  'mergePairs',
  'recoverSegments',
];
const OF_BYTES = ['cutSegments', 'parseSequences', 'createEncoder', 'createDecoder'];
const ALL = [...OF_BATCHES, ...OF_BYTES, 'addParity', 'writeStrands', 'joinSegments', 'unpackFiles'];
const batch = { bases: Uint8Array.of(0, 1, 2, 3, 3, 2), offsets: Uint32Array.of(0, 2, 6) };

test.each(OF_BATCHES)('%s names what is wrong with a batch', async (name) => {
  for (const [wrong, cause] of [
    [{ bases: 'ACGTTG' }, /bases must be a Uint8Array/],
    [{ bases: Buffer.from('ACGTTG') }, /bases\[0\] is 65/],
    [{ offsets: undefined }, /offsets must be a Uint32Array/],
    [{ offsets: [0, 2, 6] }, /offsets must be a Uint32Array/],
    [{ offsets: new Uint32Array(0) }, /one entry more/],
    [{ offsets: Uint32Array.of(0, 5, 2, 6) }, /offsets\[2\] is less/],
    [{ offsets: Uint32Array.of(0, 4e9) }, /4000000000, but there are 6 bases/],
    [{ qualities: new Uint8Array(5) }, /qualities/],
  ]) {
    const error = await give({ ...batch, ...wrong }, name).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(cause);
    expect(error.message).toContain(name);
  }
});

test('every byte above 4 is found, wherever it stands', () => {
  for (let value = 0; value < 256; value++) {
    for (let at = 0; at < 9; at++) {
      const bases = new Uint8Array(10).fill(4).subarray(1);
      bases[at] = value;
      const check = () => checkedBatch('it', { bases, offsets: Uint32Array.of(0, 9) });
      if (value > 4) expect(check).toThrow(`bases[${at}] is ${value}`);
      else expect(check().bases).toBe(bases);
    }
  }
});

test('a batch may name only some of its bases', async () => {
  const some = { ...batch, offsets: Uint32Array.of(1, 2, 5) };
  expect(String(await pipeline([some], writeFasta(), buffer))).toBe('>o1\nC\n>o2\nGTT\n');
});

test.each(ALL)('%s refuses what is meant for another stage', async (name) => {
  const [segment] = await pipeline(['text'], cutSegments(), drain);
  const [packets] = await pipeline(['text'], cutSegments(), addParity(), drain);
  const inputs = [
    [Buffer.from('ACGT'), OF_BYTES],
    ['ACGT', OF_BYTES],
    [batch, OF_BATCHES],
    [segment, ['addParity']],
    [packets, ['writeStrands']],
    [{ isVerified: true, content: 'text' }, []],
    [42, []],
    [{}, []],
  ];
  for (const [input] of inputs.filter(([, takers]) => !takers.includes(name))) {
    await expect(give(input, name)).rejects.toThrow(InputError);
  }
});

test('a segment or packets that were cut short are refused', async () => {
  const [segment] = await pipeline(['text'], cutSegments(), drain);
  const [packets] = await pipeline(['text'], cutSegments(), addParity(), drain);
  await expect(give({ ...segment, content: Buffer.of(1) }, 'addParity')).rejects.toThrow(/the 4 bytes/);
  await expect(give({ ...packets, packets: Buffer.of(1) }, 'writeStrands')).rejects.toThrow(/whole packets/);
});

test.each(ALL)('%s refuses options of the wrong kind', (name) => {
  for (const options of [null, 'dense', [], { signal: new AbortController() }, { onWarning: 'log' }]) {
    expect(() => library[name](options)).toThrow(OptionError);
  }
});

test.each([{ gc: null }, { gc: 50 }, { avoid: [5] }, { primers: 1 }, { pool: 1 }, { length: '200' }])(
  'the encoder refuses %j',
  (options) => expect(() => cutSegments(options)).toThrow(OptionError),
);

test('writeStrands refuses packets cut for other strands, and takes any that fit', async () => {
  const data = randomBytes(500);
  const write = (cut, written) =>
    pipeline([data], cutSegments(cut), addParity(), writeStrands(written), writeFasta(), buffer);
  for (const options of [{ code: 'dense' }, { length: 200 }, { primers: 'p1' }, { burst: 1 }]) {
    await expect(write(options, {})).rejects.toThrow(OptionError);
    await expect(write({}, options)).rejects.toThrow(/the options that cutSegments got/);
  }
  expect((await library.decode(await write({ parity: 0.3 }, {}))).equals(data)).toBe(true);
});
