// The limits of a Linux container or a cluster job. Node 20 sees the whole machine through them.
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

const MB = 2 ** 20;
/** The calling thread peaks at about 300 MB on noisy reads, and a worker adds 20 to 60. */
const MAIN_THREAD_BYTES = 320 * MB;
const WORKER_BYTES = 64 * MB;

export interface Limits {
  cores: number;
  bytes: number;
}

let limits: Limits | undefined;

/** As many threads as may really run, and as the memory holds. */
export function defaultThreads(
  { cores, bytes }: Limits = (limits ??= containerLimits()),
  coresSeen: number = availableParallelism(),
): number {
  const workers = Math.floor((bytes - MAIN_THREAD_BYTES) / WORKER_BYTES);
  return Math.max(1, Math.min(coresSeen, Math.ceil(cores), 1 + workers));
}

/** The tightest limits of this process's control groups, of version 1 or 2, and of those above them. */
export function containerLimits(root: string = '/'): Limits {
  let [cores, bytes] = [Infinity, Infinity];
  for (const [, controllers, path] of textOf(root, 'proc/self/cgroup').matchAll(/^\d+:(.*?):(.*)$/gm)) {
    const names = path.split('/').filter(Boolean);
    const has = (controller: string): boolean => controllers.split(',').includes(controller);
    // A container may see its own group at the top, and none of the path that leads to it.
    for (let depth = 0; depth <= names.length; depth++) {
      const read = (file: string): string =>
        textOf(root, 'sys/fs/cgroup', controllers, ...names.slice(0, depth), file);
      if (controllers === '') {
        const [quota, period] = read('cpu.max').split(' ').map(Number);
        cores = tighter(cores, quota / period);
        bytes = tighter(tighter(bytes, Number(read('memory.max'))), Number(read('memory.high')));
      }
      if (has('cpu'))
        cores = tighter(cores, Number(read('cpu.cfs_quota_us')) / Number(read('cpu.cfs_period_us')));
      if (has('memory')) bytes = tighter(bytes, Number(read('memory.limit_in_bytes')));
    }
  }
  return { cores, bytes };
}

/** "max", −1 and a missing file all mean no limit. */
const tighter = (known: number, found: number): number => (found > 0 ? Math.min(known, found) : known);

function textOf(...path: string[]): string {
  try {
    return readFileSync(join(...path), 'utf8');
  } catch {
    return '';
  }
}
