// Which archive comes out, whatever else the run holds.
import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/index.js';
import { recoverArchives } from '../../src/stages/decode.js';
import { oligosOf, randomBytes, readsOf, withLoss } from '../support/archives.js';
import {
  batchesOf,
  CODES,
  decodeRun,
  expectFile,
  join,
  Lab,
  NANOPORE,
  newerOligosOf,
  times,
  trimmed,
  usedReads,
} from './support.js';

const [A, B] = [randomBytes(3000, 1), randomBytes(1000, 2)];
const sha256Of = (data) => createHash('sha256').update(data).digest('hex');

async function archivesIn(run, options) {
  const found = [];
  for await (const part of Readable.from(batchesOf(run)).pipe(recoverArchives({ threads: 1, ...options }))) {
    if (part.report) found.push({ report: part.report, bytes: Buffer.alloc(0) });
    else if (part.content) found.at(-1).bytes = Buffer.concat([found.at(-1).bytes, part.content]);
  }
  return found.map(({ report, bytes }) => report.cause ?? bytes);
}

describe.each(CODES)('the %s code:', async (code) => {
  const [a, b] = await Promise.all([A, B].map((data) => oligosOf(data, { code, primers: 'p1' })));
  const apart = await oligosOf(B, { code, primers: 'p2' });

  test.each([
    ['other primers', apart, 'p2', 'barcode01/b.fq', /--primers/],
    ['the same primers, in another folder', b, 'p1', 'barcode02/b.fq', /different folders.*apart/],
    ['the same primers, in another file', b, 'p1', 'barcode01/b.fq', /different files.*apart/],
  ])(
    'a lesser archive with %s is named, and not counted as used',
    async (_name, other, primers, input, advice) => {
      const lab = new Lab();
      const run = { [input]: lab.copies(other, 2), 'barcode01/a.fq': lab.copies(a, 8) };
      const { warnings, report } = await expectFile(run, A);
      expect(warnings).toHaveLength(1);
      for (const part of ['another archive', `--primers ${primers}`, '1000 bytes', input, advice])
        expect(warnings[0]).toMatch(part);
      expect(report.others).toMatchObject([
        {
          strand: { code, primers },
          bytes: 1000,
          sha256: sha256Of(B),
          inputs: [input],
          reads: 2 * other.length,
        },
      ]);
      expect(usedReads(report)).toBeLessThanOrEqual(8 * a.length);
    },
  );

  test('a few clean reads that verify are not taken for a noisy run, nor for one that fails', async () => {
    const stray = new Lab().copies(await oligosOf(Buffer.from('hello'), { code, primers: 'p1' }), 2);
    const { warnings } = await expectFile([...stray, ...(await readsOf(a, NANOPORE))], A, { primers: 'p1' });
    expect(warnings).toEqual([expect.stringMatching(/another archive.* 5 bytes/)]);
    const { error, report } = await decodeRun([...stray, ...(await readsOf(withLoss(a, 0.6), NANOPORE))]);
    expect([error?.name, report.verdict]).toEqual(['RecoveryError', 'failed']);
  });

  test('a trace of a large archive does not outweigh a small one that is read deeply', async () => {
    const lab = new Lab();
    const trace = withLoss(await oligosOf(randomBytes(50_000, 3), { code, primers: 'p1' }), 0.97);
    await expectFile(lab.mix(lab.copies(b, 30), trace), B);
  });

  test('foreign amplicons are no archive, however deeply they are read', async () => {
    const lab = new Lab();
    const [head, tail] = lab.junk(2, 20);
    const amplicons = lab
      .copies(lab.junk(10, 250), 60)
      .map((insert) => lab.read(join(head, insert, tail), 0.05));
    const own = await readsOf(a.map(trimmed), NANOPORE);
    const { warnings, report } = await expectFile(lab.mix(own, amplicons), A);
    expect([warnings, report.others]).toEqual([[], undefined]);
    expect(usedReads(report)).toBeLessThanOrEqual(own.length);
  });

  test('one file is not its own rival: ordered twice, or half trimmed', async () => {
    const again = [{ primers: 'p1', parity: 0.4 }, { primers: 'p2' }, { length: 200 }];
    const orders = await Promise.all(again.map((options) => oligosOf(A, { code, ...options })));
    const halfTrimmed = a.map((oligo, i) => (i % 2 ? oligo : trimmed(oligo)));
    for (const reads of [...orders.map((order) => new Lab().mix(a, order)), halfTrimmed])
      expect((await expectFile(reads, A)).warnings).toEqual([]);
  });

  test('two of a size in different folders are refused, with the advice to decode them apart', async () => {
    const { error, report } = await decodeRun({ 'barcode01/r.fq': a, 'barcode02/r.fq': [...b, ...b] });
    expect(report.cause).toBe('several-archives');
    expect(error.message).toMatch(/2 archives.*different folders.*apart/);
  });

  test("a newer format matters only if it is the run's", async () => {
    const [lab, newer] = [new Lab(), await newerOligosOf(B, { code, primers: 'p1' })];
    const { warnings } = await expectFile([...newer, ...lab.copies(a, 5)], A);
    expect(warnings).toEqual([expect.stringMatching(/another archive.*newer format/)]);
    for (const reads of [newer, [...a, ...lab.copies(newer, 20)]]) {
      const { error, report } = await decodeRun(reads);
      expect([error instanceof InputError, report.cause]).toEqual([true, 'newer-version']);
      expect(error.message).toMatch(/format version 9.*upgrade/);
    }
  });

  test('the trace tells what was tried and what it gave', async () => {
    const reads = await readsOf(a, NANOPORE);
    const trace = (await expectFile(reads, A)).trace.join('\n');
    for (const part of [`${reads.length} reads`, /primers p1/, /\d+ new strands/, /verified 3000 bytes/])
      expect(trace).toMatch(part);
  });

  test('recoverArchives gives each archive once, and the cause for one that fails', async () => {
    const lab = new Lab();
    const C = randomBytes(2000, 3);
    const [c, again] = [
      await oligosOf(C, { code, primers: 'p3' }),
      await oligosOf(A, { code, primers: 'p4' }),
    ];
    const newer = await newerOligosOf(C, { code, primers: 'p5' });
    const run = lab.mix(lab.copies(a, 6), lab.copies(b, 3), withLoss(c, 0.5), again, newer);
    const found = await archivesIn(run);
    expect(found.slice(0, 2)).toEqual([A, B]);
    expect(found.slice(2).sort()).toEqual(['newer-version', 'too-few']);
    expect(await archivesIn(run, { primers: 'p4' })).toEqual([A]);
  });

  test('an archive is found in reads that it shares with one that has verified', async () => {
    const lab = new Lab();
    const links = lab.mix(lab.copies(a, 40), lab.copies(apart, 4));
    const chains = times(Math.floor(links.length / 6), (i) =>
      lab.read(join(...links.slice(6 * i, 6 * i + 6)), 0.02),
    );
    expect(await archivesIn(chains)).toEqual([A, B]);
  });

  test('recoverArchives decodes a lesser noisy archive under the same primers', async () => {
    const run = new Lab().mix(await readsOf(a, { ...NANOPORE, coverage: 30 }), await readsOf(b, NANOPORE));
    expect(await archivesIn(run)).toEqual([A, B]);
  });
});

test('recoverArchives fails if there is no archive', async () => {
  await expect(archivesIn(new Lab().junk(20, 200))).rejects.toThrow(
    /no oligoburst strand was found in 20 reads/,
  );
});
