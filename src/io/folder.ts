import type { Stats } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { InputError } from '../core/errors.js';
import { describeForeign } from '../formats/foreign.js';
import { isFromSequencer, judgeFile, type Verdict } from './file-kind.js';
import { fileError } from './files.js';

const NAMED_IN_A_NOTE = 3;

export interface ListOptions {
  /** What the files are needed for. A folder that holds both gives its reads, unless designs or both are wanted. */
  wants?: 'reads' | 'designs' | 'both';
  /** Told which files were passed over, and of designs that are taken where reads are wanted. */
  onNote?: (message: string) => void;
}

/** The files under a folder that are to be read. */
export async function filesIn(folder: string, { wants, onNote }: ListOptions): Promise<string[]> {
  const verdicts: Verdict[] = [];
  for await (const entry of walk(folder)) {
    const verdict = await judge(entry);
    verdicts.push(wants === 'both' && verdict.kind === 'designs' ? { ...verdict, kind: 'reads' } : verdict);
  }
  const hasDesigns = verdicts.some(({ kind }) => kind === 'designs');
  const isRun = verdicts.some(isFromSequencer) && !(wants === 'designs' && hasDesigns);
  const { files, notes, whyNone } = choose(folder, verdicts, isRun);
  if (whyNone) throw new InputError(`the folder ${folder} holds no reads: ${whyNone}`);
  for (const note of notes) onNote?.(note);
  if (wants === 'reads' && hasDesigns && !isRun) onNote?.(aboutTakenDesigns(files));
  return files;
}

/** Designs decode whatever became of the run, so whoever wants reads must hear of them. */
export function aboutTakenDesigns(files: string[]): string {
  return `reading what looks like designs, so a success may not be a sequencer's: ${someOf(files)}`;
}

/** A file or folder, or why it cannot be looked at. */
export type Entry = { path: string; stats: Stats } | { path: string; stats?: undefined; message: string };

/** The plain files and the folders under `path` that are not hidden. Links are followed, each folder once. */
export async function* walk(path: string, seen: Set<string> = new Set()): AsyncGenerator<Entry> {
  let names: string[] = [];
  try {
    const stats = await stat(path);
    const real = stats.isDirectory() && (await realpath(path));
    if (real && !seen.has(real)) {
      seen.add(real);
      names = await readdir(path);
    }
    if (stats.isFile() || real) yield { path, stats };
  } catch (error) {
    yield { path, message: fileError(error, `read ${path}`).message };
  }
  for (const name of inNaturalOrder(names)) {
    if (!name.startsWith('.')) yield* walk(join(path, name), seen);
  }
}

export async function judge(entry: Entry): Promise<Verdict> {
  const { path } = entry;
  if (!entry.stats) return { path, kind: 'unreadable', message: entry.message };
  return entry.stats.isFile() ? judgeFile(path) : { path, kind: 'folder' };
}

export interface Choice {
  files: string[];
  /** What was passed over. */
  notes: string[];
  /** Set if there is nothing to read, not even an empty file. */
  whyNone?: string;
}

/**
 * Chooses among all that was seen in a folder: the reads if it `isRun`, else the designs. Never both, as
 * designs would decode, and so hide that the run failed.
 */
export function choose(folder: string, verdicts: readonly Verdict[], isRun: boolean): Choice {
  const pathsOf = (kind: Verdict['kind']): string[] =>
    verdicts.filter((verdict) => verdict.kind === kind).map(({ path }) => path);
  const named = (paths: string[]): string => someOf(paths.map((path) => relative(folder, path)));

  const taken = pathsOf(isRun ? 'reads' : 'designs');
  const rivals = pathsOf(isRun ? 'designs' : 'reads');
  const index = pathsOf('index');
  const foreign = verdicts.filter((verdict) => verdict.kind === 'foreign');
  const toConvert = foreign.filter(mayHoldReads);
  const unreadable = verdicts
    .filter((verdict) => verdict.kind === 'unreadable')
    .map(({ message }) => message);
  const others = verdicts
    .filter((verdict) => verdict.kind === 'other' || (verdict.kind === 'foreign' && !mayHoldReads(verdict)))
    .map(({ path }) => path);

  const notes = unreadable.map((message) => `${message}; it is left out`);
  for (const name of new Set(toConvert.map(({ format }) => format.name))) {
    const alike = toConvert.filter(({ format }) => format.name === name);
    const files = named(alike.map(({ path }) => path));
    notes.push(`${folder}: left out what is ${name}: ${files}; ${alike[0].format.advice}`);
  }
  const aboutRivals = `${named(rivals)} (to read such a file, name it)`;
  if (rivals.length > 0)
    notes.push(`${folder}: passed over what looks like ${isRun ? 'designs' : 'reads'}: ${aboutRivals}`);
  if (index.length > 0) notes.push(`${folder}: skipped index reads: ${named(index)}`);
  if (others.length > 0) notes.push(`${folder}: skipped what is not reads: ${named(others)}`);
  if (taken.length > 0) return { files: taken, notes };

  const obstacle = toConvert.at(0) ?? foreign.find(isFromSequencer) ?? foreign.at(0);
  const empty = pathsOf('empty');
  if (!obstacle && unreadable.length === 0 && empty.length > 0) return { files: empty, notes };
  const rest = [...index, ...others];
  const reasons = [
    obstacle ? describeForeign(obstacle.path, obstacle.format) : unreadable.at(0),
    rivals.length > 0 && `designs do not stand in for a run's reads: ${aboutRivals}`,
  ].filter(Boolean);
  const whyNone = reasons.join('; ') || (rest.length > 0 ? `it has only ${named(rest)}` : 'it is empty');
  return { files: [], notes, whyNone };
}

/** Raw signal beside reads has been basecalled, and needs no advice. */
function mayHoldReads({ format }: Verdict & { kind: 'foreign' }): boolean {
  return format.holds === 'reads' || format.holds === 'package';
}

function someOf(names: string[]): string {
  const more = names.length - NAMED_IN_A_NOTE;
  return names.slice(0, NAMED_IN_A_NOTE).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** reads_2 before reads_10, whatever the locale. */
function inNaturalOrder(names: string[]): string[] {
  return names
    .map((name) => `${name.replace(/\d+/g, (digits) => digits.padStart(20, '0'))}\0${name}`)
    .sort()
    .map((key) => key.split('\0')[1]);
}
