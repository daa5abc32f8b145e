import { Readable } from 'node:stream';
import { expect, onTestFinished, test } from 'vitest';
import { archiveOf, packetsOf } from '../../src/archive/writer.js';
import { Ledger } from '../../src/decode/ledger/ledger.js';
import { SlotSet } from '../../src/decode/ledger/slots.js';
import { Workspace } from '../../src/decode/workspace.js';
import { planEncoding } from '../../src/plan/options.js';
import { randomBytes, withLoss } from '../support/archives.js';
import { times } from './support.js';

const { setup, archive: PLAN } = planEncoding();
const { layout } = setup;
const [A, B] = [1, 2].map((seed) => randomBytes(8000, seed));

/** The packets of its segments, and those of its manifest. */
async function packetsFor(data, plan = {}) {
  const parts = await Readable.from(archiveOf([data], { ...PLAN, ...plan })).toArray();
  const lists = parts
    .map(packetsOf)
    .map(({ packets, packetBytes: size }) =>
      times(packets.length / size, (i) => packets.slice(i * size, (i + 1) * size)),
    );
  return Object.assign(lists.flat(), { body: lists.slice(0, -1).flat(), manifest: lists.at(-1) });
}

const [a, b] = await Promise.all([A, B].map((data) => packetsFor(data)));

function newLedger() {
  const workspace = new Workspace({ threads: 1 });
  onTestFinished(() => workspace.close());
  const ledger = new Ledger(workspace);
  const shelf = ledger.shelfOf(layout);
  return Object.assign(ledger, {
    enter(packets, { reads = 1, primers, source = '' } = {}) {
      const votes = new Uint16Array(packets.length).fill(reads);
      shelf.add({ packets: Buffer.concat(packets), votes }, shelf.originOf(primers, source), true);
      return this;
    },
    /** The files that verify, the most reads first. */
    async files() {
      for (let gained = true; gained;) {
        gained = false;
        for (const candidate of ledger.candidates())
          gained = (await ledger.verify(candidate, true, true)) || gained;
      }
      const verified = ledger.candidates().filter(({ isVerified }) => isVerified);
      return verified.map(({ archive }) => Buffer.from(archive.contentOf(0)));
    },
  });
}

test('an archive claims its packets, then and later, and leaves those of another', async () => {
  const ledger = newLedger().enter(a.slice(10), { reads: 2 }).enter(b.body.slice(20, 25));
  expect(ledger.isKnown(layout, a[50])).toBe(false);
  expect(await ledger.files()).toEqual([A]);
  expect([ledger.openStrands, ledger.candidates()[0].reads]).toEqual([5, 2 * (a.length - 10)]);
  expect(a.every((packet) => ledger.isKnown(layout, packet))).toBe(true);
  expect(b.some((packet) => ledger.isKnown(layout, packet))).toBe(false);

  ledger.enter(a.slice(0, 10), { reads: 2 });
  expect([ledger.openStrands, ledger.candidates()[0].reads]).toEqual([5, 2 * a.length]);
});

test('it is not tried while it lacks strands, and says how many', async () => {
  const ledger = newLedger().enter(a.manifest).enter(a.body.slice(0, 100));
  const [{ strands }] = ledger.candidates();
  expect(strands).toEqual({ written: a.length, needed: Math.ceil(8008 / 48), found: 100 });
  ledger.enter(a.body.slice(100, strands.needed - 1));
  expect(await ledger.verify(ledger.candidates()[0], false, true)).toBe(false);
  ledger.enter(a.body.slice(-1));
  expect(await ledger.verify(ledger.candidates()[0], false, true)).toBe(true);
});

test('strands show an archive without its manifest, unless they are as few as luck gives', () => {
  expect(newLedger().enter(a.body.slice(0, 2)).candidates()).toMatchObject([{ isPlain: false }]);
  const [half] = newLedger().enter(withLoss(a.body, 0.5)).candidates();
  expect(half).toMatchObject({ isPlain: true, archive: undefined });
  expect(half.strands.written / a.body.length).toBeCloseTo(1, 1);
});

