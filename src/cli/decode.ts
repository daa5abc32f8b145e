import type { Command } from 'commander';
import { OptionError, RecoveryError } from '../core/errors.js';
import { type Flags, withFlags } from './decode/flags.js';

const EXAMPLES = `
Reads may be FASTA, FASTQ, SAM, BAM, an oligo file or an order sheet, plain or gzip, in any order.
The code, its length and the primers are found from the reads.
The file may be binary, so it is never written to a terminal: give -o, or pipe it on (| cat).

Examples:
  oligoburst decode fastq_pass/ -o photo.jpg
  oligoburst decode fastq_pass/ --into restored
  oligoburst decode R1.fastq.gz R2.fastq.gz -o photo.jpg --report run.html
  oligoburst decode --follow /data/run7/ --idle 90 -o photo.jpg --report run.html
  oligoburst decode calls.bam --primers p7 | tar -xz`;

export function register(program: Command): void {
  withFlags(program.command('decode'))
    .description('Get a file back from reads or oligos')
    .argument('[reads...]', 'files or folders (default: standard input)')
    .addHelpText('after', EXAMPLES)
    .action(decode);
}

async function decode(paths: string[], flags: Flags): Promise<void> {
  if (flags.idle !== undefined && !flags.follow) throw new OptionError('--idle needs --follow');
  if (flags.into !== undefined)
    return (await import('./decode/into.js')).decodeInto(flags.into, paths, flags);
  const { pipeline } = await import('node:stream/promises');
  const { recoverSegments } = await import('../stages/decode.js');
  const { joinSegments } = await import('../stages/unpack.js');
  const { withShortage } = await import('../tube/outcome.js');
  const { withRun } = await import('./decode/run.js');
  const { describeRecovery } = await import('./decode/summary.js');
  const { withOutput } = await import('./support/output.js');
  const { describeGaps, describeUnpacked } = await import('./support/pack-text.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  const { findings, pack } = await withRun(paths, flags, reporter, ({ inputs, options, notes, through }) => {
    const segments = recoverSegments(options);
    const { partial = false, tempDir } = flags;
    const bytes = joinSegments({ partial, tempDir, onUnpack: (contents) => (notes.pack = contents) });
    return withOutput(flags.output, { binary: true, inputs }, (output) =>
      pipeline(through(segments), bytes, output),
    ).catch((error) => {
      if (error instanceof RecoveryError) error.message = withShortage(notes.findings, error.message);
      throw error;
    });
  });
  const report = findings!;
  if (report.verdict === 'partial') {
    const gaps = describeGaps(report.missing, pack).join('\n');
    throw new RecoveryError(`${report.reason}\nThe rest was written. ${gaps}`);
  }
  reporter.summary(...describeRecovery(report, flags.follow), ...describeUnpacked(pack));
}
