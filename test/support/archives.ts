// Archives and reads as lists of sequences, through the library's own stages.
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { archiveOf, packetsOf } from '../../src/archive/writer.js';
import { Random } from '../../src/core/random.js';
import { batchOf, sequencesOf } from '../../src/core/sequences.js';
import {
  addParity,
  cutSegments,
  joinSegments,
  recoverSegments,
  simulateReads,
  writeStrands,
} from '../../src/index.js';
import { planEncoding } from '../../src/plan/options.js';

export const randomBytes = (size, seed = 1) => Buffer.from(new Random(1000 + seed).symbols(size));

function* inBatches(sequences) {
  for (let at = 0; at < sequences.length; at += 1500) yield batchOf(sequences.slice(at, at + 1500));
}

const collect = async (batches) => (await Readable.from(batches).toArray()).flatMap(sequencesOf);

export const oligosOf = (data, options = {}) =>
  pipeline([data], cutSegments(options), addParity(), writeStrands(options), collect);

/** The same oligos, each segment's together and the manifest's last, for tests that lose chosen ones. */
export async function oligosByPart(data, options = {}) {
  const packets = Readable.from(archiveOf([data], planEncoding(options).archive)).map(packetsOf);
  return pipeline(packets, writeStrands(options), collect);
}

export const readsOf = (oligos, options = {}) => pipeline(inBatches(oligos), simulateReads(options), collect);

/** Gives the bytes or the error, and the report either way. */
export async function recover(reads, options = {}) {
  let report;
  const stages = [recoverSegments({ ...options, onReport: (given) => (report = given) }), joinSegments()];
  try {
    return { bytes: await pipeline(inBatches(reads), ...stages, buffer), report };
  } catch (error) {
    return { error, report };
  }
}

/** Throws the decoder's own error, which says more than a failed comparison. */
export async function comesBack(reads, data, options = {}) {
  const { bytes, error } = await recover(reads, options);
  if (error) throw error;
  return bytes.equals(data);
}

export const shuffled = (items, seed = 1) => new Random(seed).shuffle([...items]);

export const withLoss = (items, share, seed = 1) =>
  shuffled(items, seed).slice(Math.round(share * items.length));
