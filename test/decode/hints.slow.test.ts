// A hint neither loses the file that it names, nor lets another pass for it.
import { expect, test } from 'vitest';
import { reverseComplement } from '../../src/core/sequences.js';
import { oligosOf, randomBytes } from '../support/archives.js';
import { decodeRun, expectCause, expectFile, join, Lab } from './support.js';

const [A, B] = [randomBytes(2000, 1), randomBytes(8000, 2)];
const noisy = (lab, oligos, coverage) => lab.copies(oligos, coverage).map((oligo) => lab.read(oligo, 0.05));
const broken = (lab, oligos) => lab.copies(oligos, 20).flatMap((oligo) => lab.fragments(oligo, 3));

test('the middles of broken oligos with other primers are not taken for trimmed ones', async () => {
  const lab = new Lab();
  const reads = broken(lab, await oligosOf(A, { primers: 'p1' })).map((piece) => lab.read(piece, 0.003));
  await expectCause(reads, 'something-else', { primers: 'p2' });
});

test('"none" passes over a larger archive whose primers have to be learnt', async () => {
  const lab = new Lab();
  const other = await oligosOf(B, { primers: 'TGGCTCATTTCACAATCGGT,ATAAATGACCTGCCGTGCAA' });
  await expectFile(lab.mix(noisy(lab, await oligosOf(A), 10), noisy(lab, other, 10)), A, { primers: 'none' });
});

test('"none" finds an archive between barcodes', async () => {
  const lab = new Lab();
  const [head, tail] = lab.junk(2, 30);
  const molecules = (await oligosOf(A)).map((oligo) => join(head, oligo, tail));
  await expectFile(noisy(lab, molecules, 10), A, { primers: 'none' });
});

test('an archive with the named primers that fails is not replaced by one of another code', async () => {
  const lab = new Lab();
  const own = (await oligosOf(B, { primers: 'p2' })).slice(0, 40);
  const { report } = await decodeRun(lab.mix(own, lab.copies(await oligosOf(A), 8)), { primers: 'p2' });
  expect(report).toMatchObject({ verdict: 'failed', strand: { primers: 'p2' } });
});

test.each([undefined, 'p1'])('barcodes on broken oligos are not their primers (hint %s)', async (primers) => {
  const lab = new Lab();
  const barcode = lab.dna(40);
  const reads = broken(lab, await oligosOf(A, { primers: 'p1' })).map((piece) =>
    lab.read(join(barcode, piece, reverseComplement(barcode)), 0.03),
  );
  expect((await expectFile(reads, A, { primers })).report.strand.primers).toBe('p1');
});
