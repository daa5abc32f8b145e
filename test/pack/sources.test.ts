import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listSources } from '../../src/pack/sources.js';
import { tempFolder } from '../support/cli.js';
import { partsOf } from './support.js';

const NOBODY = 65_534;

test('a file that may not be read is refused before any is packed', async () => {
  const folder = tempFolder();
  fs.chmodSync(folder, 0o755);
  fs.writeFileSync(join(folder, 'secret'), 'x', { mode: 0 });
  // Root may read anything.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(NOBODY);
  try {
    await expect(listSources([folder])).rejects.toThrow(/secret: permission is denied/);
  } finally {
    if (isRoot) process.seteuid(0);
  }
});

test.each([
  [
    'is written over at the same size',
    (path) => fs.writeFileSync(path, 'new'),
    'it changed while it was read',
  ],
  ['grows', (path) => fs.appendFileSync(path, 'er'), 'it changed while it was read'],
  ['is removed', (path) => fs.rmSync(path), 'there is no such file'],
])('a file that %s meanwhile is refused', async (_, change, message) => {
  const path = join(tempFolder(), 'a');
  fs.writeFileSync(path, 'old');
  fs.utimesSync(path, 1e9, 1e9);
  const sources = await listSources([path]);
  change(path);
  await expect(partsOf(sources)).rejects.toThrow(message);
});
