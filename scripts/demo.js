// Stores the samples as DNA, damages the DNA, and gets them back: npm run demo
import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { inflateSync } from 'node:zlib';
import { decode, encode, loadPreset, parseSequences, simulateReads, writeFastq } from 'oligoburst';

const hasColour = process.stdout.isTTY && !process.env.NO_COLOR;
const paint = (code, text) => (hasColour ? `\x1b[${code}m${text}\x1b[0m` : text);
const BASE_COLOURS = { A: 32, C: 34, G: 33, T: 35, '-': '1;97;41' };
const dna = (letters) => letters.replace(/./g, (letter) => paint(BASE_COLOURS[letter], letter));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const say = (label, text) => console.log(`  ${paint(1, label.padEnd(9))}${text}`);

async function store(name, options) {
  const file = readFileSync(new URL(`../samples/${name}`, import.meta.url));
  const fasta = await encode(file, { ...options, to: 'fasta' });
  const oligos = fasta.toString().match(/^[ACGT]+$/gm);
  say(
    'Stored',
    `samples/${name}, ${file.length} bytes, as ${oligos.length} oligos of ${oligos[0].length} nt`,
  );
  return { file, fasta, oligos };
}

async function restore(reads, original) {
  let report;
  const file = await decode(reads, { thorough: true, onReport: (given) => (report = given) });
  if (!file.equals(original)) throw new Error('the file did not come back as it was');
  return { file, report };
}

function sayRestored({ segments: [{ written, found, needed }], archive }) {
  say('Rebuilt', `from ${found} of the file's ${written} strands; any ${needed} would do`);
  say(
    'Restored',
    paint('1;32', `all ${archive.bytes} bytes, SHA-256 ${archive.sha256.slice(0, 12)}… verified\n`),
  );
}

/** The oligo with dashes for two bursts of two bases, at places that differ from one oligo to the next. */
function withTwoBursts(oligo, number) {
  const first = (14 + 37 * number) % (oligo.length / 2);
  const second = first + 2 + ((27 + 53 * number) % (oligo.length / 2 - 3));
  return `${oligo.slice(0, first)}--${oligo.slice(first + 2, second)}--${oligo.slice(second + 2)}`;
}

async function letterThroughBursts() {
  console.log(paint('1;36', '\nA letter, from one damaged read of each oligo\n'));
  const { file, oligos } = await store('letter.txt');
  const reads = oligos.map(withTwoBursts).filter((_, number) => number % 10 !== 9);
  say(
    'Damaged',
    `${oligos.length - reads.length} oligos are lost, and all the others lose two bursts of bases:`,
  );
  say('', `oligo ${dna(oligos[0].slice(0, 60))}…`);
  say('', `read  ${dna(reads[0].slice(0, 60))}…`);

  const { file: back, report } = await restore(reads.reverse().join('\n').replaceAll('-', ''), file);
  say('Mended', `${report.reads.bursts} reads, each alone, with no hint of where the gaps were`);
  sayRestored(report);
  const lines = back.toString().trim().split('\n');
  for (const line of [lines[0], lines[2], '…', lines.at(-1)]) say('', paint(3, line));
}

async function pictureThroughNanopore() {
  console.log(paint('1;36', '\nA picture, from a simulated nanopore run\n'));
  const { file, fasta } = await store('helix.png', await loadPreset('nanopore'));
  const sequencer = simulateReads({ channel: 'nanopore', coverage: 8 });
  const reads = await pipeline([fasta], parseSequences(), sequencer, writeFastq(), buffer);

  const { file: back, report } = await restore(reads, file);
  const { substitutions, insertions, deletions } = report.errors;
  const { total, clean, clustered } = report.reads;
  say('Damaged', `${total} shuffled reads, of which ${clean} are clean; of their bases,`);
  say(
    '',
    `${percent(substitutions)} are wrong, ${percent(insertions)} inserted and ${percent(deletions)} deleted`,
  );
  say('Mended', `${clustered} reads, in clusters of like reads`);
  sayRestored(report);
  for (const line of drawing(back)) say('', line);
}

/** The sample's PNG, which has one chunk of unfiltered RGB rows, as lines of text. */
function drawing(png) {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(41, 41 + png.readUInt32BE(33)));
  const pixel = (x, y) => [...rows.subarray(y * (3 * width + 1) + 1 + 3 * x).subarray(0, 3)];
  const cell = (x, y) =>
    hasColour
      ? paint(`38;2;${pixel(x, y + 1).join(';')};48;2;${pixel(x, y + 4).join(';')}`, '▀')
      : ' .:+#@'[Math.floor(pixel(x, y + 3)[1] / 43)];
  return Array.from({ length: height / 6 }, (_, line) =>
    Array.from({ length: width / 3 }, (_, column) => cell(3 * column + 1, 6 * line)).join(''),
  );
}

await letterThroughBursts();
await pictureThroughNanopore();
console.log('\nNext: docs/lab.md goes from a file of your own to an order form, and back.\n');
