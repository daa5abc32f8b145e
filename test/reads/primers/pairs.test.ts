import { createHash } from 'node:crypto';
import { distance } from 'fastest-levenshtein';
import { describe, expect, test } from 'vitest';
import { OptionError } from '../../../src/core/errors.js';
import { basesOf, lettersOf, reverseComplement } from '../../../src/core/sequences.js';
import { builtInPairs, flanksOf, parsePrimers, swapped } from '../../../src/strand/primers.js';
import { PRIMER_TABLE } from '../../../src/strand/primer-table.js';
import { KITS, NEXTERA, times, TRUSEQ_R1, TRUSEQ_R2 } from './support.js';

const other = (letters: string): string => lettersOf(reverseComplement(basesOf(letters)));
const words = (text: string, size: number): string[] =>
  times(text.length - size + 1, (i) => text.slice(i, i + size));
const primers = PRIMER_TABLE.flatMap((pair) => pair.split(','));

describe('the built-in pairs', () => {
  test('never change', () => {
    expect(createHash('sha256').update(PRIMER_TABLE.join('\n')).digest('hex')).toBe(
      '68e3dc6382102a328b934746b14e7eae3e9ae7ea336a9d334b690952a32adb2e',
    );
    expect(builtInPairs().map(({ name }) => name)).toEqual(times(128, (i) => `p${i + 1}`));
    expect(builtInPairs().flatMap((pair) => [lettersOf(pair.forward), lettersOf(pair.reverse)])).toEqual(
      primers,
    );
  });

  test('have 20 bases, 45 to 55% GC, no run over 2 and no common restriction site', () => {
    const sites = `GAATTC GGATCC AAGCTT CTCGAG GCGGCCGC GGTCTC CGTCTC GCTCTTC TCTAGA CTGCAG CATATG CCATGG
      GGTACC GTCGAC GAGCTC ACTAGT GAAGAC AGATCT GATATC GCTAGC CACCTGC`.split(/\s+/);
    for (const primer of primers) {
      expect(primer).toMatch(/^[ACGT]{20}$/);
      expect([9, 10, 11]).toContain(primer.replace(/[AT]/g, '').length);
      expect(primer).not.toMatch(/(.)\1\1/);
      expect(sites.filter((site) => primer.includes(site) || other(primer).includes(site))).toEqual([]);
    }
  });

  test('form no hairpin, and no dimer with themselves or their partners', () => {
    primers.forEach((primer, i) => {
      expect(words(primer, 4).filter((stem, at) => primer.slice(at + 7).includes(other(stem)))).toEqual([]);
      for (const partner of [primer, primers[i ^ 1]]) {
        expect(
          [...words(primer, 6), primer.slice(-4)].filter((word) => partner.includes(other(word))),
        ).toEqual([]);
      }
    });
  });

  test('are 9 edits from each other and from the adapters, on either strand', () => {
    const adapters = [KITS[9].head, KITS[9].tail, KITS[14].head, TRUSEQ_R1, TRUSEQ_R2, NEXTERA];
    const windows = adapters.flatMap((adapter) => words(lettersOf(adapter), 20));
    let least = Infinity;
    primers.forEach((primer, i) => {
      least = Math.min(least, distance(primer, other(primer)));
      for (const rival of [...primers.slice(0, i), ...windows]) {
        least = Math.min(least, distance(primer, rival), distance(other(primer), rival));
      }
    });
    expect(least).toBe(9);
  });
});

describe('parsePrimers', () => {
  test.each([
    'p1',
    'p01',
    'P001',
    '1',
    ' p1 ',
    PRIMER_TABLE[0],
    PRIMER_TABLE[0].toLowerCase().replace(',', ' , '),
  ])('takes "%s" for p1', (text) => expect(parsePrimers(text)).toEqual(builtInPairs()[0]));

  test('names a custom pair by its letters', () => {
    const pair = parsePrimers('acg tac gga c,TTGACCAGTAGG');
    expect(pair.name).toBe('ACGTACGGAC,TTGACCAGTAGG');
    expect(lettersOf(flanksOf(pair).tail)).toBe('CCTACTGGTCAA');
    expect(swapped(pair).name).toBe('TTGACCAGTAGG,ACGTACGGAC');
  });

  test.each([
    ['p0', /p1 to p128/],
    ['p129', /no primer pair p129/],
    ['', /FWD,REV/],
    ['ACGTACGTACGT', /FWD,REV/],
    ['ACGTACGTAC,ACGTACGTAC,ACGTACGTAC', /FWD,REV/],
    ['ACGTACGTAC,', /reverse primer has 0 bases/],
    ['ACGTNCGTAC,ACGTACGTAC', /forward primer holds "N"/],
    [`${'AC'.repeat(31)},ACGTACGTAC`, /62 bases/],
  ])('refuses "%s"', (text, message) => {
    expect(() => parsePrimers(text)).toThrow(OptionError);
    expect(() => parsePrimers(text)).toThrow(message);
  });
});
