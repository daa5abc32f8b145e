import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { makeFolders, removeIfEmpty } from '../../src/io/new-folders.js';
import { tempFolder } from '../support/cli.js';

test('only the folders that were made, and are still empty, are removed', () => {
  const top = tempFolder();
  const made = makeFolders(join(top, 'a/b/c'));
  expect(made).toEqual(['a/b/c', 'a/b', 'a'].map((path) => join(top, path)));
  expect(makeFolders(join(top, 'a/b'))).toEqual([]);
  fs.writeFileSync(join(top, 'a/kept'), '');
  removeIfEmpty(made);
  expect(fs.readdirSync(top, { recursive: true }).sort()).toEqual(['a', 'a/kept']);
});

test('a folder that cannot be made leaves none above it', () => {
  const top = tempFolder();
  expect(() => makeFolders(join(top, 'a/b', 'x'.repeat(300)))).toThrow('ENAMETOOLONG');
  expect(fs.readdirSync(top)).toEqual([]);
});

test.skipIf(!fs.existsSync('/proc/self'))(
  'a file system that takes no folders gives an error, not a loop',
  () => {
    expect(() => makeFolders('/proc/absent/out')).toThrow(/ENOENT|EACCES|EROFS/);
  },
);
