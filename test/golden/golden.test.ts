import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { lettersOf } from '../../src/core/sequences.js';
import { decode, parseSequences, writeFasta } from '../../src/index.js';
import { oligosOf } from '../support/archives.js';
import { GOLDEN } from './archives.js';

const stored = (name) => readFileSync(new URL(`v1/${name}`, import.meta.url));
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
