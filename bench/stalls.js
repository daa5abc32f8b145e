// The longest that the library keeps a host program's event loop waiting.
import { randomBytes } from 'node:crypto';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import {
  createDecoder,
  encode,
  parseSequences,
  RecoveryError,
  simulateReads,
  writeFastq,
} from '../dist/index.js';
import { figure, printTable, randomFastq } from './measure.js';

const CHUNK = 1 << 16;

const readsOf = async (bytes, options, channel) =>
  pipeline(
    [await encode(randomBytes(bytes), options)],
    parseSequences(),
    simulateReads(channel),
    writeFastq(),
    buffer,
  );

const RUNS = {
  '400 random reads': () => Buffer.from(randomFastq(400, 300)),
  '20,000 random reads': () => Buffer.from(randomFastq(20_000, 300)),
  '300 kB, nanopore, coverage 12': () =>
    readsOf(300_000, { primers: 'p1' }, { channel: 'nanopore', coverage: 12 }),
  '30 kB, nanopore, coverage 2': () => readsOf(30_000, {}, { channel: 'nanopore', coverage: 2 }),
  '30 kB, broken, depth 15': () => readsOf(30_000, {}, { channel: 'illumina', coverage: 15, breaks: 0.01 }),
};

async function* chunksOf(bytes) {
  for (let at = 0; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
}

export async function benchStalls() {
  const rows = [];
  for (const [name, make] of Object.entries(RUNS)) {
    const reads = await make();
    const delay = monitorEventLoopDelay({ resolution: 5 });
    delay.enable();
    await setTimeout(20);
    const start = performance.now();
    await pipeline(Readable.from(chunksOf(reads)), createDecoder({ threads: 1 }), buffer).catch((error) => {
      if (!(error instanceof RecoveryError)) throw error;
    });
    const total = performance.now() - start;
    await setTimeout(20);
    delay.disable();
    rows.push([name, figure(total), figure(delay.max / 1e6)]);
  }
  printTable('Decoding on the calling thread', ['run', 'ms in all', 'longest stall, ms'], rows);
}
