import * as fs from 'node:fs';
import { join } from 'node:path';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { packFiles } from '../../src/index.js';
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

test.skipIf(process.platform !== 'linux')('packFiles lets go of a file once it is aborted', async () => {
  const path = join(fs.realpathSync(tempFolder()), 'zeros');
  fs.writeFileSync(path, '');
  fs.truncateSync(path, 2 ** 34);
  const isBeingRead = () =>
    fs.readdirSync('/proc/self/fd').some((descriptor) => {
      try {
        const isPath = fs.readlinkSync(`/proc/self/fd/${descriptor}`) === path;
        return isPath && /^pos:\s*[1-9]/.test(fs.readFileSync(`/proc/self/fdinfo/${descriptor}`, 'utf8'));
      } catch {
        return false;
      }
    });
  const controller = new AbortController();
  const failed = once(packFiles({ signal: controller.signal }).end(path).resume(), 'error');
  await expect.poll(isBeingRead, { timeout: 10_000 }).toBe(true);
  controller.abort();
  expect((await failed)[0].name).toBe('AbortError');
  await expect.poll(isBeingRead, { timeout: 5000 }).toBe(false);
});
