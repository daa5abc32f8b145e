// Measures the redundancy of the paper's codes, and rewrites the tables and the plot of docs/paper.md.
// Usage: npm run build && node bench/redundancy.js
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { redundancy, redundancyTable, theoremRedundancy, twoBurstCode } from '../dist/codes/index.js';
import { labelledLines, writePlot } from './plot.js';

const PAGE = fileURLToPath(new URL('../docs/paper.md', import.meta.url));
const PLOT = new URL('../docs/redundancy.svg', import.meta.url);
const EXPONENTS = Array.from({ length: 13 }, (_, i) => 8 + i);

const COLUMNS = {
  tuned: 'tuned code',
  literal: 'literal code',
  literalCoset: 'literal coset',
  theorem: 'theorem, without O(1)',
  psi: 'ψ coset',
  achievable: 'some code has at most',
  necessary: 'no code has less',
};

function measure(q, b, n) {
  const table = redundancyTable({ q, b, n });
  return {
    ...table,
    n,
    tuned: redundancy({ q, n, size: twoBurstCode({ q, b, n }).size }),
    theorem: theoremRedundancy({ q, b, n }),
    necessary: table.necessary.valid ? table.necessary.redundancy : undefined,
  };
}

function tableOf(q, b, exponents) {
  const rows = exponents.map((exponent) => {
    const measured = measure(q, b, 2 ** exponent);
    return [`2^${exponent}`, ...Object.keys(COLUMNS).map((key) => measured[key]?.toFixed(0) ?? '–')];
  });
  const head = ['n', ...Object.values(COLUMNS)];
  const lines = [head, head.map(() => '--:'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return `q = ${q}, b = ${b}:\n\n${lines.join('\n')}`;
}

const measured = EXPONENTS.map((exponent) => measure(4, 2, 2 ** exponent));
const series = Object.entries(COLUMNS).map(([key, label]) => ({
  label,
  points: measured.filter((row) => row[key] !== undefined).map((row) => [Math.log2(row.n), row[key]]),
  dashed: ['theorem', 'achievable', 'necessary'].includes(key),
}));
writePlot(PLOT, {
  height: 520,
  marginRight: 170,
  x: { label: 'log₂ n', labelAnchor: 'center', labelArrow: false, ticks: EXPONENTS },
  y: { label: 'Redundancy in bits, for q = 4 and b = 2', labelArrow: false, zero: true, nice: true },
  marks: labelledLines(series),
});

const sparse = EXPONENTS.filter((exponent) => exponent % 4 === 0);
const tables = [
  tableOf(4, 2, EXPONENTS),
  tableOf(2, 2, sparse),
  tableOf(3, 3, sparse),
  tableOf(4, 1, sparse),
];
const page = readFileSync(PAGE, 'utf8').replace(
  /(<!-- measured -->)[^]*(<!-- end of measured -->)/,
  `$1\n\n${tables.join('\n\n')}\n\n$2`,
);
writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
console.log(tables.join('\n\n'));
