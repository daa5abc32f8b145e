// Shares a run out among jobs, without parting two files that are each other's Illumina mates.
import { InputError } from '../core/errors.js';
import { countOf, selectFrom, type SequenceBatch } from '../core/sequences.js';
import { ReadQueue, SAMPLE_READS } from '../reads/mate-queues.js';
import { areMates, isInterleaved } from '../reads/mates.js';
import { parseChunks } from '../formats/read.js';
import { readChunks } from './files.js';
import { listInputs, type ListOptions } from './input.js';

/** After this many files in a row with no mate, the rest are compared with their neighbours only. */
const LONE_FILES = 32;
const NEIGHBOURS = 2;

/** The files of reads that `paths` stand for, alone or in pairs. */
export async function groupReads(paths: readonly string[], options?: ListOptions): Promise<string[][]> {
  const waiting: { path: string; sample: SequenceBatch }[] = [];
  for (const path of await listInputs(paths, options)) waiting.push({ path, sample: await sampleOf(path) });
  const groups: string[][] = [];
  for (let lone = 0, file = waiting.shift(); file; file = waiting.shift()) {
    const { path, sample } = file;
    const others = isInterleaved(sample) ? [] : waiting.slice(0, lone < LONE_FILES ? undefined : NEIGHBOURS);
    const mate = others.findIndex((other) => areMates(sample, other.sample));
    lone = mate < 0 ? lone + 1 : 0;
    groups.push(mate < 0 ? [path] : [path, waiting.splice(mate, 1)[0].path]);
  }
  return groups;
}

async function sampleOf(path: string): Promise<SequenceBatch> {
  const queue = new ReadQueue();
  try {
    for await (const batch of parseChunks(readChunks(path, { chunkBytes: 2 ** 17 }))) {
      queue.add(batch);
      if (queue.length >= SAMPLE_READS) break;
    }
  } catch (error) {
    // The job that reads the file in full reports its faults.
    if (!(error instanceof InputError)) throw error;
  }
  return selectFrom(queue.reads, [...Array(Math.min(SAMPLE_READS, countOf(queue.reads))).keys()]);
}
