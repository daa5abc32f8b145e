import { once } from 'node:events';
import { expect, test } from 'vitest';
import { MANIFEST_SEGMENT, segmentOf, SLOTS_PER_SEGMENT } from '../../src/archive/address.js';
import { fullSegment } from '../../src/archive/geometry.js';
import { manifestCodeword } from '../../src/archive/manifest.js';
import { fullSegmentParity } from '../../src/archive/parity.js';
import { StrandOrder } from '../../src/archive/strand-order.js';
import { ArchiveWriter, packetsOf } from '../../src/archive/writer.js';
import { createEncoder } from '../../src/index.js';
import { comesBack, oligosOf, randomBytes } from '../support/archives.js';

const fullBytes = (plan) => fullSegment({ ...plan, fullParity: fullSegmentParity(plan.parity) }, 0, 0).bytes;

function written(plan, size) {
  const writer = new ArchiveWriter(plan);
  const parts = [...writer.push(new Uint8Array(size)), ...writer.end()];
  const order = new StrandOrder();
  const bytes = Buffer.concat(parts.flatMap((part) => [...order.push(part)]).map(({ packets }) => packets));
  const owners = Array.from({ length: bytes.length / plan.packetBytes }, (_, i) =>
    segmentOf(bytes, i * plan.packetBytes),
  );
  return { parts, bytes, owners };
}

/** From each start, the longest stretch that leaves every segment its data, and the manifest strands in it. */
function* bearableStretches({ parts, owners }) {
  const spare = new Map(parts.slice(0, -1).map(({ shape }) => [shape.index, shape.parity]));
  spare.set(MANIFEST_SEGMENT, owners.length);
  for (let start = 0, end = 0; start < owners.length; start++) {
    for (; end < owners.length && (end < start || spare.get(owners[end]) > 0); end++) {
      spare.set(owners[end], spare.get(owners[end]) - 1);
    }
    yield { start, end, ofManifest: owners.length - spare.get(MANIFEST_SEGMENT) };
    spare.set(owners[start], spare.get(owners[start]) + 1);
  }
}

const PLANS = [12, 20, 48].flatMap((packetBytes) =>
  [0, 0.02, 0.15, 0.5, 0.9].map((parity) => ({ packetBytes, firstForm: 0, parity })),
);

test.each(PLANS)('no bearable stretch takes the manifest: $packetBytes bytes, parity $parity', (plan) => {
  const full = fullBytes(plan);
  for (const size of [1, 60, 900, full + 1, Math.round(1.4 * full)]) {
    const archive = written(plan, size);
    const spare = archive.parts.at(-1).strands - manifestCodeword(plan.packetBytes).data;
    let [most, shortest] = [0, Infinity];
    for (const { start, end, ofManifest } of bearableStretches(archive)) {
      most = Math.max(most, ofManifest);
      if (end < archive.owners.length) shortest = Math.min(shortest, end - start);
    }
    expect(most, `${size} bytes`).toBeLessThanOrEqual(spare);
    // However short the last segment, it bears what a full one does.
    if (size > full) expect(shortest).toBeGreaterThanOrEqual(fullSegmentParity(plan.parity));
  }
});

test.each([0, 1, 1.001, 2, 3.5])('%d segments: only the last segment’s worth is reordered', (segments) => {
  const plan = { packetBytes: 12, firstForm: 0, parity: 0.15 };
  const { parts, bytes } = written(plan, Math.round(segments * fullBytes(plan)));
  const plain = Buffer.concat(parts.map((part) => packetsOf(part).packets));
  const tail = Math.max(0, plain.length - 12 * (SLOTS_PER_SEGMENT + parts.at(-1).strands));
  const sorted = (packets) => packets.toString('hex', tail).match(/.{24}/g).sort().join();
  expect(bytes.subarray(0, tail).equals(plain.subarray(0, tail))).toBe(true);
  expect(sorted(bytes) === sorted(plain)).toBe(true);
});

test('a file comes back without its first or its last tenth of oligos', async () => {
  const data = randomBytes(20_000);
  const oligos = await oligosOf(data);
  const tenth = Math.round(oligos.length / 10);
  expect(await comesBack(oligos.slice(0, -tenth), data)).toBe(true);
  expect(await comesBack(oligos.slice(tenth), data)).toBe(true);
});

test('oligos come out of a pipe that is still open, once it has given two segments', async () => {
  const encoder = createEncoder({ code: 'dense', length: 60, parity: 0.9, to: 'fasta', threads: 1 });
  encoder.write(new Uint8Array(2 * fullBytes({ packetBytes: 8, firstForm: 0, parity: 0.9 }) + 1));
  expect(String((await once(encoder, 'data'))[0])).toMatch(/^>o1\n[ACGT]+\n/);
  encoder.destroy();
});
