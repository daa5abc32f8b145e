import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formAt, segmentOf, slotOf, writeAddress } from '../../src/archive/address.js';
import { manifestCodeword, recoverManifest } from '../../src/archive/manifest.js';
import { PacketStore } from '../../src/archive/packet-store.js';
import { chanceOfExcessLoss, fullSegmentParity, shortSegmentParity } from '../../src/archive/parity.js';
import { ArchiveWriter, countStrands, packetsOf } from '../../src/archive/writer.js';
import { Random } from '../../src/core/random.js';
import { mendSegment, Say } from '../../src/decode/ledger/ballot.js';
import { Shelf } from '../../src/decode/ledger/shelf.js';
import { Workspace } from '../../src/decode/workspace.js';
import { randomBytes } from '../support/archives.js';
import { tempFolder } from '../support/cli.js';

const PLAN = { packetBytes: 20, firstForm: 0, parity: 0.15 };

function packetsFor(data, plan = PLAN, step = data.length) {
  const writer = new ArchiveWriter(plan);
  const parts = [];
  for (let at = 0; at < data.length; at += step) parts.push(...writer.push(data.subarray(at, at + step)));
  const all = Buffer.concat([...parts, ...writer.end()].map((part) => packetsOf(part).packets));
  return Array.from({ length: all.length / 20 }, (_, i) => all.subarray(20 * i, 20 * i + 20));
}

async function firstSegmentOf(packets) {
  const shelf = new Shelf({ packetBytes: 20 }, new Workspace({}));
  shelf.add({ packets: Buffer.concat(packets) }, shelf.originOf(undefined, ''), true);
  shelf.refresh();
  const [archive] = shelf.archives;
  const { segments, manifest } = archive.found;
  const { reads: votes, found } = mendSegment(shelf.packets, segments[0], manifest.id, [() => Say.votes]);
  await archive.verify(true, false);
  return { content: archive.contentOf(0), wrong: archive.records[0].wrong, votes, found };
}

const spoilt = (packet) => Buffer.from(packet.map((byte, i) => (i === 9 ? ~byte : byte)));

test.each([
  [0, 2, 16383],
  [1, 0, 0],
  [1, 2047, 9000],
  [2, 2048, 1],
  [2, 2 ** 22 - 1, 16383],
])('form %i names segment %i, slot %i, whatever the salt in it', (form, segment, slot) => {
  const packet = new Uint8Array(8);
  writeAddress(packet, 0, form, segment, slot);
  packet[3] |= [0, 15, 255][form];
  expect([formAt(packet, 0), segmentOf(packet, 0), slotOf(packet, 0)]).toEqual([form, segment, slot]);
});

test.each([0, 1, 250_000, 900_000])('%i bytes give the counted strands, however they come in', (size) => {
  const data = randomBytes(size);
  const { data: dataStrands, parity, manifest } = countStrands(PLAN, size);
  const packets = packetsFor(data);
  expect(packets.length).toBe(dataStrands + parity + manifest);
  expect(Buffer.concat(packetsFor(data, PLAN, 7919)).equals(Buffer.concat(packets))).toBe(true);
});

test('reads that disagree are settled by count, and a tie is an erasure', async () => {
  const data = randomBytes(5000);
  const [a, b, c, ...rest] = packetsFor(data);
  const { content, found, wrong, votes } = await firstSegmentOf([
    spoilt(a),
    a,
    a,
    b,
    spoilt(b),
    c,
    spoilt(c),
    spoilt(c),
    ...rest,
  ]);
  expect(data.equals(content)).toBe(true);
  expect([...votes.subarray(0, 4), votes.length - found, wrong]).toEqual([2, 0, 2, 1, 1, 1]);
});

test('s missing and e wrong strands are mended up to s + 2e = parity, and never give wrong bytes beyond', async () => {
  const data = randomBytes(20_000);
  const { parity } = countStrands(PLAN, data.length);
  const withDamage = (lost) =>
    packetsFor(data)
      .map((packet, i) => (i < 50 ? spoilt(packet) : packet))
      .toSpliced(50, lost);
  expect(data.equals((await firstSegmentOf(withDamage(parity - 100))).content)).toBe(true);
  expect((await firstSegmentOf(withDamage(parity - 99))).content).toBeUndefined();
});

test("a whole segment of another archive does not pass for this one's", async () => {
  const [own, other] = [1, 2].map((seed) => packetsFor(randomBytes(5000, seed)));
  const { manifest } = countStrands(PLAN, 5000);
  expect(
    (await firstSegmentOf([...other.slice(0, -manifest), ...own.slice(-manifest)])).content,
  ).toBeUndefined();
});

test('the binomial tail is right', () => {
  expect(chanceOfExcessLoss(4, 2, 0.5)).toBeCloseTo(5 / 16, 12);
  expect(chanceOfExcessLoss(10, 0, 0.1)).toBeCloseTo(1 - 0.9 ** 10, 12);
});

test.each([1, 5, 60, 1000])(
  'a segment of %i data strands survives 14 in 100 lost as often as a full one',
  (data) => {
    const random = new Random(data);
    const parity = shortSegmentParity(data, 0.15);
    const fails = () => random.symbols(data + parity, 100).filter((draw) => draw < 14).length > parity;
    expect(Array.from({ length: 10_000 }, fails).filter(Boolean).length).toBeLessThan(20);
    expect(parity / (data + parity)).toBeGreaterThan(fullSegmentParity(0.15) / 16384);
  },
);

test('a manifest of a later version gives its version, for the decoder to refuse if it chooses that archive', () => {
  const codeword = manifestCodeword(20);
  codeword.shards[0] = 3;
  codeword.shards.set(
    createHash('sha256').update(codeword.shards.subarray(0, 60)).digest().subarray(0, 4),
    60,
  );
  expect(recoverManifest(codeword, new Uint8Array(256)).version).toBe(3);
});

test('packets that spill to disk come back by segment, and no file shows', () => {
  const folder = tempFolder();
  const store = new PacketStore(4, folder, 4000);
  const random = new Random(1);
  const added = Array.from({ length: 5 }, () => []);
  for (let i = 0; i < 9000; i++) {
    const segment = random.below(5);
    store.add(segment, Uint16Array.of(0, i, segment), 1, 7, i % 11);
    added[segment].push(i, segment, 7, i % 11);
  }
  expect(added.map((_, segment) => [...store.recordsOf(segment)].flatMap((records) => [...records]))).toEqual(
    added,
  );
  expect(readdirSync(folder)).toEqual([]);
  store.close();

  const homeless = new PacketStore(4, join(folder, 'missing'), 100);
  const fill = () => added[0].forEach(() => homeless.add(0, new Uint16Array(2), 0, 1, 0));
  expect(fill).toThrow(/missing: cannot keep temporary data: no such file/);
});
