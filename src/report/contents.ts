// The page's sections on what came out: the archives of a run, and the files of a pack.
import { printable } from '../core/printable.js';
import type { PackContents } from '../pack/tally.js';
import type { Content } from './html.js';
import { describeOutcome } from './outcomes.js';
import { card, counted, list } from './parts.js';
import type { RunReport } from './run-report.js';

const LISTED = 20;

export function archivesSection({ archives = [] }: RunReport): Content {
  if (archives.length === 0) return false;
  const lines = archives.map((outcome) => describeOutcome(outcome));
  const note = 'The figures on this page are of the first that failed, or else of the first of all.';
  return card('archives', 'Archives', note, list(lines, LISTED), 'wide');
}

export function lostSection({ pack, archives = [] }: RunReport): Content {
  const packs = [pack, ...archives.map((outcome) => outcome.pack)];
  const lines = packs.flatMap((contents) => (contents ? lostLines(contents) : []));
  return lines.length > 0 && card('lost', 'Lost files', 'These are not whole.', list(lines, LISTED), 'wide');
}

export function lostLines({ lost, unnamed }: PackContents): string[] {
  return [
    ...lost.map((path) => printable(path) || 'a file with no name'),
    ...(unnamed > 0 ? [`${counted(unnamed, 'more item')}, whose names are lost too`] : []),
  ];
}

export function describeContents({ file, files, folders, bytes }: PackContents): string {
  if (!file) return `${counted(files, 'file')} and ${counted(folders, 'folder')}, ${counted(bytes, 'byte')}`;
  const name = printable(file.name ?? 'a file with no name');
  return file.size === undefined ? name : `${name}, ${counted(file.size, 'byte')}`;
}
