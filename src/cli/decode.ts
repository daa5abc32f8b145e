import type { Command } from 'commander';
import { RecoveryError } from '../core/errors.js';
import type { DecodeReport } from '../pipeline/decode/report.js';
import { integerOption } from './support/options.js';
import { counted, formatBytes, formatCount } from './support/units.js';

interface Flags {
  output?: string;
  primers?: string;
  partial?: boolean;
  threads?: number;
  tempDir?: string;
  quiet?: boolean;
}

const EXAMPLES = `
Reads may be FASTA, FASTQ, SAM, BAM, an oligo file or an order sheet, plain or gzip, in any order.
The code, its length and the primers are found from the reads.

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
    .option('--partial', 'write the segments that verify, and zeros for the rest; still exits 1')
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('--temp-dir <folder>', "for what does not fit in memory (default: the system's)")
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(decode);
}

async function decode(paths: string[], flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { joinSegments, recoverSegments } = await import('../pipeline/decode/stages.js');
  const { sizeOfInputs } = await import('../pipeline/files.js');
  const { listInputs } = await import('../pipeline/input.js');
  const { readRun } = await import('../pipeline/read-run.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  let report!: DecodeReport;
  let shown = 0;
  const recover = recoverSegments({
    ...flags,
    onReport: (result) => (report = result),
    onProgress(phase, reads, total) {
      if (reads === 0) reporter.phase(phase, total, 'reads');
      else reporter.advance(reads - shown);
      shown = reads;
    },
  });
  try {
    const inputs = await listInputs(paths, { onNote: reporter.note });
    reporter.phase('Reading', await sizeOfInputs(inputs));
    const reads = readRun(inputs, { onWarning: reporter.warn, onBytes: reporter.advance });
    await withOutput(flags.output, { binary: true, inputs }, (output) =>
      pipeline(reads, recover, joinSegments(), output),
    );
    if (report.verdict === 'partial') throw new RecoveryError(`${report.reason}\n${describeGaps(report)}`);
    reporter.summary(...describe(report));
  } finally {
    reporter.stop();
  }
}

function describeGaps({ missing }: DecodeReport): string {
  const ranges = missing.map(({ start, end }) => `${start}-${end - 1} (${counted(end - start, 'byte')})`);
  return `The rest was written. These byte ranges, counted from 0, are missing and hold zeros:\n  ${ranges.join('\n  ')}`;
}

function describe({ archive, strand, reads, segments }: DecodeReport): string[] {
  const { bytes, strands, pool } = archive!;
  const { code, length, burst, primers } = strand!;
  const used = reads.clean + reads.bursts + reads.mended + reads.clustered;
  const weakest = segments.toSorted((a, b) => a.margin / a.written - b.margin / b.written).at(0);
  const lines = [
    `Recovered ${formatBytes(bytes)}, SHA-256 verified, from ${formatCount(used)} of ${counted(reads.total, 'read')}.`,
    `${counted(strands, 'strand')} of ${length} nt${primers ? ` between primers ${primers}` : ''}, the ${code} code for bursts of ${burst}: ${((8 * bytes) / (strands * length)).toFixed(3)} bits per nucleotide.`,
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
