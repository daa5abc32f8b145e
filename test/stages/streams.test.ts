import { PassThrough, Readable, Transform, Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { randomBytes } from '../support/archives.js';

const { createDecoder, createEncoder, decode, encode, joinSegments, parseSequences, recoverSegments } =
  library;
const data = randomBytes(5000);

test('the library exports these, and no more', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'InputError OligoburstError OptionError RecoveryError addParity createDecoder createEncoder cutSegments decode encode ' +
      'joinSegments loadPreset mergePairs packFiles parseSequences recoverArchives recoverSegments simulateReads unpackFiles writeArchives writeFasta writeFastq ' +
      'writeOligoFile writeStrands',
  );
});

test.each(['oligos', 'fasta'])('one call each way, through %s', async (to) => {
  expect((await decode(await encode(data, { to }))).equals(data)).toBe(true);
  expect((await decode(await encode('', { to }))).length).toBe(0);
  expect((await decode(await encode(new Uint8Array([1, 2, 3]), { to }))).toString('hex')).toBe('010203');
});

test('the two whole pipelines join, a byte at a time', async () => {
  const bytes = Array.from(data, (byte) => Buffer.of(byte));
  expect((await pipeline(bytes, createEncoder(), createDecoder(), buffer)).equals(data)).toBe(true);
});

test('a stalled reader holds up an endless source', async () => {
  let drawn = 0;
  const source = new Readable({ read: () => source.push(Buffer.alloc(1 << 16, (drawn += 1 << 16) % 251)) });
  const encoder = createEncoder({ threads: 1 });
  const running = pipeline(source, encoder, new Writable({ write() {} })).catch((error) => error);
  for (let before = -1; drawn !== before && drawn < 1e8; await setTimeout(400)) before = drawn;
  expect(drawn).toBeLessThan(10_000_000);
  encoder.destroy(new Error('enough'));
  expect((await running).message).toBe('enough');
});

test('errors reach pipeline(), from either side of a stage', async () => {
  const failing = () =>
    new Transform({ objectMode: true, transform: (_chunk, _encoding, done) => done(new Error('mine')) });
  await expect(pipeline([data], createEncoder(), failing(), buffer)).rejects.toThrow('mine');
  await expect(pipeline([data], failing(), createEncoder(), buffer)).rejects.toThrow('mine');
  await expect(decode('>a\nACGT\n')).rejects.toBeInstanceOf(library.RecoveryError);
  await expect(encode(data, { length: 20 })).rejects.toBeInstanceOf(library.OptionError);
  await expect(encode(42)).rejects.toBeInstanceOf(library.OptionError);
});

test.each([createEncoder, createDecoder])(
  'a signal aborts a pipeline that is waiting for input (%#)',
  async (create) => {
    const controller = new AbortController();
    const running = pipeline(new PassThrough(), create({ signal: controller.signal }), buffer);
    controller.abort();
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
    await expect(encode(data, { signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  },
);

test('a signal aborts a decoder in the middle of its clusters', async () => {
  const controller = new AbortController();
  const phases = [];
  const onProgress = (phase) => phases.push(phase) && phase.startsWith('Decoding') && controller.abort();
  const reads = library.simulateReads({ channel: 'nanopore', coverage: 2 });
  const stages = [
    parseSequences(),
    reads,
    recoverSegments({ signal: controller.signal, onProgress }),
    joinSegments(),
  ];
  await expect(pipeline([await encode(randomBytes(30_000))], ...stages, buffer)).rejects.toMatchObject({
    name: 'AbortError',
  });
  await setTimeout(500);
  expect(phases).not.toContain('Mending reads');
});

test('a segment that is changed between the stages fails the hash', async () => {
  const tamper = new Transform({
    objectMode: true,
    transform: (part, _encoding, done) =>
      done(null, part.content ? { ...part, content: part.content.toReversed() } : part),
  });
  const stages = [parseSequences(), recoverSegments(), tamper, joinSegments()];
  await expect(pipeline([await encode(data)], ...stages, buffer)).rejects.toThrow(/SHA-256/);
});
