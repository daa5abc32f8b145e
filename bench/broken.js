// Compares oligos of several lengths, at one density, by the least depth at which broken DNA gives a file back.
import { leastCoverage } from './least-coverage.js';
import { printTable } from './measure.js';

/** With primers, each stores 30 kB at 0.83 bits per nucleotide. */
const DESIGNS = [
  { code: 'dense', length: 150, parity: 0.145 },
  { code: 'dense', length: 200, parity: 0.3 },
  { code: 'dense', length: 250, parity: 0.36 },
  { code: 'dense', length: 300, parity: 0.4 },
  { code: 'burst', length: 300, parity: 0.155 },
];
const BREAKS = [0.01, 0.025];

const rows = [];
for (const design of DESIGNS) {
  const depths = [];
  for (const breaks of BREAKS) {
    const guess = 1.7 * depths.at(-1) || 6;
    depths.push(await leastCoverage({ ...design, primers: 'p1' }, { channel: 'illumina', breaks }, guess));
  }
  rows.push([`${design.code}, ${design.length} nt, parity ${design.parity}`, ...depths]);
  console.error(rows.at(-1).join(' '));
}
printTable(
  'The least mean depth of Illumina reads, by the chance of a break at each base',
  ['design', ...BREAKS.map((rate) => `${100 * rate}%`)],
  rows,
);
