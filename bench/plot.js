// Writes Observable Plot charts as SVG files that look the same in any page.
import { writeFileSync } from 'node:fs';
import * as Plot from '@observablehq/plot';
import { parseHTML } from 'linkedom';

export { Plot };

/** Colours that stay apart for colour-blind readers (Okabe and Ito). */
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#555555'];

/**
 * One line for each of `series` ({ label, points: [[x, y], …], dashed }), named at its right end: a legend
 * would make the chart HTML.
 */
export function labelledLines(series) {
  return series.flatMap(({ label, points, dashed }, i) => {
    const colour = COLOURS[i % COLOURS.length];
    return [
      Plot.line(points, { stroke: colour, strokeWidth: 2, strokeDasharray: dashed ? '5 4' : undefined }),
      Plot.text(points.slice(-1), { text: () => label, fill: colour, textAnchor: 'start', dx: 8 }),
    ];
  });
}

/** `options` are those of Plot.plot. */
export function writePlot(path, options) {
  const { document } = parseHTML('<html></html>');
  const svg = Plot.plot({
    document,
    width: 820,
    height: 460,
    marginTop: 36,
    marginLeft: 56,
    marginRight: 220,
    marginBottom: 46,
    grid: true,
    ...options,
  });
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-size', '13');
  // A dark page would otherwise show through behind dark text.
  svg.setAttribute('style', 'background: white; color: #222');
  writeFileSync(path, `${svg.outerHTML}\n`);
}
