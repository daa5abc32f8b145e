// Finds the least coverage at which a file comes back, for each channel, code, length and parity. Rewrites the table
// that `plan` uses, and the plot in docs/.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { leastCoverage } from './least-coverage.js';
import { COLOURS, Plot, writePlot } from './plot.js';

const PARITIES = [0.05, 0.15, 0.3, 0.5];
const LENGTHS = [150, 300];
const FIRST_GUESS = { nanopore: 12, illumina: 5 };

const table = {};
const points = [];
for (const channel of ['nanopore', 'illumina']) {
  for (const code of ['burst', 'dense']) {
    for (const length of LENGTHS) {
      const row = [];
      for (const parity of PARITIES) {
        row.push(
          await leastCoverage(
            { code, length, parity },
            { channel },
            0.68 * row.at(-1) || FIRST_GUESS[channel],
          ),
        );
        points.push({ channel, name: `${code}, ${length} nt`, parity, coverage: row.at(-1) });
      }
      console.log(`${channel}, ${code}, ${length} nt: ${row.join(', ')}`);
      ((table[channel] ??= {})[code] ??= []).push(row);
    }
  }
}

const source = fileURLToPath(new URL('../src/plan/coverage-table.ts', import.meta.url));
const text = `// Written by bench/coverage.js.

export const PARITIES = ${JSON.stringify(PARITIES)};
export const LENGTHS = ${JSON.stringify(LENGTHS)};

/** The least coverage that gave a file back in simulation: a row for each length, an entry for each parity. */
export const LEAST_COVERAGE = ${JSON.stringify(table)};
`;
writeFileSync(source, await format(text, { ...(await resolveConfig(source)), filepath: source }));

const series = { x: 'parity', y: 'coverage', fx: 'channel' };
const names = [...new Set(points.map(({ name }) => name))];
const key = names.map((name, i) => ({ name, channel: 'illumina', parity: 0.32, coverage: 11.5 - 0.9 * i }));
writePlot(new URL('../docs/coverage.svg', import.meta.url), {
  marginRight: 24,
  color: { domain: names, range: COLOURS },
  fx: { label: null, domain: ['nanopore', 'illumina'] },
  x: { label: '--parity', labelAnchor: 'center', labelArrow: false, ticks: PARITIES, inset: 14 },
  y: { label: 'Least mean reads of an oligo', labelArrow: false, zero: true, nice: true },
  marks: [
    Plot.line(points, { ...series, stroke: 'name', strokeWidth: 2, marker: 'dot' }),
    Plot.text(key, { ...series, text: 'name', fill: 'name', textAnchor: 'start', fontWeight: 'bold' }),
  ],
});
