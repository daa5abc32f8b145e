// A run's report as one HTML page that needs no script and no network.
import type { Cause } from '../decode/report.js';
import { archivesSection, describeContents, lostSection } from './contents.js';
import { headlinesOf, oligoLengthOf } from './figures.js';
import { type Content, type Html, markup } from './html.js';
import { card, count, counted, list, percent, sum } from './parts.js';
import { coverageSection, errorSections, readsSection } from './reads.js';
import { depthSection, lengthsSection, othersSection, roundsSection } from './run-sections.js';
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

const WAITING = { title: 'Waiting for more reads', colour: 'blue' };
const RELOAD_SECONDS = 10;

const CAUSES: Record<Cause, string> = {
  'no-reads': 'There are no reads',
  'too-short': 'The reads are too short',
  'too-noisy': 'The reads are too noisy',
  'something-else': 'The reads are of something else',
  'oligos-missing': 'Oligos are missing from the tube',
  'too-few': 'There are too few reads',
  'several-archives': 'The run holds several archives',
  'newer-version': 'The archive needs a newer oligoburst',
};

export function reportPage(report: RunReport): string {
  const { reads, coverage, errors, strand, segments, warnings, waiting, tool } = report;
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="${tool.name} ${tool.version}">
${waiting !== undefined && markup`<meta http-equiv="refresh" content="${RELOAD_SECONDS}">`}
<link rel="icon" href="data:,">
<title>${headingOf(report).title} · oligoburst</title>
<style>${STYLE}</style>
<main>
${[
  verdictSection(report),
  archivesSection(report),
  lostSection(report),
  warnings.length > 0 &&
    card('warnings', 'Warnings', 'All that could be read was used.', list(warnings, LISTED), 'wide'),
  othersSection(report),
  reads.total > 0 && readsSection(reads),
  roundsSection(report),
  sum(coverage) > 0 && coverageSection(coverage),
  depthSection(report),
  lengthsSection(report),
  errors && strand && errorSections(errors, strand.length),
  segments.length > 0 && segmentsSection(segments),
  waiting === undefined && missingSection(report),
  runSection(report),
]}
</main>
</html>
`.text;
}

function headingOf({ verdict, waiting }: RunReport): { title: string; colour: string } {
  return waiting === undefined ? VERDICTS[verdict] : WAITING;
}

function factsOf(facts: Fact[]): Html[] {
  return facts
    .filter(([, value]) => value)
    .map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`);
}

function verdictSection(report: RunReport): Html {
  const { title, colour } = headingOf(report);
  const cause =
    report.waiting === undefined && report.cause && markup`<p class="cause">${CAUSES[report.cause]}</p>`;
  const figures = factsOf(figuresOf(report)).map((figure) => markup`<div>${figure}</div>`);
  return markup`<header class="${colour}"><h1>${title}</h1>${cause}<p class="reason">${reasonOf(report)}</p>${figures.length > 0 && markup`<dl class="figures">${figures}</dl>`}</header>\n`;
}

function reasonOf({ verdict, reason = '', archive, archives, waiting }: RunReport): string {
  // The time shows whether the program still runs.
  if (waiting !== undefined)
    return `${waiting}. As of ${new Date().toISOString().slice(0, 19).replace('T', ' ')} UTC.`;
  if (verdict === 'recovered' && archives)
    return `${counted(archives.length, 'archive')}, each with the SHA-256 that was stored in the DNA.`;
  if (verdict === 'recovered')
    return `${counted(archive!.bytes, 'byte')}, with the SHA-256 that was stored in the DNA.`;
  return reason.replace(/^(?=too |the |no |cannot )./, (letter) => letter.toUpperCase());
}

function figuresOf(report: RunReport): Fact[] {
  const { decoded, coverage, found, errors, weakest } = headlinesOf(report);
  return [
    ['Reads decoded', decoded !== undefined && percent(decoded)],
    ['Reads for each oligo', coverage?.toFixed(1)],
    ['Strands found', found !== undefined && percent(found)],
    ['Errors per base', errors !== undefined && percent(errors)],
    ['Least margin, strands', weakest && marginOf(weakest)],
    ['Reads needed', report.moreCoverage !== undefined && `≈ ${report.moreCoverage}×`],
  ];
}

function missingSection({ verdict, pack, archives, missing: stored }: RunReport): Content {
  // Places in a pack mean nothing in what came out of it.
  const missing = pack ? (pack.file?.missing ?? []) : stored;
  if (missing.length === 0 || archives) return false;
  const note =
    verdict === 'partial'
      ? 'They hold zeros in the output.'
      : 'decode --partial writes any others, with zeros for these.';
  const ranges = missing.map(
    ({ start, end }) => `${count(start)} to ${count(end - 1)} (${counted(end - start, 'byte')})`,
  );
  return card('missing', 'Missing bytes', `Counted from 0. ${note}`, list(ranges, LISTED), 'wide');
}

/** Every oligo has one strand between its primers, but the segments leave out those of the manifest. */
function describeOligos({ strand, archive, segments }: RunReport): string | undefined {
  if (!strand) return undefined;
  const length = `${oligoLengthOf(strand)} nt`;
  if (!archive) return length;
  const counts = `${count(archive.strands)} of ${length}`;
  const written = sum(segments.map((segment) => segment.written));
  if (written === 0) return counts;
  return `${counts}. ${count(written)} hold the file and its parity, and are the strands counted above; the other ${count(archive.strands - written)} hold its size and SHA-256.`;
}

function runSection(report: RunReport): Html {
  const { inputs, strand, archive, pack, tool } = report;
  const pool = archive?.pool;
  const facts = factsOf([
    ['Code', strand && `${strand.code}, for bursts of ${strand.burst}`],
    ['Oligos', describeOligos(report)],
    ['Primers', strand && (strand.primers ?? 'none')],
    [pack ? 'Stored pack' : 'Stored file', archive && counted(archive.bytes, 'byte')],
    ['Unpacked', pack && describeContents(pack)],
    ['SHA-256', archive && markup`<code>${archive.sha256}</code>`],
    ['Pool', pool && `${pool.number} of ${pool.count}, of the file whose SHA-256 starts ${pool.fileHash}`],
    ['Input', inputs.length === 1 ? inputs[0] : list(inputs, LISTED)],
    ['Decoded by', `${tool.name} ${tool.version}`],
  ]);
  return markup`<section id="run" class="wide"><h2>This run</h2><dl>${facts}</dl></section>`;
}
