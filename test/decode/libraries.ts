// What libraries and sequencers make of oligos, when no read is just one whole strand.
import { reverseComplement, UNKNOWN_BASE } from '../../src/core/sequences.js';
import { oligosOf, randomBytes } from '../support/archives.js';
import { expectFile, join, Lab, times } from './support.js';

const PRIMED = { primers: 'p1' };
const BARE = { length: 200 };
const PAIRED = { primers: 'p1', length: 250 };

const each = (coverage, errors, moleculesOf) => (lab, oligos) =>
  lab
    .copies(oligos, coverage)
    .flatMap((oligo) => moleculesOf(lab, oligo))
    .map((molecule) => lab.read(molecule, errors));
const pairsOf = (lab, oligos) => lab.copies(oligos, 8).map((oligo) => lab.mates(oligo, 150));

/** For each: the options of the archive, and its reads. */
export const LIBRARIES = {
  'broken molecules': [PRIMED, each(16, 0.004, (lab, oligo) => lab.fragments(oligo, 4))],
  'broken molecules without primers': [BARE, each(16, 0.004, (lab, oligo) => lab.fragments(oligo, 3))],
  'broken molecules with 6% errors': [PRIMED, each(25, 0.06, (lab, oligo) => lab.fragments(oligo, 2))],
  'broken molecules with tails': [
    BARE,
    each(16, 0.004, (lab, oligo) =>
      lab.fragments(oligo, 2).map((piece) => join(piece, lab.dna(4 + lab.below(8)))),
    ),
  ],
  'single reads from either end': [
    PAIRED,
    (lab, oligos) => lab.copies(oligos, 14).map((oligo) => lab.read(oligo, 0.004).subarray(0, 150)),
  ],
  'reads that start late': [
    BARE,
    (lab, oligos) => lab.copies(oligos, 20).map((oligo) => lab.read(oligo, 0.05).subarray(5 + lab.below(12))),
  ],
  'an adapter in place of the start': [
    PRIMED,
    (lab, oligos) => {
      const adapter = lab.dna(48);
      return lab
        .copies(oligos, 36)
        .map((oligo) => join(adapter, lab.read(oligo, 0.05).subarray(30 + lab.below(180))));
    },
  ],
  'one chimera in five': [
    PRIMED,
    (lab, oligos) =>
      lab
        .mix(
          lab.copies(oligos, 16),
          times(4 * oligos.length, () => lab.chimera(oligos)),
        )
        .map((molecule) => lab.read(molecule, 0.05)),
  ],
  'stagger and UMIs': [
    BARE,
    each(8, 0.005, (lab, oligo) => [join(lab.dna(lab.below(8)), oligo, lab.dna(12))]),
  ],
  'unknown barcodes': [
    BARE,
    (lab, oligos) => {
      const [head, tail] = lab.junk(2, 45);
      return each(10, 0.05, (_, oligo) => [join(head, oligo, tail)])(lab, oligos);
    },
  ],
  'one primer at both ends': [
    { primers: 'ATAATTGGCTCCTGCTTGCA,ATAATTGGCTCCTGCTTGCA' },
    each(8, 0.05, (_, oligo) => [oligo]),
  ],
  'as many primer dimers as oligos': [
    PRIMED,
    each(8, 0.01, (_, oligo) => [oligo, join(oligo.subarray(0, 20), oligo.subarray(-20))]),
  ],
  ...Object.fromEntries(
    Object.entries({ with: PRIMED, without: BARE }).flatMap(([word, options]) => [
      [
        `concatemers ${word} primers`,
        [
          options,
          each(4, 0.05, (lab, oligo) => [
            join(oligo, oligo, oligo, oligo).subarray(lab.below(150), -1 - lab.below(150)),
          ]),
        ],
      ],
      [
        `foldbacks ${word} primers`,
        [options, each(6, 0.05, (_, oligo) => [join(oligo, reverseComplement(oligo))])],
      ],
    ]),
  ),
  'different oligos ligated, without primers': [
    BARE,
    (lab, oligos) => {
      const [heads, tails] = times(2, () => lab.copies(oligos, 6));
      return heads.map((head, i) => lab.read(join(head, tails[i]), 0.02));
    },
  ],
  'chains of eight different oligos, without primers': [
    BARE,
    (lab, oligos) => {
      const links = lab.copies(oligos, 16);
      return times(links.length / 8, (i) => lab.read(join(...links.slice(8 * i, 8 * i + 8)), 0.02));
    },
  ],
  'oligos cloned in a long vector': [
    BARE,
    (lab, oligos) => {
      const [head, tail] = lab.junk(2, 700);
      return each(10, 0.03, (_, oligo) => [join(head, oligo, tail)])(lab, oligos);
    },
  ],
  'long flanks that differ from read to read': [
    BARE,
    each(14, 0.02, (lab, oligo) => [join(lab.dna(lab.below(500)), oligo, lab.dna(lab.below(500)))]),
  ],
  'mates in no order, with no names': [PAIRED, (lab, oligos) => lab.mix(pairsOf(lab, oligos).flat())],
  'both mates in one record': [PAIRED, (lab, oligos) => pairsOf(lab, oligos).map((mates) => join(...mates))],
  'the same cycles failed in every read': [
    PAIRED,
    (lab, oligos) =>
      pairsOf(lab, oligos).flatMap(([first, second]) => [first.fill(UNKNOWN_BASE, 70, 75), second]),
  ],
};

export async function expectLibraryToDecode(kind, code, seed) {
  const [options, readsOf] = LIBRARIES[kind];
  const data = randomBytes(1500 * seed, seed);
  const { warnings } = await expectFile(
    readsOf(new Lab(seed), await oligosOf(data, { code, ...options })),
    data,
  );
  return warnings;
}
