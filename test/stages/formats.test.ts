import { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.js';
import { parseSequences, writeFasta, writeFastq, writeOligoFile } from '../../src/stages/formats.js';
import { simulateReads } from '../../src/stages/simulate.js';
import { fasta, randomSequences } from '../formats/support.js';

const OLIGOS = randomSequences(4000, 300);
const FASTA = Buffer.from(fasta(OLIGOS));

function pieces(bytes: Buffer, size: number): Readable {
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
      bytes.subarray(i * size, (i + 1) * size),
    ),
  );
}

async function run(source: Readable, ...stages: NodeJS.ReadWriteStream[]): Promise<string> {
  const [output] = await Promise.all([text(stages.at(-1)!), pipeline([source, ...stages])]);
  return output;
}

test.each([1000, 10_000_000])('gzip in pieces of %i → oligo file → FASTA', async (size) => {
  const stages = [parseSequences(), writeOligoFile(), parseSequences({ strict: true }), writeFasta()];
  const output = await run(pieces(gzipSync(FASTA), size), ...stages);
  expect(output === OLIGOS.map((oligo, i) => `>o${i + 1}\n${oligo}\n`).join('')).toBe(true);
});

test('no input gives a sound oligo file of no oligos', async () => {
  const kinds: string[] = [];
  const reader = parseSequences({ strict: true, onFormat: ({ format }) => kinds.push(format) });
  expect(await run(Readable.from([]), parseSequences(), writeOligoFile(), reader, writeFasta())).toBe('');
  expect(kinds).toEqual(['oligos']);
});

test('damage reaches pipeline()', async () => {
  const broken = Readable.from([FASTA, Buffer.from('?\n'), FASTA]);
  const running = run(broken, parseSequences({ strict: true, name: 'x.fa' }), writeFasta());
  await expect(running).rejects.toThrow(new InputError('x.fa, line 8001: "?" in column 1 is no base'));
});

test('a stalled reader holds an endless source back, and an abort ends it', async () => {
  let sent = 0;
  function* endless(): Generator<Buffer> {
    for (; ; sent++) yield FASTA;
  }
  const controller = new AbortController();
  let stalled: () => void;
  const reached = new Promise<void>((resolve) => (stalled = resolve));
  const source = Readable.from(endless(), { objectMode: false });
  const running = pipeline(
    source,
    parseSequences({ signal: controller.signal }),
    writeFasta(),
    new Writable({ write: () => stalled() }),
  );
  await reached;
  await sleep(200);
  expect(sent).toBeLessThan(15);
  controller.abort();
  await expect(running).rejects.toMatchObject({ name: 'AbortError' });
});

test('simulated reads depend on the seed, and not on the batches or on shuffling', async () => {
  const simulate = (source: Readable, options: object): Promise<string> =>
    run(
      source,
      parseSequences(),
      simulateReads({ channel: 'nanopore', coverage: 1, ...options }),
      writeFastq(),
    );
  const sorted = (fastq: string): string =>
    fastq
      .split('\n')
      .filter((_, i) => i % 4 === 1)
      .sort()
      .join();

  const reads = await simulate(pieces(FASTA, 1000), {});
  expect((await simulate(pieces(FASTA, 700_000), {})) === reads).toBe(true);
  expect(sorted(await simulate(pieces(FASTA, 1000), { seed: 2 })) === sorted(reads)).toBe(false);
  const inOrder = await simulate(pieces(FASTA, 1000), { shuffle: false });
  expect([inOrder === reads, sorted(inOrder) === sorted(reads)]).toEqual([false, true]);
});
