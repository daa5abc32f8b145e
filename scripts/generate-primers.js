// Prints src/strand/primer-table.ts. The table is part of the format: this shows how it was made, and
// must not be used to change it.
import { distance } from 'fastest-levenshtein';
import { Random } from '../dist/core/random.js';

const SEED = 1;
const PAIRS = 128;
const LENGTH = 20;
const LEAST_DISTANCE = 9;
/** No primer shares a word this long with another, on either strand, or with an adapter. */
const SHARED_WORD = 10;

// prettier-ignore
const SITES = {
  EcoRI: 'GAATTC', BamHI: 'GGATCC', HindIII: 'AAGCTT', XhoI: 'CTCGAG', NotI: 'GCGGCCGC', BsaI: 'GGTCTC',
  BsmBI: 'CGTCTC', SapI: 'GCTCTTC', XbaI: 'TCTAGA', PstI: 'CTGCAG', NdeI: 'CATATG', NcoI: 'CCATGG',
  KpnI: 'GGTACC', SalI: 'GTCGAC', SacI: 'GAGCTC', SpeI: 'ACTAGT', BbsI: 'GAAGAC', BglII: 'AGATCT',
  EcoRV: 'GATATC', NheI: 'GCTAGC', PaqCI: 'CACCTGC',
};
const ADAPTERS = [
  'AATGTACTTCGTTCAGTTACGTATTGCT',
  'CCTGTACTTCGTTCAGTTACGTATTGCT',
  'AGATCGGAAGAGCACACGTCTGAACTCCAGTCAC',
  'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGT',
  'TCGTCGGCAGCGTCAGATGTGTATAAGAGACAG',
  'GTCTCGTGGGCTCGGAGATGTGTATAAGAGACAG',
  'AATGATACGGCGACCACCGAGATCTACAC',
  'CAAGCAGAAGACGGCATACGAGAT',
];

const other = (text) => [...text].reduce((rest, letter) => 'TGCA'['ACGT'.indexOf(letter)] + rest, '');
const words = (text, size) =>
  Array.from({ length: text.length - size + 1 }, (_, i) => text.slice(i, i + size));
const strong = (text) => text.replace(/[AT]/g, '').length;
const within = (value, least, most) => value >= least && value <= most;
const sites = new RegExp(
  Object.values(SITES)
    .flatMap((site) => [site, other(site)])
    .join('|'),
);

/** Six bases pair anywhere, or four at a 3' end, where a polymerase would extend them. */
const anneal = (a, b) =>
  words(other(a), 6).some((word) => b.includes(word)) ||
  b.includes(other(a.slice(-4))) ||
  a.includes(other(b.slice(-4)));

const hasHairpin = (text) => words(text, 4).some((stem, i) => text.includes(other(stem), i + 4 + 3));

const isSound = (text) =>
  within(strong(text), 9, 11) &&
  within(strong(text.slice(-5)), 2, 3) &&
  text.at(-1) !== text.at(-2) &&
  !/(..)\1\1/.test(text) &&
  !sites.test(text) &&
  !anneal(text, text) &&
  !hasHairpin(text) &&
  distance(text, other(text)) >= LEAST_DISTANCE;

const random = new Random(SEED);
function draw() {
  let text = '';
  while (text.length < LENGTH) {
    const letter = 'ACGT'[random.below(4)];
    if (!text.endsWith(letter + letter)) text += letter;
  }
  return text;
}

const taken = [];
const takenWords = new Set();
function keepAwayFrom(text) {
  for (const strand of [text, other(text)]) {
    taken.push(...words(strand, LENGTH));
    for (const word of words(strand, SHARED_WORD)) takenWords.add(word);
  }
}

function nextPrimer(partner) {
  for (;;) {
    const text = draw();
    if (!isSound(text) || words(text, SHARED_WORD).some((word) => takenWords.has(word))) continue;
    // Equal GC content keeps the two melting temperatures close.
    if (partner && (strong(text) !== strong(partner) || anneal(text, partner))) continue;
    if (taken.some((rival) => distance(text, rival) < LEAST_DISTANCE)) continue;
    keepAwayFrom(text);
    return text;
  }
}

ADAPTERS.forEach(keepAwayFrom);
console.log(
  '/** Pairs p1 to p128 as `FORWARD,REVERSE`, from scripts/generate-primers.js. Part of the format: never edit. */',
);
console.log('export const PRIMER_TABLE: readonly string[] = [');
for (let i = 0; i < PAIRS; i++) {
  const forward = nextPrimer();
  console.log(`  '${forward},${nextPrimer(forward)}',`);
}
console.log('];');
