import { expect, test } from 'vitest';
import { containerLimits, defaultThreads } from '../../src/threads/container.js';
import { folderOf } from '../io/support.js';

const MB = 2 ** 20;

test.each([
  ['no control groups', {}, 64],
  ['no limits', { '': '0::/\n', 'cpu.max': 'max 100000\n', 'memory.max': 'max\n' }, 64],
  ['a share of a core', { '': '0::/\n', 'cpu.max': '50000 100000\n' }, 1],
  ['a quota', { '': '0::/\n', 'cpu.max': '250000 100000\n' }, 3],
  ['little memory', { '': '0::/\n', 'memory.max': `${128 * MB}\n` }, 1],
  [
    "a job's memory, set above its task",
    { '': '0::/job/step/task\n', 'job/memory.max': `${512 * MB}\n`, 'job/step/task/memory.max': 'max\n' },
    4,
  ],
  [
    'version 1, with the group at the top',
    {
      '': '5:cpuset:/docker/a\n4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n0::/\n',
      'cpu,cpuacct/cpu.cfs_quota_us': '200000\n',
      'cpu,cpuacct/cpu.cfs_period_us': '100000\n',
      'memory/memory.limit_in_bytes': '9223372036854771712\n',
    },
    2,
  ],
  [
    'version 1, with no quota',
    {
      '': '4:memory:/a\n1:cpu:/\n',
      'cpu/cpu.cfs_quota_us': '-1\n',
      'cpu/cpu.cfs_period_us': '100000\n',
      'memory/a/memory.limit_in_bytes': `${1024 * MB}\n`,
    },
    12,
  ],
])('of 64 cores, with %s', (_, files, threads) => {
  const tree = Object.entries(files).map(([name, text]) => [
    name ? `sys/fs/cgroup/${name}` : 'proc/self/cgroup',
    text,
  ]);
  expect(defaultThreads(containerLimits(folderOf(Object.fromEntries(tree))), 64)).toBe(threads);
});
