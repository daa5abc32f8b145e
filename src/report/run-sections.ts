// The sections on the run as a whole: how the strands came in, how the reads lie on them, and what else it holds.
import type { DecodeReport, OtherArchive } from '../decode/report.js';
import { barChart, lineChart } from './charts.js';
import { oligoLengthOf } from './figures.js';
import { type Content, markup } from './html.js';
import { card, count, counted, key, list, shortCount, sum, withoutTail } from './parts.js';

const MOST_LENGTH_BARS = 60;
const LISTED_INPUTS = 3;

export function roundsSection({ rounds = [], segments }: DecodeReport): Content {
  const span = rounds.at(-1)?.reads;
  if (!span) return false;
  const needed = sum(segments.map((segment) => segment.needed));
  const points = [{ reads: 0, strands: 0 }, ...rounds];
  const lines = [
    {
      values: points.map(({ strands }) => strands),
      places: points.map(({ reads }) => reads),
      colour: 'blue',
    },
    ...(needed > 0 ? [{ values: [needed, needed], places: [0, span], colour: 'grey' }] : []),
  ];
  const axes = { label: 'Strands against reads', xTitle: 'reads', formatY: shortCount };
  return card(
    'rounds',
    'Strands against reads',
    'The strands known after each round of work. A curve that flattens below the need will not reach it.',
    markup`<p class="legend">${key('blue', 'found')}${needed > 0 && key('grey', markup`needed <b>${count(needed)}</b>`)}</p>${lineChart(axes, span, lines)}`,
  );
}

export function depthSection({ depth = [] }: DecodeReport): Content {
  if (sum(depth) === 0) return false;
  const least = Math.min(...depth);
  const formatY = (value: number): string => shortCount(Number(value.toPrecision(3)));
  const axes = { label: 'Depth along the strand', xTitle: 'nt from the 5′ end, without primers', formatY };
  return card(
    'depth',
    'Depth along the strand',
    `The mean number of reads over each base. It is least at base ${depth.indexOf(least) + 1}: ${formatY(least)}.`,
    lineChart(axes, depth.length, [{ values: depth, colour: 'blue' }]),
  );
}

export function lengthsSection({ readLengths, strand }: DecodeReport): Content {
  if (!readLengths || sum(readLengths.counts) === 0) return false;
  const { counts } = readLengths;
  const used = counts.findLastIndex((value) => value > 0) + 1;
  const oligo = strand && oligoLengthOf(strand);
  // Short reads show as such only if the axis goes as far as an oligo.
  const bins = Math.max(
    withoutTail(counts.slice(0, used)) + 1,
    Math.floor((oligo ?? 0) / readLengths.step) + 2,
  );
  const each = Math.ceil(bins / MOST_LENGTH_BARS);
  const step = each * readLengths.step;
  const bars = Array.from({ length: Math.ceil(bins / each) }, (_, i) => {
    const isLast = (i + 1) * each >= bins;
    const value = sum(counts.slice(i * each, isLast ? undefined : (i + 1) * each));
    const range = isLast ? `${i * step} nt or more` : `${i * step} to ${(i + 1) * step - 1} nt`;
    const isShort = !isLast && (i + 1) * step <= (strand?.length ?? 0);
    return {
      name: `${i * step}`,
      value,
      colour: isShort ? 'orange' : 'blue',
      tip: `${range}: ${counted(value, 'read')}`,
    };
  });
  return card(
    'lengths',
    'Read lengths',
    `${strand ? `An oligo has ${oligo} nt. ` : ''}A pair of mates is one read. The last bar holds all longer ones.`,
    markup`${bars.some(({ colour, value }) => colour === 'orange' && value > 0) && markup`<p class="legend">${key('orange', 'shorter than a strand')}</p>`}${barChart({ label: 'Histogram of read lengths', xTitle: 'nt', formatY: shortCount }, bars)}`,
  );
}

export function othersSection({ others = [] }: DecodeReport): Content {
  if (others.length === 0) return false;
  return card(
    'others',
    'Other archives in this run',
    'To get one of them, decode again with its --primers, or from its files alone.',
    others.map(describeOther),
    'wide',
  );
}

function describeOther({ strand, bytes, sha256, reads, inputs }: OtherArchive): Content {
  const primers = strand.primers ? `Primers ${strand.primers}` : 'No primers';
  const size = bytes === undefined ? 'size unknown' : counted(bytes, 'byte');
  const facts = `${size}, the ${strand.code} code, oligos of ${oligoLengthOf(strand)} nt, about ${counted(Math.round(reads), 'read')}`;
  return markup`<p><b>${primers}</b>: ${facts}${sha256 && markup`, SHA-256 <code>${sha256.slice(0, 16)}…</code>`}</p>${list(inputs, LISTED_INPUTS)}`;
}
