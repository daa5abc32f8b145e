// Measures the redundancy of the paper's codes, and rewrites the tables and the plot of docs/paper.md.
// Usage: npm run build && node bench/redundancy.js
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { certifyCost, LONGEST_CERTIFIED } from '../dist/certify/cost.js';
import { redundancy, redundancyTable, theoremRedundancy, twoBurstCode } from '../dist/codes/index.js';
import { layoutOf } from '../dist/strand/layout.js';
import { labelledLines, Plot, writePlot } from './plot.js';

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

/** The check of a certified strand, and the time to certify it; undefined for a size that has none. */
function certifiedAt(q, b, n) {
  if (q !== 4 || n > LONGEST_CERTIFIED[b]) return undefined;
  const layout = layoutOf({ code: 'dense', length: n, burst: b });
  return {
    n,
    bits: 2 * (n - layout.bodyLength),
    time: `${certifyCost({ layout }).msPerStrand.toFixed(0)} ms`,
  };
}

function tableOf(q, b, exponents) {
  const rows = exponents.map((exponent) => {
    const measured = measure(q, b, 2 ** exponent);
    const certified = certifiedAt(q, b, 2 ** exponent);
    return [
      `2^${exponent}`,
      ...Object.keys(COLUMNS).map((key) => measured[key]?.toFixed(0) ?? '–'),
      ...(q === 4 ? [certified ? `${certified.bits}, ${certified.time}` : '–'] : []),
    ];
  });
  const head = ['n', ...Object.values(COLUMNS), ...(q === 4 ? ['certified'] : [])];
  const lines = [head, head.map(() => '--:'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return `q = ${q}, b = ${b}:\n\n${lines.join('\n')}`;
}

const measured = EXPONENTS.map((exponent) => measure(4, 2, 2 ** exponent));
const series = Object.entries(COLUMNS).map(([key, label]) => ({
  label,
  points: measured.filter((row) => row[key] !== undefined).map((row) => [Math.log2(row.n), row[key]]),
  dashed: ['theorem', 'achievable', 'necessary'].includes(key),
}));
const certified = [256, 300, LONGEST_CERTIFIED[2]].map((n) => certifiedAt(4, 2, n));
const place = { x: ({ n }) => Math.log2(n), y: 'bits' };
const [, usual, longest] = certified;
const caption = `certified dense code: ${usual.bits} bits,\n${usual.time} a strand at n = ${usual.n} and ${longest.time} at ${longest.n}`;
writePlot(PLOT, {
  height: 520,
  marginRight: 170,
  x: { label: 'log₂ n', labelAnchor: 'center', labelArrow: false, ticks: EXPONENTS },
  y: { label: 'Redundancy in bits, for q = 4 and b = 2', labelArrow: false, zero: true, nice: true },
  marks: [
    ...labelledLines(series),
    Plot.line(certified, { ...place, stroke: 'black', strokeWidth: 2, marker: 'circle' }),
    Plot.text(certified.slice(0, 1), { ...place, text: () => caption, textAnchor: 'start', dx: 4, dy: -24 }),
  ],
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
