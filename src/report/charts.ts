// Charts in SVG whose places are percentages, so that they fill any width while their text keeps its size.
import { type Content, type Html, markup } from './html.js';
import { shortCount } from './parts.js';

export interface Axes {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  xTitle: string;
  formatY(value: number): string;
}

export interface Bar {
  /** Its label on the axis. */
  name: string;
  value: number;
  colour: string;
  /** Shown under the pointer. */
  tip: string;
}

export interface Line {
  values: readonly number[];
  /** Where on the x axis they are. By default, in the middles of its equal parts. */
  places?: readonly number[];
  colour: string;
}

type Scale = (value: number) => number;

const Y_TICKS = 4;
const X_TICKS = 6;
/** Up to this many bars all get their label. */
const FEW_BARS = 12;

const place = (value: number): string => `${Number(value.toFixed(2))}%`;

/** The least of 1, 2 or 5 times a power of ten that covers `span` in `steps` steps. */
function stepFor(span: number, steps: number): number {
  const power = 10 ** Math.floor(Math.log10(span / steps));
  return power * [1, 2, 5, 10].find((factor) => factor * power * steps >= span * (1 - 1e-9))!;
}

function multiples(step: number, first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => (first + i) * step);
}

function chart(
  { label, xTitle, formatY }: Axes,
  values: readonly number[],
  xTicks: { at: number; name: string }[],
  marks: (y: Scale) => Content,
): Html {
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const leastStep = values.every(Number.isInteger) ? 1 : 0;
  const step = Math.max(leastStep, stepFor(most - least || 1, Y_TICKS));
  const ticks = multiples(step, Math.floor(least / step), Math.ceil(most / step) || Number(least === 0));
  const y: Scale = (value) => (100 * (ticks.at(-1)! - value)) / (ticks.at(-1)! - ticks[0]);
  const grid = ticks.map((tick) => {
    const at = place(y(tick));
    return markup`<line class="${tick === 0 ? 'zero' : 'grid'}" x2="100%" y1="${at}" y2="${at}"/><text class="y" x="-8" y="${at}">${formatY(tick)}</text>`;
  });
  const names = xTicks.map(({ at, name }) => markup`<text x="${place(at)}" y="100%" dy="17">${name}</text>`);
  return markup`<div class="chart"><svg role="img" aria-label="${label}">${grid}${marks(y)}${names}<text x="50%" y="100%" dy="36">${xTitle}</text></svg></div>`;
}

export function barChart(axes: Axes, bars: readonly Bar[]): Html {
  const slot = 100 / bars.length;
  const every = bars.length <= FEW_BARS ? 1 : stepFor(bars.length, X_TICKS);
  const ticks = bars.flatMap(({ name }, i) => (i % every === 0 ? [{ at: (i + 0.5) * slot, name }] : []));
  const values = bars.map(({ value }) => value);
  return chart(axes, values, ticks, (y) =>
    bars.map(({ value, colour, tip }, i) => {
      // A bar that is not zero must show, however tall the others are.
      const height = value === 0 ? 0 : Math.max(1, Math.abs(y(value) - y(0)));
      const top = value > 0 ? y(0) - height : y(0);
      return markup`<rect class="${colour}" x="${place((i + 0.08) * slot)}" width="${place(0.84 * slot)}" y="${place(top)}" height="${place(height)}"><title>${tip}</title></rect>`;
    }),
  );
}

/** Lines over an x axis from 0 to `span`. */
export function lineChart(axes: Axes, span: number, lines: readonly Line[]): Html {
  const step = Math.max(1, stepFor(span, X_TICKS));
  const ticks = multiples(step, 0, Math.floor(span / step)).map((x) => ({
    at: (100 * x) / span,
    name: shortCount(x),
  }));
  const all = lines.flatMap(({ values }) => values);
  return chart(axes, all, ticks, (y) => {
    const paths = lines.map(({ values, places, colour }) => {
      const x = (i: number): number => 100 * (places ? places[i] / span : (i + 0.5) / values.length);
      const points = values.map((value, i) => `${x(i).toFixed(2)},${y(value).toFixed(2)}`);
      return markup`<polyline class="${colour}" points="${points.join(' ')}"/>`;
    });
    return markup`<svg viewBox="0 0 100 100" preserveAspectRatio="none">${paths}</svg>`;
  });
}

/** One bar, split among its parts up to `total`, with a line at `mark`. */
export function gauge(
  label: string,
  parts: readonly Pick<Bar, 'value' | 'colour'>[],
  total: number,
  mark?: number,
): Html {
  let start = 0;
  const pieces = parts.map(({ value, colour }) => {
    const x = (100 * start) / total;
    start += value;
    return markup`<rect class="${colour}" x="${place(x)}" width="${place((100 * value) / total)}" height="100%"/>`;
  });
  const at = mark !== undefined && place((100 * mark) / total);
  return markup`<svg class="gauge" role="img" aria-label="${label}">${pieces}${at && markup`<line x1="${at}" x2="${at}" y1="-3" y2="21"/>`}</svg>`;
}