test('a second and a third archive under the same primers are peeled off in turn', async () => {
  const C = randomBytes(3000, 3);
  const ledger = newLedger()
    .enter(await packetsFor(C), { primers: 'p1' })
    .enter(b, { reads: 3, primers: 'p1' })
    .enter(a, { reads: 9, primers: 'p1' });
  expect(await ledger.files()).toEqual([A, B, C]);
  expect(
    ledger
      .candidates()
      .map(({ reads }) => reads)
      .slice(0, 2),
  ).toEqual([9 * a.length, 3 * b.length]);
  expect(ledger.openStrands).toBe(0);
});

test('two versions of a file both verify, though most of their strands are the same', async () => {
  const edited = Buffer.from(A).fill(7, 4000, 4100);
  const other = await packetsFor(edited);
  expect(other.body.filter((packet, i) => Buffer.compare(packet, a[i]) === 0).length).toBeGreaterThan(150);
  expect(await newLedger().enter(a, { reads: 5 }).enter(other).files()).toEqual([A, edited]);
});

test('one file that was ordered with two parities verifies', async () => {
  expect(
    (
      await newLedger()
        .enter(a)
        .enter(await packetsFor(A, { parity: 0.3 }))
        .files()
    )[0],
  ).toEqual(A);
});

test.each([
  ['primers', { primers: 'p1' }, { primers: 'p2' }],
  ['files', { source: 'run/one.fq' }, { source: 'run/two.fq' }],
])('two archives that tie in every slot are told apart by their %s', async (_name, one, two) => {
  expect(await newLedger().enter(a).enter(b).files()).toEqual([]);
  expect(new Set(await newLedger().enter(a, one).enter(b, two).files())).toEqual(new Set([A, B]));
});

test('and by their folders, where most files hold none of the manifest', async () => {
  const ledger = newLedger();
  for (const [folder, { body, manifest }] of Object.entries({ barcode01: a, barcode02: b }))
    ledger.enter(body, { source: `${folder}/0.fq` }).enter(manifest, { source: `${folder}/1.fq` });
  expect(new Set(await ledger.files())).toEqual(new Set([A, B]));
});

test.each([
  ['every other strand', (_, i) => i % 2 === 0],
  ['the manifest', (_, i) => i >= a.body.length],
  ['all but the manifest', (_, i) => i < a.body.length],
])('it is one archive if %s has lost its primers', async (_name, isTrimmed) => {
  const ledger = newLedger()
    .enter(a.filter(isTrimmed))
    .enter(
      a.filter((packet, i) => !isTrimmed(packet, i)),
      { primers: 'p1' },
    );
  expect(await ledger.files()).toEqual([A]);
  expect(ledger.candidates().filter(({ isPlain }) => isPlain)).toHaveLength(1);
});

test('a newer archive is a candidate that is never tried, and spoils no other', async () => {
  const ledger = newLedger()
    .enter(a, { reads: 5 })
    .enter(await packetsFor(B, { version: 9 }));
  expect(await ledger.files()).toEqual([A]);
  expect(ledger.candidates()).toMatchObject([{ isNewer: false }, { isNewer: true, sha256: undefined }]);
});

test.each([1, 31, 32, 33, 64, 100])("a set of slots counts only a segment's own %i", (slots) => {
  const sets = [2, 3].map((step) => {
    const set = new SlotSet();
    for (let slot = 0; slot < 200; slot += step) [4, 4, 5].forEach((segment) => set.add(segment, slot));
    return set;
  });
  const expected = times(slots, (slot) => slot % 2 === 0 || slot % 3 === 0).filter(Boolean).length;
  expect(SlotSet.countFor(sets, { index: 4, data: slots - 1, parity: 1 })).toBe(expected);
  sets[0].clear(4);
  expect(sets[0].size).toBe(100);
});
