import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { planEncoding } from '../../src/plan/options.js';
import { encodePackets } from '../../src/strand/encode-job.js';
import { JobRunner } from '../../src/threads/runner.js';
import { Thread } from '../../src/threads/thread.js';
import { randomBytes } from '../support/archives.js';
import { tempFolder } from '../support/cli.js';

const { setup } = planEncoding();
const job = (strands) => ({ setup, packets: new Uint8Array(randomBytes(50 * strands)) });

test('a small job starts no worker; a long one starts as many as it may, and keeps its order', async () => {
  const jobs = new JobRunner({ threads: 3 });
  await jobs.run(encodePackets, job(1));
  expect(jobs.workerCount).toBe(0);
  const sizes = Array.from({ length: 200 }, (_, i) => 1 + ((i * 997) % 3000));
  const counts = [];
  for await (const { offsets } of jobs.map(sizes, (size) => jobs.run(encodePackets, job(size))))
    counts.push(offsets.length - 1);
  expect(counts).toEqual(sizes);
  expect(jobs.workerCount).toBe(2);
  await jobs.close();
});

test('a worker gives what this thread gives', async () => {
  const thread = new Thread();
  expect(await thread.run({ name: encodePackets.name, input: job(100) })).toEqual(
    await new JobRunner().run(encodePackets, job(100)),
  );
  await thread.close();
});

test.each([
  ['exits', 'process.exit(3)', /a worker thread died: it exited with code 3/],
  ['throws', 'throw new Error("out of luck")', /a worker thread died: out of luck/],
])('a worker that %s fails its jobs, and all later ones', async (_name, action, message) => {
  const script = join(tempFolder(), 'worker.mjs');
  writeFileSync(
    script,
    `import { parentPort } from 'node:worker_threads'; parentPort.on('message', () => { ${action} });`,
  );
  const thread = new Thread(pathToFileURL(script));
  const run = () => expect(thread.run({ name: encodePackets.name, input: job(1) })).rejects.toThrow(message);
  await Promise.all([run(), run()]);
  await run();
});
