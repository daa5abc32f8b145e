// A run's report as one HTML page that needs no script and no network.
import { decodedReads, oligoLengthOf, weakestFirst } from './figures.js';
import { type Content, type Html, markup } from './html.js';
import { card, count, counted, list, percent, sum } from './parts.js';
import { coverageSection, errorSections, readsSection } from './reads.js';
import type { RunReport } from './run-report.js';
import { marginOf, segmentsSection } from './segments.js';
import { STYLE } from './style.js';

/** A label and its value. One without a value is left out. */
type Fact = [string, Content];

const VERDICTS = {
  recovered: { title: 'File recovered', colour: 'good' },
  partial: { title: 'File partly recovered', colour: 'warn' },
  failed: { title: 'File not recovered', colour: 'bad' },
};

const LISTED = 5;

export function reportPage(report: RunReport): string {
  const { verdict, reads, coverage, errors, strand, segments, warnings } = report;
  const hasCoverage = sum(coverage) > 0;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${VERDICTS[verdict].title} · oligoburst</title>
<style>${STYLE}</style>
<main>
${[
  verdictSection(report),
  warnings.length > 0 &&
    card(
      'warnings',
      'Damage in the input',
      'All that could be read was used.',
      list(warnings, LISTED),
      'wide',
    ),
  reads.total > 0 && readsSection(reads, hasCoverage ? 'half' : 'wide'),
  hasCoverage && coverageSection(coverage),
  errors && strand && errorSections(errors, strand.length),
  segments.length > 0 && segmentsSection(segments, verdict === 'recovered' && reads.unused > 0),
  missingSection(report),
  runSection(report),
]}
</main>
</html>
`.text;
}

function factsOf(facts: Fact[]): Html[] {
  return facts
    .filter(([, value]) => value)
    .map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`);
}

function verdictSection(report: RunReport): Html {
  const { verdict, reason = '', archive } = report;
  const { title, colour } = VERDICTS[verdict];
  const text =
    verdict === 'recovered'
      ? `${counted(archive!.bytes, 'byte')}, with the SHA-256 that was stored in the DNA.`
      : reason.replace(/^(?=too |the |no |cannot )./, (letter) => letter.toUpperCase());
  const figures = factsOf(figuresOf(report)).map((figure) => markup`<div>${figure}</div>`);
  return markup`<header class="${colour}"><h1>${title}</h1><p class="reason">${text}</p>${figures.length > 0 && markup`<dl class="figures">${figures}</dl>`}</header>\n`;
}

function figuresOf({ reads, archive, segments, errors, moreCoverage }: RunReport): Fact[] {
  const weakest = weakestFirst(segments).at(0);
  const total = (what: 'found' | 'written'): number => sum(segments.map((segment) => segment[what]));
  return [
    ['Reads decoded', reads.total > 0 && percent(Math.min(1, decodedReads(reads) / reads.total))],
    ['Reads for each oligo', archive && ((reads.total - reads.foreign) / archive.strands).toFixed(1)],
    ['Strands found', weakest && percent(total('found') / total('written'))],
    ['Errors per base', errors && percent(errors.substitutions + errors.insertions + errors.deletions)],
    ['Least margin, strands', weakest && marginOf(weakest)],
    ['Reads needed', moreCoverage !== undefined && `≈ ${moreCoverage}×`],
  ];
}

function missingSection({ verdict, missing }: RunReport): Content {
  if (missing.length === 0) return false;
  const note =
    verdict === 'partial'
      ? 'They hold zeros in the output.'
      : 'decode --partial writes any others, with zeros for these.';
  const ranges = missing.map(
    ({ start, end }) => `${count(start)} to ${count(end - 1)} (${counted(end - start, 'byte')})`,
  );
  return card('missing', 'Missing bytes', `Counted from 0. ${note}`, list(ranges, LISTED), 'wide');
}

function runSection({ inputs, strand, archive }: RunReport): Html {
  const pool = archive?.pool;
  const facts = factsOf([
    ['Code', strand && `${strand.code}, for bursts of ${strand.burst}`],
    ['Oligos', strand && `${archive ? `${count(archive.strands)} of ` : ''}${oligoLengthOf(strand)} nt`],
    ['Primers', strand && (strand.primers ?? 'none')],
    ['Stored file', archive && counted(archive.bytes, 'byte')],
    ['SHA-256', archive && markup`<code>${archive.sha256}</code>`],
    ['Pool', pool && `${pool.number} of ${pool.count}, of the file whose SHA-256 starts ${pool.fileHash}`],
    ['Input', inputs.length === 1 ? inputs[0] : list(inputs, LISTED)],
  ]);
  return markup`<section id="run" class="wide"><h2>This run</h2><dl>${facts}</dl></section>`;
}
