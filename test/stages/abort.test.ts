import { existsSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { SpillFile } from '../../src/io/spill.js';
import { stage } from '../../src/stages/stage.js';
import { tempFolder } from '../support/cli.js';

const openIn = (folder) =>
  readdirSync('/proc/self/fd')
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter((link) => existsSync(link) && readlinkSync(link).startsWith(realpathSync(folder))).length;

test.runIf(existsSync('/proc/self/fd'))(
  'work that an abort overtakes leaves no scratch file open',
  async () => {
    const folder = tempFolder();
    const file = new SpillFile(folder);
    const controller = new AbortController();
    const counts = [];
    let work;
    async function spill(bytes) {
      file.append(bytes);
      counts.push(openIn(folder));
      controller.abort();
      await setImmediate();
      file.append(bytes);
    }
    const step = {
      async *push(bytes) {
        yield await (work = spill(bytes));
      },
      close: () => file.close(),
    };
    const running = pipeline(Readable.from([new Uint8Array(9)]), stage(step, { signal: controller.signal }));
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
    await Promise.allSettled([work]);
    expect([...counts, openIn(folder)]).toEqual([1, 0]);
  },
);
