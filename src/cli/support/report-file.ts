import { existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { OptionError } from '../../core/errors.js';
import type { DecodeReport } from '../../decode/report.js';
import { nameOf, STANDARD_STREAM } from '../../io/files.js';
import type { PackContents } from '../../pack/tally.js';
import { rendererFor } from '../../report/render.js';
import { NO_FINDINGS, thisTool, withFailure } from '../../report/run-report.js';
import type { ArchiveOutcome } from '../../tube/outcome.js';
import { withOutput } from './output.js';

/** What a run has learnt so far. */
export interface RunNotes {
  inputs: string[];
  output?: string;
  warnings: string[];
  findings?: DecodeReport;
  pack?: PackContents;
  archives?: ArchiveOutcome[];
  /** How far a run that is followed has come. */
  waiting?: { line: string; findings?: DecodeReport };
}

/**
 * Does the work, and writes its report however it ends. A path that cannot be written is refused first.
 * The work may call `refresh` to have the report so far put in its place.
 */
export async function withReport(
  path: string,
  notes: RunNotes,
  work: (refresh?: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const render = rendererFor(path);
  if (isOutput(path, notes.output)) {
    throw new OptionError(`${path} is also the output; write the report to another file`);
  }
  const textOf = (findings: DecodeReport, waiting?: string): Promise<string> =>
    render({
      tool: thisTool(),
      ...findings,
      pack: notes.pack,
      archives: notes.archives,
      inputs: notes.inputs.map(nameOf),
      warnings: notes.warnings,
      waiting,
    });
  const refresh = (): Promise<void> =>
    withOutput(path, {}, async (file) => {
      file.end(await textOf(notes.waiting?.findings ?? NO_FINDINGS, notes.waiting?.line));
    });

  const inputs = notes.inputs.filter((input) => input === STANDARD_STREAM || existsSync(input));
  const failure = await withOutput(path, { inputs }, async (file, { isAtomic }) => {
    const error = await work(isAtomic ? refresh : undefined).catch((error: NodeJS.ErrnoException) => error);
    file.end(await textOf(error ? withFailure(notes.findings, reasonOf(error)) : notes.findings!));
    return error;
  });
  if (failure) throw failure;
}

function reasonOf({ code, message }: NodeJS.ErrnoException): string {
  return code === 'EPIPE' ? 'the output was closed before the whole file was written' : message;
}

function isOutput(report: string, output: string = STANDARD_STREAM): boolean {
  try {
    if (output !== STANDARD_STREAM && output !== '/dev/stdout') return placeOf(report) === placeOf(output);
    const [file, stream] = [statSync(report), fstatSync(1)];
    return file.dev === stream.dev && file.ino === stream.ino;
  } catch {
    // Opening the path will say what is wrong with it.
    return false;
  }
}

/** Where a file is or will be, past all links. */
function placeOf(path: string): string {
  // This throws for links that run in a circle.
  statSync(path, { throwIfNoEntry: false });
  const folder = realpathSync(dirname(path));
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? placeOf(resolve(folder, readlinkSync(path))) : join(folder, basename(path));
}
