import { describe, expect, test } from 'vitest';
import { batchOf, lettersOf, UNKNOWN_BASE } from '../../src/core/sequences.js';
import { Assembler, likeliestWindow, MOST_ASSEMBLED } from '../../src/reads/assembler.js';
import { join, Lab, times } from '../decode/support.js';
import { noisy } from './primers/support.js';

const assembler = new Assembler();

function contigsOf(pieces, longest = 600) {
  assembler.usePieces(batchOf(pieces));
  return assembler.contigsOf(0, pieces.length, longest);
}

const assemble = (pieces, longest) =>
  [...contigsOf(pieces, longest)].map((contig) => ({ ...contig, letters: lettersOf(contig.bases) }));

describe.each([1, 2, 3])('seed %i:', (seed) => {
  const lab = new Lab(seed);
  const [strand, other] = lab.junk(2, 240);
  const letters = lettersOf(strand);

  test('pieces in any order are laid by offset, and each knows its place', () => {
    const starts = lab.mix([0, 40, 80, 120, 160]);
    const contig = contigsOf(starts.map((start) => strand.subarray(start, start + 80))).next().value;
    expect(lettersOf(contig.bases)).toBe(letters);
    expect(contig.noise).toBe(0);
    expect(contig.members.map((member) => contig.placeOf(member, starts[member.index] + 30))).toEqual(
      times(5, () => 30),
    );
    expect([20, 60, 180, 220].map((column) => contig.support[column])).toEqual([1, 2, 2, 1]);
  });

  test("the founder's substitution, insertion and deletion are outvoted", () => {
    const founder = Uint8Array.from(
      [...strand]
        .toSpliced(180, 2)
        .toSpliced(110, 0, 1, 3)
        .with(50, strand[50] ^ 1),
    );
    expect(assemble([founder, strand, strand, strand]).map((contig) => contig.letters)).toEqual([letters]);
  });

  test('reads with 6% errors vote for their strand, and their noise is measured', () => {
    const [contig, ...rest] = assemble(times(15, () => noisy(strand, 0.06, lab.random)));
    expect(contig.letters).toContain(letters.slice(3, -3));
    expect([contig.members.length, rest.length]).toEqual([15, 0]);
    expect(Math.abs(contig.noise - 0.06)).toBeLessThan(0.02);
  });

  test('tails that differ from read to read fall outside the likeliest window', () => {
    const [contig] = assemble(
      times(12, () => join(lab.dna(5 + lab.below(15)), strand, lab.dna(5 + lab.below(15)))),
    );
    const start = contig.letters.indexOf(letters);
    const [from, to] = likeliestWindow(contig, 240);
    expect(start).toBeGreaterThanOrEqual(0);
    expect(Math.max(Math.abs(from - start), Math.abs(to - start - 240))).toBeLessThanOrEqual(2);
  });

  test('a chimera that founds a contig leaves both its strands whole', () => {
    const chimera = join(strand.subarray(0, 120), other.subarray(120));
    const contigs = assemble([chimera, ...lab.copies([strand, other], 4)]);
    expect(contigs.map((contig) => contig.letters).sort()).toEqual([letters, lettersOf(other)].sort());
  });

  test('the part of a read that is of another strand is marked off', () => {
    const [{ members }] = assemble([
      ...times(5, () => strand),
      join(strand.subarray(0, 150), other.subarray(150)),
    ]);
    expect(members[5].start).toBe(0);
    expect(Math.abs(members[5].end - 150)).toBeLessThan(15);
  });

  test('N is filled from another read, and stays where no read has a base', () => {
    const blanked = (from) => strand.slice().fill(UNKNOWN_BASE, from, from + 6);
    expect(assemble([blanked(60), blanked(60), blanked(150)])[0].letters).toBe(letters);
    const [contig] = assemble([blanked(60), blanked(60), blanked(60)]);
    expect(contig.letters).toBe(lettersOf(blanked(60)));
    expect(Math.max(...contig.leads.subarray(60, 66))).toBe(0);
  });

  test('a column that is in dispute leads by less than one that is not', () => {
    const variant = strand.with(100, strand[100] ^ 2);
    const [{ leads }] = assemble([strand, variant, strand, variant, strand]);
    expect(leads[100]).toBeLessThan(leads[110] / 2);
  });

  test('unrelated reads are a contig each', () => {
    const reads = lab.junk(6, 200);
    expect(assemble(reads).map((contig) => contig.letters)).toEqual(reads.map(lettersOf));
  });
});

test('a contig grows no longer than it may, and takes no more pieces than the limit', () => {
  const genome = new Lab().dna(1000);
  const tiles = times(19, (i) => genome.subarray(50 * i, 50 * i + 100));
  expect(Math.max(...assemble(tiles, 300).map(({ bases }) => bases.length))).toBeLessThanOrEqual(300);
  expect(assemble(times(200, () => tiles[0]))[0].members).toHaveLength(MOST_ASSEMBLED);
});
