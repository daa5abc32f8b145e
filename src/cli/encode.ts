import type { Command } from 'commander';
import type { StrandCounts } from '../archive/writer.js';
import type { Encoding } from '../pipeline/encode/options.js';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { choiceOption, integerOption } from './support/options.js';
import { counted, formatBytes, formatCount } from './support/units.js';

interface Flags extends EncodeFlags {
  output?: string;
  to?: 'oligos' | 'fasta';
  threads?: number;
  quiet?: boolean;
}

const EXAMPLES = `
Examples:
  oligoburst encode photo.jpg -o photo.oligos
  oligoburst encode photo.jpg --primers p1 -o photo.fasta
  tar -cz notes/ | oligoburst encode --code dense --length 200 --avoid GAATTC,GGATCC -o notes.fasta.gz`;

export function register(program: Command): void {
  const command = program
    .command('encode')
    .description('Store a file as oligos')
    .argument('[file]', 'any file (default: standard input)')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option(
      '--to <oligos|fasta>',
      'the format (default: fasta for .fa and .fasta, else oligos)',
      choiceOption('--to', ['oligos', 'fasta']),
    );
  withEncodeFlags(command)
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(encode);
}

async function encode(path: string | undefined, flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { countStrands } = await import('../archive/writer.js');
  const { planEncoding } = await import('../pipeline/encode/options.js');
  const { addParity, cutSegments, writeStrands } = await import('../pipeline/encode/stages.js');
  const { writeFasta, writeOligoFile } = await import('../pipeline/format-stages.js');
  const { withOutput } = await import('./support/output.js');
  const { openRawInput } = await import('./support/raw-input.js');
  const { Reporter } = await import('./support/reporter.js');

  const options = { ...(await encodeOptionsOf(flags)), threads: flags.threads };
  const encoding = planEncoding(options);
  const isFasta = flags.to ? flags.to === 'fasta' : /\.(fa|fasta)(\.gz)?$/i.test(flags.output ?? '');
  const input = await openRawInput(path);
  const reporter = new Reporter(flags);
  let size = 0;
  const onBytes = (count: number): void => {
    size += count;
    reporter.advance(count);
  };
  try {
    reporter.phase('Encoding', input.size);
    await withOutput(flags.output, { binary: !isFasta, gzipByName: true, inputs: [input.path] }, (output) =>
      pipeline(
        input.chunks({ onBytes }),
        cutSegments(options),
        addParity(),
        writeStrands(options),
        isFasta ? writeFasta() : writeOligoFile(),
        output,
      ),
    );
    reporter.summary(...describe(size, encoding, countStrands(encoding.archive, size)));
  } finally {
    reporter.stop();
  }
}

function describe(
  size: number,
  { setup, oligoLength }: Encoding,
  { data, parity, manifest }: StrandCounts,
): string[] {
  const strands = data + parity + manifest;
  const density = ((8 * size) / (strands * oligoLength)).toFixed(3);
  const primers = setup.primers ? `primers ${setup.primers}` : 'no primers';
  return [
    `Stored ${formatBytes(size)} in ${counted(strands, 'strand')} of ${oligoLength} nt: ${density} bits per nucleotide.`,
    `The ${setup.layout.code} code for bursts of ${setup.layout.burst}, ${primers}; ${formatCount(parity)} strands are parity and ${manifest} the manifest.`,
  ];
}
