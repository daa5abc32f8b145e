import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { withOutputFolder } from '../../../src/cli/support/output-folder.js';
import { withOutput } from '../../../src/cli/support/output.js';
import { tempFolder } from '../../support/cli.js';

vi.mock('node:fs', async (original) => {
  const real = await original();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync) };
});
const fsync = vi.mocked(fs.fsyncSync);
beforeEach(() => void fsync.mockReset());

const writeNew = (path) => withOutput(path, {}, async (output) => output.end('new'));

test.each([
  ['file', writeNew],
  ['folder', (path) => withOutputFolder(path, async (folder) => fs.writeFileSync(join(folder, 'a'), 'new'))],
])('all of a %s is synced before it has its name', async (_, write) => {
  const path = join(tempFolder(), 'out');
  const seen = [];
  fsync.mockImplementation((fd) => seen.push([fs.fstatSync(fd).size, fs.existsSync(path)]));
  await write(path);
  expect([seen, fs.existsSync(path)]).toEqual([[[3, false]], true]);
});

test.each([
  ['EIO', 'old'],
  ['EINVAL', 'new'],
])('a sync that fails with %s leaves the %s file', async (code, content) => {
  const path = join(tempFolder(), 'out');
  fs.writeFileSync(path, 'old');
  fsync.mockImplementation(() => {
    throw Object.assign(new Error(code), { code, errno: -1 });
  });
  const error = await writeNew(path).then(() => '', String);
  expect([fs.readFileSync(path, 'utf8'), /cannot write/.test(error)]).toEqual([content, content === 'old']);
});
