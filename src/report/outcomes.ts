// What became of the archives of a run, in words.
import { join } from 'node:path';
import { printable } from '../core/printable.js';
import type { DecodeReport } from '../decode/report.js';
import type { ArchiveOutcome } from '../tube/outcome.js';
import { counted } from './parts.js';

const MOST_NAMES = 3;

/** One line: the verdict, what was written, which archive it is, and why it failed if it did. */
export function describeOutcome(outcome: ArchiveOutcome, folder: string = ''): string {
  const { verdict, reason, written, bytes, pack, reports } = outcome;
  const names = written.slice(0, MOST_NAMES).map((name) => join(folder, name));
  const more = written.length > MOST_NAMES ? ` and ${written.length - MOST_NAMES} more` : '';
  const files = pack && !pack.file ? `${counted(pack.files, 'file')}, ` : '';
  const size = verdict === 'recovered' || files ? `${files}${counted(bytes, 'byte')}; ` : '';
  const what = written.length > 0 ? names.join(', ') + more : 'nothing written';
  const why = reason ? `: ${inOneLine(reason)}` : '';
  return printable(`${verdict.padEnd(9)}  ${what} (${size}${originOf(reports)})${why}`);
}

/** A line break that was the only mark between two statements becomes one. */
function inOneLine(reason: string): string {
  return reason.replace(
    /([.:;]?)\s*\n\s*(\p{Lu}?)/gu,
    (_, mark, capital) => `${mark || (capital ? '.' : ';')} ${capital}`,
  );
}

function originOf(reports: readonly DecodeReport[]): string {
  const { archive } = reports[0];
  const pairs = [...new Set(reports.flatMap(({ strand }) => strand?.primers ?? []))];
  return [
    ...(archive?.pool ? [counted(archive.pool.count, 'pool')] : []),
    pairs.length > 0 ? `primers ${pairs.join(' ')}` : 'no primers',
    ...(archive ? [`archive ${(archive.pool?.fileHash ?? archive.sha256).slice(0, 16)}`] : []),
  ].join('; ');
}

/** The run's verdict, with the figures of the first archive that failed, or else of the first of all. */
export function overallFindings(outcomes: readonly ArchiveOutcome[]): DecodeReport {
  const failed = outcomes.filter(({ verdict }) => verdict !== 'recovered');
  const { reports } = failed.at(0) ?? outcomes[0];
  const findings = {
    ...(reports.find(({ verdict }) => verdict !== 'recovered') ?? reports[0]),
    others: undefined,
  };
  if (failed.length === 0) return findings;
  return {
    ...findings,
    verdict: outcomes.some(({ written }) => written.length > 0) ? 'partial' : 'failed',
    reason: `${failed.length} of ${counted(outcomes.length, 'archive')} did not come back whole`,
  };
}
