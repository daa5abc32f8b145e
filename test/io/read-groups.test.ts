import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { lettersOf, reverseComplement } from '../../src/core/sequences.js';
import { groupReads } from '../../src/io/read-run.js';
import { tempFolder } from '../support/cli.js';

test('mates are grouped by content, wherever they lie, and other files stand alone', async () => {
  const folder = tempFolder();
  const write = (name: string, seed: number, isReverse: boolean) => {
    const random = new Random(seed);
    const records = Array.from({ length: 200 }, (_, i) => {
      const oligo = random.symbols(250, 4);
      const read = lettersOf((isReverse ? reverseComplement(oligo) : oligo).subarray(0, 150));
      return `@${i}\n${read}\n+\n${'I'.repeat(150)}\n`;
    });
    writeFileSync(join(folder, name), records.join(''));
  };
  mkdirSync(join(folder, 'deeper'));
  write('a', 1, false);
  write('b', 2, false);
  write('c', 3, false);
  write('deeper/e', 2, true);
  write('deeper/f', 1, true);
  writeFileSync(join(folder, 'notes.html'), '<html>a run</html>');
  const groups = await groupReads([folder]);
  expect(groups.map((files) => files.map((file) => basename(file)))).toEqual([['a', 'f'], ['b', 'e'], ['c']]);
});
