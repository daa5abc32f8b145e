import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SpillFile } from '../../src/io/spill.js';
import { tempFolder } from '../support/cli.js';

test('a scratch file gives back what it was given, and has no name', () => {
  const folder = tempFolder();
  const file = new SpillFile(folder);
  file.append(Uint8Array.of(1, 2));
  const place = file.append(Uint8Array.of(3, 4, 5));
  const bytes = new Uint8Array(3);
  file.read(bytes, place);
  expect([[...bytes], readdirSync(folder)]).toEqual([[3, 4, 5], []]);
  file.close();
});

test.each([0, 1])('a closed scratch file stays closed, after %i appends', (appends) => {
  const file = new SpillFile(tempFolder());
  if (appends) file.append(new Uint8Array(1));
  file.close();
  file.close();
  expect(() => file.append(new Uint8Array(1))).toThrow('closed');
  expect(() => file.read(new Uint8Array(1), 0)).toThrow('closed');
});
