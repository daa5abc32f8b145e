// Living under `ulimit -v`, which clusters set. It counts the address space that is reserved, used or not.
import { readFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import { MemoryError } from './errors.js';

const MB = 2 ** 20;
const GB = 2 ** 30;

/** To spare bounds checks, Node reserves this for each kernel instance, whatever its size: 8 GB from Node 24. */
const GUARDED_BYTES = 10 * GB;
/** With this flag, from Node 20.15, it reserves only the instance's largest memory. */
const UNGUARDED = '--disable-wasm-trap-handler';

/** All that a kernel can address. */
const ADDRESSABLE_BYTES = 4 * GB;
/** What the kernels may grow to where space is short. The others, and all in a worker, hold only tables and a batch. */
const LARGEST: Record<string, number> = { pile: GB, formats: 512 * MB };
const USUAL_LARGEST = 256 * MB;
const largestOf = (kernel: string): number => LARGEST[kernel] ?? USUAL_LARGEST;

/** Node takes 0.7 to 1.3 GB to start, and up to 1 GB for a worker. The rest is for what they hold. */
const MAIN_THREAD_BYTES = 2 * GB;
const WORKER_BYTES = 1.5 * GB;
/** The instances of a decoding, which needs the most. */
const MAIN_THREAD_KERNELS = ['formats', 'strand', 'reads', 'outer', 'pile', 'pile'];
const KERNELS_IN_A_WORKER = 3;

export interface AddressSpace {
  /** In bytes; Infinity if there is none. */
  limit: number;
  isGuarded: boolean;
}

/** Only Linux enforces the limit, and says so here. */
function sizeIn(file: string, pattern: RegExp): number | undefined {
  try {
    const size = pattern.exec(readFileSync(`/proc/self/${file}`, 'latin1'))?.[1];
    return size === undefined ? undefined : Number(size);
  } catch {
    return undefined;
  }
}

let known: AddressSpace | undefined;

function addressSpace(): AddressSpace {
  return (known ??= {
    limit: sizeIn('limits', /^Max address space +(\d+)/m) ?? Infinity,
    isGuarded: ![...process.execArgv, process.env.NODE_OPTIONS].join(' ').includes(UNGUARDED),
  });
}

/** The most memory that a new instance of this kernel may grow to. */
export function largestMemoryOf(kernel: string): number {
  const { limit, isGuarded } = addressSpace();
  if (limit === Infinity || isGuarded) return ADDRESSABLE_BYTES;
  // Node aborts if it cannot grow its own heap, so a kernel never takes the last of the space.
  const free = limit - 1024 * (sizeIn('status', /^VmSize:\s+(\d+)/m) ?? 0);
  return Math.min(isMainThread ? largestOf(kernel) : USUAL_LARGEST, free / 3);
}

function mainThreadBytes(isGuarded: boolean): number {
  return MAIN_THREAD_KERNELS.reduce(
    (sum, kernel) => sum + (isGuarded ? GUARDED_BYTES : largestOf(kernel)),
    MAIN_THREAD_BYTES,
  );
}

/** How many workers leave the calling thread all the space that it may need. */
export function workersThatFit({ limit, isGuarded }: AddressSpace = addressSpace()): number {
  if (limit === Infinity) return Infinity;
  const each = WORKER_BYTES + KERNELS_IN_A_WORKER * (isGuarded ? GUARDED_BYTES : USUAL_LARGEST);
  return Math.max(0, Math.floor((limit - mainThreadBytes(isGuarded)) / each));
}

/** Why a kernel could not get memory, or more of it, and what to do. */
export function outOfMemory(kernel: string): MemoryError {
  const { limit, isGuarded } = addressSpace();
  if (limit === Infinity) {
    return new MemoryError(
      `out of memory in the ${kernel} kernel, which can hold ${ADDRESSABLE_BYTES / GB} GB, and 1 GB in one piece: free some memory, or use fewer threads or smaller batches`,
    );
  }
  const cause = `out of memory: ulimit -v allows ${Number((limit / GB).toFixed(1))} GB of address space`;
  const enough = Math.ceil(mainThreadBytes(isGuarded) / GB);
  const raise = enough * GB > limit ? `raise the limit to ${enough} GB` : 'lift the limit';
  return new MemoryError(
    isGuarded
      ? `${cause}, and Node reserves up to ${GUARDED_BYTES / GB} GB for each WebAssembly kernel, however little it uses. Set NODE_OPTIONS=${UNGUARDED} (Node 20.15 or later), or ${raise}`
      : `${cause}, which leaves too little for the ${kernel} kernel: ${raise}`,
  );
}
