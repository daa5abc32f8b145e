// The sections on the reads: where they went, how they cover the strands, and their errors.
import type { ErrorReport, ReadCounts } from '../decode/report.js';
import { barChart, gauge, lineChart } from './charts.js';
import { type Html, markup } from './html.js';
import { card, count, counted, key, LEAST_BARS, percent, shortCount, sum, withoutTail } from './parts.js';

const FATES: [keyof ReadCounts, colour: string, label: string][] = [
  ['clean', 'green', 'Without an error'],
  ['bursts', 'sky', 'Mended alone: deletion bursts'],
  ['mended', 'pink', 'Mended alone: other errors'],
  ['clustered', 'blue', 'Decoded together with other reads'],
  ['unused', 'orange', 'Too poor, or not needed'],
  ['foreign', 'grey', 'Not of this archive'],
];

const ERROR_COLOURS = { substitutions: 'blue', insertions: 'orange', deletions: 'pink' } as const;

const BURST_BARS = 6;
/** The decoder's own last count stands for all higher ones. */
const MOST_COUNTED = 100;

export function readsSection(reads: ReadCounts): Html {
  const parts = FATES.map(([fate, colour, label]) => ({ value: reads[fate], colour, label }));
  const total = sum(parts.map(({ value }) => value));
  const rows = parts.map(
    ({ value, colour, label }) =>
      markup`<tr><td>${key(colour, label)}</td><td>${count(value)}</td><td>${((100 * value) / total).toFixed(1)}%</td></tr>`,
  );
  const twice = total > reads.total ? ' A read that holds two oligos counts twice below.' : '';
  return card(
    'reads',
    'Where the reads went',
    `${counted(reads.total, 'read')}; a pair of mates is one.${twice}`,
    markup`${gauge('The reads by fate', parts, total)}<table>${rows}</table>`,
  );
}

export function coverageSection(coverage: readonly number[]): Html {
  const strands = sum(coverage);
  const last = withoutTail(coverage);
  const isOpen = last < coverage.length - 1 || last === MOST_COUNTED;
  const bars = Array.from({ length: Math.max(last + 1, LEAST_BARS) }, (_, reads) => {
    const value = reads === last ? sum(coverage.slice(last)) : (coverage[reads] ?? 0);
    const name = `${reads}${reads === last && isOpen ? '+' : ''}`;
    return {
      name,
      value,
      colour: reads === 0 ? 'bad' : 'blue',
      tip: `${name} reads: ${counted(value, 'strand')}`,
    };
  });
  const xTitle = `reads of a strand${isOpen ? ` (last bar: ${last}+)` : ''}`;
  return card(
    'coverage',
    'Coverage',
    `Strands by their decoded reads. ${count(coverage[0])} of ${count(strands)} (${percent(coverage[0] / strands)}) have none: they were lost, had too few reads, or were not needed.`,
    barChart({ label: 'Histogram of coverage', xTitle, formatY: shortCount }, bars),
  );
}

export function errorSections(errors: ErrorReport, strandLength: number): Html {
  const kinds = Object.entries(ERROR_COLOURS) as [keyof typeof ERROR_COLOURS, string][];
  if (kinds.every(([kind]) => errors[kind] === 0)) {
    return card('errors', 'Errors', 'The decoded reads that were measured have none.', [], 'wide');
  }
  const legend = kinds.map(([kind, colour]) => key(colour, markup`${kind} <b>${percent(errors[kind])}</b>`));
  const lines = kinds.map(([kind, colour]) => ({ values: errors.byPosition[kind], colour }));
  const axes = {
    label: 'Error rates along the strand',
    xTitle: 'nt from the 5′ end, without primers',
    formatY: percent,
  };
  return markup`${card(
    'errors',
    'Errors by kind and position',
    'Per base, in decoded reads only. At the ends, trimming blurs the kinds.',
    markup`<p class="legend">${legend}</p>${lineChart(axes, strandLength, lines)}`,
  )}${burstsSection(errors)}`;
}

function burstsSection({ deletionBursts, insertionBursts }: ErrorReport): Html {
  const chartOf = (kind: 'deletions' | 'insertions', shares: readonly number[]): Html => {
    if (sum(shares) === 0) return markup`<p class="legend">${key(ERROR_COLOURS[kind], `no ${kind}`)}</p>`;
    const gathered = [...shares.slice(0, BURST_BARS - 1), sum(shares.slice(BURST_BARS - 1))];
    const bars = gathered.map((value, i) => {
      const name = `${i + 1}${i === BURST_BARS - 1 ? '+' : ''}`;
      return { name, value, colour: ERROR_COLOURS[kind], tip: `${name} nt: ${percent(value)}` };
    });
    const axes = { label: `Lengths of ${kind}`, xTitle: 'nt in a row', formatY: percent };
    return markup`<div><p class="legend">${key(ERROR_COLOURS[kind], kind)}</p>${barChart(axes, bars)}</div>`;
  };
  return card(
    'bursts',
    'Burst lengths',
    'How many bases are lost or gained at a time.',
    markup`<div class="pair">${chartOf('deletions', deletionBursts)}${chartOf('insertions', insertionBursts)}</div>`,
  );
}
