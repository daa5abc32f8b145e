import { existsSync, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { OptionError } from '../../core/errors.js';
import type { DecodeReport } from '../../decode/report.js';
import { nameOf, STANDARD_STREAM } from '../../io/files.js';
import { renderReport, type ReportFormat } from '../../report/render.js';
import { withFailure } from '../../report/run-report.js';
import { withOutput } from './output.js';

/** What a run has learnt so far. */
export interface RunNotes {
  inputs: string[];
  output?: string;
  warnings: string[];
  findings?: DecodeReport;
}

/** Does the work, and writes its report however it ends. A path that cannot be written is refused first. */
export async function withReport(path: string, notes: RunNotes, work: () => Promise<void>): Promise<void> {
  const format = formatOf(path);
  if (isOutput(path, notes.output)) {
    throw new OptionError(`${path} is also the output; write the report to another file`);
  }
  const inputs = notes.inputs.filter((input) => input === STANDARD_STREAM || existsSync(input));
  const failure = await withOutput(path, { inputs }, async (file) => {
    const error = await work().catch((error: NodeJS.ErrnoException) => error);
    const findings = error ? withFailure(notes.findings, reasonOf(error)) : notes.findings!;
    file.end(
      await renderReport({ ...findings, inputs: notes.inputs.map(nameOf), warnings: notes.warnings }, format),
    );
    return error;
  });
  if (failure) throw failure;
}

function reasonOf({ code, message }: NodeJS.ErrnoException): string {
  return code === 'EPIPE' ? 'the output was closed before the whole file was written' : message;
}

function formatOf(path: string): ReportFormat {
  if (/\.json$/i.test(path)) return 'json';
  if (/\.html?$/i.test(path)) return 'html';
  throw new OptionError(`--report must name a .json or an .html file, not "${path}"`);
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
