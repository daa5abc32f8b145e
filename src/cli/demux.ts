import type { Command } from 'commander';
import type { DemuxSummary } from '../pools/demux.js';
import { counted, formatCount } from './support/units.js';

interface Flags {
  output: string;
  primers?: string[];
  gzip?: boolean;
  quiet?: boolean;
}

const EXAMPLES = `
Writes DIR/p1.fastq, DIR/p2.fastq, ... and DIR/unassigned.fastq; a custom pair goes to DIR/FWD-REV.fastq.
Reads keep their primers and are numbered anew. Illumina pairs are merged first.

Examples:
  oligoburst demux fastq_pass/ -o pools
  oligoburst demux R1.fastq.gz R2.fastq.gz --primers p1 --primers p2 --gzip -o pools
  oligoburst decode pools/p1.fastq -o photo.jpg`;

export function register(program: Command): void {
  program
    .command('demux')
    .description('sort reads into pools by their primers')
    .argument('[reads...]', 'files or folders of reads (default: standard input)')
    .requiredOption('-o, --output <dir>', 'a new or empty folder for the files')
    .option(
      '--primers <name|fwd,rev>',
      'a pool to look for, which gets a file even if empty; repeat for more (default: every built-in pair)',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--gzip', 'write .fastq.gz')
    .option('-q, --quiet', 'print only warnings and errors')
    .addHelpText('after', EXAMPLES)
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { parsePrimers } = await import('../strand/primers.js');
  const { demultiplex } = await import('../pools/demux.js');
  const { sizeOfInputs } = await import('../io/files.js');
  const { listInputs } = await import('../io/input.js');
  const { readRun } = await import('../io/read-run.js');
  const { withOutputFolder } = await import('./support/output-folder.js');
  const { Reporter } = await import('./support/reporter.js');

  const pairs = flags.primers?.map(parsePrimers);
  const reporter = new Reporter(flags);
  try {
    const inputs = await listInputs(paths, { wants: 'reads', onNote: reporter.note });
    reporter.phase('sorting', await sizeOfInputs(inputs));
    const reads = readRun(inputs, { onWarning: reporter.warn, onBytes: reporter.advance, joins: false });
    const summary = await withOutputFolder(flags.output, (folder) =>
      demultiplex(reads, folder, { pairs, gzip: flags.gzip }),
    );
    reporter.summary(...describe(summary, flags.output));
    if (summary.reads === 0) reporter.warn('the input holds no reads');
    else if (summary.files.at(-1)!.reads === summary.reads) {
      reporter.warn(
        pairs
          ? 'no read has these primers'
          : 'no read has built-in primers; name yours with --primers FWD,REV',
      );
    }
  } finally {
    reporter.stop();
  }
}

function describe({ reads, split, files }: DemuxSummary, folder: string): string[] {
  const width = Math.max(...files.map((file) => formatCount(file.reads).length));
  return [
    `sorted ${counted(reads, 'read')} into ${folder}` +
      (split > 0 ? `, ${formatCount(split)} cut between pools` : ''),
    ...files.map((file) => `  ${formatCount(file.reads).padStart(width)}  ${file.name}`),
  ];
}
