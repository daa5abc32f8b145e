import type { Command } from 'commander';
import { RecoveryError } from '../core/errors.js';
import type { DecodeReport } from '../decode/report.js';
import { integerOption } from './support/options.js';
import type { RunNotes } from './support/report-file.js';
import type { Reporter } from './support/reporter.js';
import { counted, formatBytes, formatCount } from './support/units.js';

interface Flags {
  output?: string;
  primers?: string;
  report?: string;
  partial?: boolean;
  threads?: number;
  tempDir?: string;
  quiet?: boolean;
}

const EXAMPLES = `
Reads may be FASTA, FASTQ, SAM, BAM, an oligo file or an order sheet, plain or gzip, in any order.
The code, its length and the primers are found from the reads.
The file may be binary, so it is never written to a terminal: give -o, or pipe it on (| cat).

Examples:
  oligoburst decode fastq_pass/ -o photo.jpg
  oligoburst decode R1.fastq.gz R2.fastq.gz -o photo.jpg --report run.html
  oligoburst decode calls.bam --primers p7 | tar -xz`;

export function register(program: Command): void {
  program
    .command('decode')
    .description('Get a file back from reads or oligos')
    .argument('[reads...]', 'files or folders (default: standard input)')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option('--primers <name|fwd,rev>', 'which archive to take from a mixed pool')
    .option('--report <file>', 'write a .json or .html report of the run, also if it fails')
    .option('--partial', 'write the segments that verify, and zeros for the rest; still exits 1')
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('--temp-dir <folder>', "for what does not fit in memory (default: the system's)")
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(decode);
}

async function decode(paths: string[], flags: Flags): Promise<void> {
  const { listInputs } = await import('../io/input.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  // An input that cannot be listed fails the work, not the call, so that the report tells of it.
  const listing = listInputs(paths, { onNote: reporter.note });
  const notes: RunNotes = { inputs: await listing.catch(() => paths), output: flags.output, warnings: [] };
  const work = (): Promise<void> => listing.then(() => recover(notes, flags, reporter));
  try {
    if (flags.report === undefined) await work();
    else await (await import('./support/report-file.js')).withReport(flags.report, notes, work);
  } finally {
    reporter.stop();
  }
  const report = notes.findings!;
  if (report.verdict === 'partial') throw new RecoveryError(`${report.reason}\n${describeGaps(report)}`);
  reporter.summary(...(await describe(report)));
}

async function recover(notes: RunNotes, flags: Flags, reporter: Reporter): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { SpillFile } = await import('../io/spill.js');
  const { joinSegments, recoverSegments } = await import('../stages/decode.js');
  const { sizeOfInputs } = await import('../io/files.js');
  const { readRun } = await import('../io/read-run.js');
  const { withOutput } = await import('./support/output.js');

  if (flags.tempDir !== undefined) {
    // Otherwise a wrong folder would show only once memory is full, perhaps hours on.
    const trial = new SpillFile(flags.tempDir);
    trial.append(new Uint8Array(1));
    trial.close();
  }
  let shown = 0;
  const segments = recoverSegments({
    ...flags,
    thorough: flags.report !== undefined,
    onReport: (findings) => (notes.findings = findings),
    onProgress(phase, reads, total) {
      if (reads === 0) reporter.phase(phase, total, 'reads');
      else reporter.advance(reads - shown);
      shown = reads;
    },
  });
  const onWarning = (message: string): void => {
    notes.warnings.push(message);
    reporter.warn(message);
  };
  const { inputs } = notes;
  reporter.phase('Reading', await sizeOfInputs(inputs));
  await withOutput(flags.output, { binary: true, inputs }, (output) =>
    pipeline(readRun(inputs, { onWarning, onBytes: reporter.advance }), segments, joinSegments(), output),
  );
}

function describeGaps({ missing }: DecodeReport): string {
  const ranges = missing.map(({ start, end }) => `${start}-${end - 1} (${counted(end - start, 'byte')})`);
  return `The rest was written. These byte ranges, counted from 0, are missing and hold zeros:\n  ${ranges.join('\n  ')}`;
}

async function describe({ archive, strand, reads, segments }: DecodeReport): Promise<string[]> {
  const { decodedReads, oligoLengthOf, weakestFirst } = await import('../report/figures.js');
  const { bytes, strands, pool } = archive!;
  const { code, burst, primers } = strand!;
  const length = oligoLengthOf(strand!);
  const weakest = weakestFirst(segments).at(0);
  const lines = [
    `Recovered ${formatBytes(bytes)}, SHA-256 verified, from ${formatCount(decodedReads(reads))} of ${counted(reads.total, 'read')}.`,
    `${counted(strands, 'strand')} of ${length} nt${primers ? ` with primers ${primers}` : ''}, the ${code} code for bursts of ${burst}: ${((8 * bytes) / (strands * length)).toFixed(3)} bits per nucleotide.`,
  ];
  if (weakest) {
    const spare = `${reads.unused > 0 ? 'at least ' : ''}${formatCount(weakest.margin)} of ${counted(weakest.written - weakest.needed, 'strand')}`;
    lines.push(
      `Parity to spare: ${spare}${segments.length > 1 ? `, in the weakest of ${segments.length} segments` : ''}.`,
    );
  }
  if (pool) lines.push(`This is pool ${pool.number} of ${pool.count} of a larger file.`);
  return lines;
}
