// Small sequencing runs, and a decoder that keeps all that it is told.
import { existsSync, readdirSync, readlinkSync, realpathSync } from 'node:fs';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { expect } from 'vitest';
import { archiveOf, packetsOf } from '../../src/archive/writer.js';
import { Random } from '../../src/core/random.js';
import { batchOf, reverseComplement, sequencesOf } from '../../src/core/sequences.js';
import { joinSegments, recoverSegments, RecoveryError, writeStrands } from '../../src/index.js';
import { planEncoding } from '../../src/plan/options.js';
import { eitherStrand, join, noisy, times } from '../reads/primers/support.js';

export { join, times };

export const CODES = ['burst', 'dense'];
export const NANOPORE = { channel: 'nanopore', coverage: 12 };

/** What can befall molecules, all from one seed. */
export class Lab {
  readonly random: Random;

  constructor(seed = 1) {
    this.random = new Random(7000 + seed);
  }

  below = (limit) => this.random.below(limit);
  dna = (length) => this.random.symbols(length, 4);
  junk = (count, length) => times(count, () => this.dna(length));
  pick = (items) => items[this.below(items.length)];
  mix = (...lists) => this.random.shuffle(lists.flat());
  copies = (oligos, count) => this.mix(times(count, () => oligos).flat());

  /** Of either strand, with this share of errors of all three kinds. */
  read = (molecule, errors) => noisy(eitherStrand(molecule, this.random), errors, this.random);

  /** One oligo's start and another's end, as when a polymerase changes template. */
  chimera = (oligos) => {
    const cut = 40 + this.below(oligos[0].length - 80);
    return join(this.pick(oligos).subarray(0, cut), this.pick(oligos).subarray(cut));
  };

  /** Broken at `count` places; the shortest pieces are washed out. */
  fragments = (molecule, count) => {
    const cuts = [0, ...times(count, () => this.below(molecule.length)).sort((a, b) => a - b)];
    return cuts.map((cut, i) => molecule.subarray(cut, cuts[i + 1])).filter(({ length }) => length >= 30);
  };

  mates = (molecule, length) =>
    [molecule, reverseComplement(molecule)].map((end) => noisy(end.subarray(0, length), 0.002, this.random));
}

/** Without built-in primers. */
export const trimmed = (oligo) => oligo.subarray(20, -20);

/** What a later release might write. */
export async function newerOligosOf(data, options = {}) {
  const packets = Readable.from(archiveOf([data], { ...planEncoding(options).archive, version: 9 }));
  const batches = await packets.map(packetsOf).pipe(writeStrands(options)).toArray();
  return batches.flatMap(sequencesOf);
}

/** A run is a list of reads, or such a list for each named input. */
export function* batchesOf(run, size = 1500) {
  for (const [source, reads] of Array.isArray(run) ? [[undefined, run]] : Object.entries(run)) {
    for (let at = 0; at < reads.length; at += size) yield { ...batchOf(reads.slice(at, at + size)), source };
  }
}

export async function decodeRun(run, { batchSize, ...options } = {}) {
  const told = { warnings: [], trace: [], statuses: [] };
  const decoder = recoverSegments({
    threads: 1,
    onReport: (report) => (told.report = report),
    onWarning: (warning) => told.warnings.push(warning),
    onTrace: (line) => told.trace.push(line),
    onStatus: (status) => told.statuses.push(status),
    ...options,
  });
  return pipeline(batchesOf(run, batchSize), decoder, joinSegments(), buffer).then(
    (bytes) => ({ ...told, bytes }),
    (error) => ({ ...told, error }),
  );
}

/** Checks that the file comes back and that the reads are accounted for, and gives all that was told. */
export async function expectFile(run, data, options = {}) {
  const result = await decodeRun(run, options);
  if (result.error) throw result.error;
  expect(result.bytes.equals(data), 'the right file').toBe(true);
  expectSoundCounts(result.report, Object.values(run).flat().length);
  return result;
}

export function expectSoundCounts({ reads: { total, ...kinds } }, count) {
  const counts = Object.values(kinds);
  expect(total).toBe(count);
  expect(Math.min(...counts), JSON.stringify(kinds)).toBeGreaterThanOrEqual(0);
  expect(counts.reduce((a, b) => a + b)).toBeLessThanOrEqual(total);
}

const MORE = /too few|more coverage|as many reads/;

/** Checks too that more reads are advised only where they would help. */
export async function expectCause(reads, cause, options) {
  const { error, report } = await decodeRun(reads, options);
  expect(error).toBeInstanceOf(RecoveryError);
  expect(report, error.message).toMatchObject({ verdict: 'failed', cause, reason: error.message });
  expectSoundCounts(report, reads.length);
  expect(MORE.test(error.message), error.message).toBe(cause === 'too-few');
  if (cause !== 'too-few') expect(report.moreCoverage).toBeUndefined();
  return report;
}

export const usedReads = ({ reads }) => reads.clean + reads.bursts + reads.mended + reads.clustered;

export const CAN_SEE_FILES = existsSync('/proc/self/fd');

/** Scratch files have no name, so only this process's descriptors show them. */
export const filesOpenIn = (folder) =>
  readdirSync('/proc/self/fd')
    .map((fd) => `/proc/self/fd/${fd}`)
    .filter((link) => existsSync(link) && readlinkSync(link).startsWith(realpathSync(folder))).length;
