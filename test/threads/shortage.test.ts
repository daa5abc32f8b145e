import { expect, test, vi } from 'vitest';
import { job } from '../../src/threads/job.js';
import { JobRunner } from '../../src/threads/runner.js';

// A worker whose one job asks a kernel for more than it can hold.
vi.mock('../../src/threads/thread.js', async (importOriginal) => {
  const { Thread } = await importOriginal();
  const built = (path) => new URL(`../../dist/${path}.js`, import.meta.url);
  const script = `import { Kernel } from '${built('core/kernel')}';
    import { serve } from '${built('threads/serve')}';
    serve([{ name: 'double', run: () => new Kernel('outer').area('all', 2 ** 31) }]);`;
  return {
    Thread: class extends Thread {
      constructor() {
        super(new URL(`data:text/javascript,${encodeURIComponent(script)}`));
      }
    },
  };
});

test('the jobs of a worker that is short of memory are done on this thread', async () => {
  const double = job('double', (value) => 2 * value);
  const jobs = new JobRunner({ threads: 2 });
  await jobs.expect(1000);
  const [worker] = jobs.workers;
  await expect.poll(() => worker.isReady, { timeout: 60_000 }).toBe(true);

  const results = [1, 2, 3].map((value) => jobs.run(double, value));
  expect(worker.load).toBe(3);
  expect(await Promise.all(results)).toEqual([2, 4, 6]);
  expect(worker.isReady).toBe(false);
  expect(await jobs.run(double, 4)).toBe(8);
  await jobs.close();
});
