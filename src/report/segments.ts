// The section on how close each segment came to being lost.
import type { SegmentReport } from '../decode/report.js';
import { barChart, gauge } from './charts.js';
import { weakestFirst } from './figures.js';
import { type Content, type Html, markup } from './html.js';
import { card, count } from './parts.js';

const MOST_GAUGES = 6;
const MOST_BARS = 100;
/** Keeps the page of a huge archive light. The JSON report has them all. */
const MOST_ROWS = 5000;

const colourOf = ({ recovered }: SegmentReport): string => (recovered ? 'good' : 'bad');

export const marginOf = ({ margin }: SegmentReport): string => `${margin > 0 ? '+' : ''}${count(margin)}`;

export function segmentsSection(segments: readonly SegmentReport[]): Html {
  const note =
    'The file is stored in segments. Each needs enough of its strands (the upright line), no matter which. ' +
    'Its margin is how many more it could have lost; a wrong strand costs two.';
  const body = segments.length <= MOST_GAUGES ? table(segments, true) : manySegments(segments);
  return card('segments', 'Margin of each segment', note, body, 'wide');
}

function manySegments(segments: readonly SegmentReport[]): Content {
  const ranked = weakestFirst(segments);
  const isAll = segments.length <= MOST_ROWS;
  const listed = isAll ? segments : ranked.slice(0, MOST_ROWS);
  return [
    marginChart(segments),
    markup`<p class="note">The ${MOST_GAUGES} weakest:</p>`,
    table(ranked.slice(0, MOST_GAUGES), true),
    markup`<details><summary>${isAll ? 'All' : 'The weakest'} ${count(listed.length)} segments</summary>${table(listed, false)}</details>`,
  ];
}

function marginChart(segments: readonly SegmentReport[]): Html {
  const each = Math.ceil(segments.length / MOST_BARS);
  const bars = Array.from({ length: Math.ceil(segments.length / each) }, (_, i) => {
    const [weakest] = weakestFirst(segments.slice(i * each, (i + 1) * each));
    const tip = `segment ${weakest.number}: ${marginOf(weakest)} strands`;
    return { name: count(i * each + 1), value: weakest.margin, colour: colourOf(weakest), tip };
  });
  const xTitle = each > 1 ? `segment (a bar is the weakest of ${each})` : 'segment';
  return barChart({ label: 'Margin by segment, in strands', xTitle, formatY: count }, bars);
}

function table(segments: readonly SegmentReport[], hasGauges: boolean): Html {
  const rows = segments.map((segment) => {
    const { number, written, needed, found, wrong } = segment;
    const colour = colourOf(segment);
    const bar =
      hasGauges &&
      markup`<td>${gauge(`${found} strands found, ${needed} needed`, [{ value: found, colour }], written, needed)}</td>`;
    return markup`<tr><td>${count(number)}</td>${bar}<td class="spare">${count(written)}</td><td>${count(found)}</td><td class="spare">${count(wrong)}</td><td>${count(needed)}</td><td class="${colour}">${marginOf(segment)}</td></tr>`;
  });
  return markup`<table><tr><th>Segment</th>${hasGauges && markup`<td></td>`}<th class="spare">Written</th><th>Found</th><th class="spare">Wrong</th><th>Needed</th><th>Margin</th></tr>${rows}</table>`;
}
