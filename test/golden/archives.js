// The archives that pin format version 1. Their files in v1/ are never written again: a later version adds its own.
import { Random } from '../../dist/core/random.js';

const TEXT = Buffer.from('Kept in DNA, and read back with nothing else in hand.\n'.repeat(12));

export const GOLDEN = {
  'burst.fasta': { data: TEXT, options: {} },
  'dense.fasta': { data: TEXT, options: { code: 'dense' } },
  'empty.fasta': { data: Buffer.alloc(0), options: {} },
  'burst-b1-long.oligos': { data: TEXT, options: { burst: 1, length: 700 } },
  'burst-b3-primers.oligos': { data: TEXT, options: { burst: 3, primers: 'p128' } },
  'burst-b4-pool.oligos': {
    data: TEXT,
    options: { burst: 4, pool: { number: 2, count: 3, fileHash: '0123456789abcdef' } },
  },
  'dense-b4-152.oligos': { data: TEXT, options: { code: 'dense', burst: 4, length: 152, parity: 0 } },
  'address-form-1.oligos': { data: TEXT, options: { gc: [48, 52] } },
  'address-form-2.oligos': { data: TEXT, options: { avoid: ['ACGT', 'GATC', 'TTAA'] } },
  // Four segments. Only one oligo in eight is kept, which the parity allows.
  'segments.oligos': {
    data: Buffer.from(new Random(1).symbols(30_000)),
    options: { code: 'dense', length: 55, parity: 0.9 },
    keepEvery: 8,
  },
};

const file = (path, content, more) => ({ path, kind: 'file', time: 1_700_000_000, content, ...more });
const folder = (path) => file(path, Buffer.alloc(0), { kind: 'folder' });
const random = (size, seed) => Buffer.from(new Random(seed).symbols(size));

/** The same for version 2, in v2/. An entry with no time came from a pipe. */
export const GOLDEN_PACKS = {
  'text.fasta': { entries: [file('kept.txt', TEXT)], options: {} },
  'piped.oligos': { entries: [file('', random(300, 2), { time: undefined })], options: {} },
  'pool.oligos': {
    entries: [file('kept.txt', TEXT)],
    options: { pool: { number: 2, count: 3, fileHash: '0123456789abcdef' } },
  },
  'folder.oligos': {
    entries: [
      folder('año 1'),
      folder('año 1/empty'),
      file('año 1/nothing', Buffer.alloc(0)),
      file('año 1/run', Buffer.from('#!/bin/sh\n'), { kind: 'executable' }),
      file(`año 1/${'長'.repeat(40)}`, TEXT),
      file('other/1969.txt', TEXT, { time: -86_400 }),
    ],
    options: {},
  },
  // Three segments, so the names are copied, and a file runs through several blocks.
  'segments-packed.oligos': {
    entries: [file('a', TEXT), file('b', random(21_000, 3)), file('c', TEXT)],
    options: { code: 'dense', length: 55, parity: 0.9 },
    keepEvery: 8,
  },
};
