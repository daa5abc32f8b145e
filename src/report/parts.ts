// The small pieces that the page's sections share.
import { type Content, type Html, markup } from './html.js';

export const count = (value: number): string => value.toLocaleString('en-US').replace('-', '−');

export const counted = (value: number, noun: string): string =>
  `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

/** Three digits, but never 100% for less than all. */
export function percent(share: number): string {
  const rounded = Number((100 * share).toPrecision(3));
  return `${rounded === 100 && share < 1 ? '>99.9' : rounded}%`;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function shortCount(value: number): string {
  return value >= 1e6 ? `${value / 1e6}M` : value >= 1e4 ? `${value / 1e3}k` : count(value);
}

/** A histogram's last bar gathers a thin tail, which would squeeze the rest. */
const TAIL_SHARE = 0.005;
export const LEAST_BARS = 10;

/** The entry from which on a histogram's counts are gathered in one bar. */
export function withoutTail(counts: readonly number[]): number {
  const most = TAIL_SHARE * sum(counts);
  let last = counts.length - 1;
  for (let tail = counts[last]; last >= LEAST_BARS && (tail += counts[last - 1]) <= most;) last--;
  return last;
}

export const key = (colour: string, label: Content): Html =>
  markup`<span><i class="key ${colour}"></i>${label}</span>`;

export function card(
  id: string,
  title: string,
  note: string,
  body: Content,
  width: 'wide' | 'half' = 'half',
): Html {
  return markup`<section id="${id}" class="${width}"><h2>${title}</h2><p class="note">${note}</p>${body}</section>\n`;
}

/** The first `most` items, and the rest folded away. */
export function list(items: readonly string[], most: number): Html {
  const bullets = (some: readonly string[]): Html =>
    markup`<ul>${some.map((item) => markup`<li>${item}</li>`)}</ul>`;
  const rest = items.slice(most);
  return markup`${bullets(items.slice(0, most))}${rest.length > 0 && markup`<details><summary>and ${count(rest.length)} more</summary>${bullets(rest)}</details>`}`;
}
