import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { lettersOf } from '../../src/core/sequences.js';
import { decode, parseSequences, recoverSegments, unpackFiles, writeFasta } from '../../src/index.js';
import { oligosOf } from '../support/archives.js';
import { GOLDEN, GOLDEN_PACKS } from './archives.js';

const stored = (name, version = 1) => readFileSync(new URL(`v${version}/${name}`, import.meta.url));
const contents = stored('contents.sha256')
  .toString()
  .trim()
  .split('\n')
  .map((line) => line.split('  ').reverse());

test.each(contents)('version 1: %s opens whole', async (name, sha256) => {
  expect(
    createHash('sha256')
      .update(await decode(stored(name)))
      .digest('hex'),
  ).toBe(sha256);
});

test.each(Object.entries(GOLDEN))(
  'the encoder still writes the oligos of %s',
  async (name, { data, options, keepEvery = 1 }) => {
    const fasta = await pipeline([stored(name)], parseSequences(), writeFasta(), buffer);
    const kept = new Set(fasta.toString().match(/^[ACGT]+$/gm));
    const oligos = (await oligosOf(data, options)).map(lettersOf);
    expect(Math.ceil(oligos.length / keepEvery)).toBe(kept.size);
    expect(new Set(oligos.filter((oligo) => kept.has(oligo)))).toEqual(kept);
  },
);

test.each(Object.entries(GOLDEN_PACKS))('version 2: %s opens whole', async (name, { entries }) => {
  const given = new Map();
  await pipeline([stored(name, 2)], parseSequences(), recoverSegments(), unpackFiles(), async (pieces) => {
    for await (const { path, kind, time, content } of pieces) {
      const whole = Buffer.concat([given.get(path)?.content ?? Buffer.alloc(0), content]);
      given.set(path, { path, kind, time: time && time / 1000, content: whole });
    }
  });
  expect([...given.values()]).toEqual(entries);
});

// What is compressed is not pinned: another release of Brotli may choose other bytes.
test('the encoder still writes the oligos of piped.oligos', async () => {
  const [{ content }] = GOLDEN_PACKS['piped.oligos'].entries;
  const fasta = await pipeline([stored('piped.oligos', 2)], parseSequences(), writeFasta(), buffer);
  expect((await oligosOf(content, { pack: true })).map(lettersOf)).toEqual(`${fasta}`.match(/^[ACGT]+$/gm));
});
