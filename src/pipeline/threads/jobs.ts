// The work that can go to another thread: plain functions from plain data to plain data.
import type { SequenceBatch } from '../../core/sequences.js';
import { codeFor, type CodeSetup } from '../codes.js';

/** Those for noisy reads are loaded when first wanted, which most runs never do. */
export const JOBS = {
  encode: async () => encode,
  readOligos: async () => (await import('../decode/lone-jobs.js')).readOligos,
  sift: async () => (await import('../decode/lone-jobs.js')).sift,
  solveClusters: async () => (await import('../decode/cluster-jobs.js')).solveClusters,
};

export type JobName = keyof typeof JOBS;
type JobOf<Name extends JobName> = Awaited<ReturnType<(typeof JOBS)[Name]>>;
export type JobInput<Name extends JobName> = Parameters<JobOf<Name>>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<JobOf<Name>>>;

function encode({
  setup,
  packets,
  freeBits,
}: {
  setup: CodeSetup;
  packets: Uint8Array;
  freeBits?: number;
}): SequenceBatch {
  return codeFor(setup).encode(packets, freeBits);
}

export async function runJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
): Promise<JobOutput<Name>> {
  const job = (await JOBS[name]()) as (input: JobInput<Name>) => unknown;
  return job(input) as JobOutput<Name>;
}
