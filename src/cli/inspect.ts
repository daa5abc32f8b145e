import type { Command } from 'commander';
import type { Extent } from '../inspect/survey.js';
import type { Inspection } from '../inspect/inspect.js';
import { formatCount } from './support/units.js';

const EXAMPLES = `
It reads everything, and exits with 2 at the first damage, naming the file, the place and the cause.

Examples:
  oligoburst inspect photo.oligos
  oligoburst inspect fastq_pass/
  oligoburst inspect reads.bam --json`;

interface Flags {
  json?: boolean;
  quiet?: boolean;
}

export function register(program: Command): void {
  program
    .command('inspect')
    .description('Check files of oligos or reads, and say what they hold')
    .argument('[files...]', 'files or folders, counted together (default: standard input)')
    .option('--json', 'print one JSON object')
    .option('-q, --quiet', 'print no progress or notes')
    .addHelpText('after', EXAMPLES)
    .action(inspect);
}

async function inspect(paths: string[], flags: Flags): Promise<void> {
  const { sizeOfInputs } = await import('../io/files.js');
  const { listInputs } = await import('../io/input.js');
  const { inspectFiles } = await import('../inspect/inspect.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  const inputs = await listInputs(paths, { wants: 'both', onNote: reporter.note });
  reporter.phase('Reading', await sizeOfInputs(inputs));
  const found = await inspectFiles(inputs, { onBytes: reporter.advance }).finally(() => reporter.stop());
  const text = flags.json ? JSON.stringify(found) : describe(found);
  await withOutput(undefined, { inputs }, async (output) => output.write(`${text}\n`));
}

function describe(found: Inspection): string {
  const { length, gc, oligos } = found;
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const rows = {
    format: [found.format, found.compression, found.encoding].filter(Boolean).join(', '),
    files: found.files > 1 && formatCount(found.files),
    records: formatCount(found.records),
    bases: formatCount(found.bases),
    'unknown bases': found.unknownBases > 0 && formatCount(found.unknownBases),
    length: length && describeExtent(length, (value) => `${formatCount(value)} nt`),
    GC: gc && describeExtent(gc, percent),
    'longest run': found.longestRun && formatCount(found.longestRun),
    'mean quality': found.meanQuality?.toFixed(1),
    code: oligos && `${oligos.code}, for bursts of ${oligos.burst}`,
    primers: oligos && (oligos.primers ?? 'none'),
  };
  return Object.entries(rows)
    .filter(([, value]) => value)
    .map(([label, value]) => `${label.padEnd(14)} ${value}`)
    .join('\n');
}

function describeExtent({ min, mean, max }: Extent, show: (value: number) => string): string {
  return min === max ? show(min) : `${show(min)} to ${show(max)}, mean ${show(mean)}`;
}
