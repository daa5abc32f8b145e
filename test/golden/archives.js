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
