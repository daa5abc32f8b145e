import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { expandWildcards } from '../../src/io/wildcards.js';
import { folderOf } from './support.js';

const NAMES = [
  'a.fq.gz',
  'b (1).fq.gz',
  'bxfq.gz',
  '.c.fq.gz',
  'bc1/r.fq',
  'bc2/r.fq',
  'bc3/s.fq',
  'q?',
  'q1',
];

test.each([
  ['*.fq.gz', ['a.fq.gz', 'b (1).fq.gz']],
  ['b (?).*', ['b (1).fq.gz']],
  ['b*/r.fq', ['bc1/r.fq', 'bc2/r.fq']],
  ['bc?/s*', ['bc3/s.fq']],
  ['q?', ['q?']],
  ['none/*.bam', ['none/*.bam']],
])('%s, which no shell has expanded', (pattern, expected) => {
  const folder = folderOf(Object.fromEntries(NAMES.map((name) => [name, ''])));
  for (const start of [folder, relative('.', folder)]) {
    expect(expandWildcards([`${start}/${pattern}`]).map((path) => relative(folder, path))).toEqual(expected);
  }
});
