import type { Command } from 'commander';
import { OptionError } from '../core/errors.js';
import { countOf, type SequenceBatch } from '../core/sequences.js';
import type { Vendor } from '../formats/order-sheet.js';
import { choiceOption } from './support/options.js';
import { counted, formatCount } from './support/units.js';

const TARGETS = ['fasta', 'twist', 'idt', 'agilent'] as const satisfies ('fasta' | Vendor)[];

const EXAMPLES = `
Vendors (check the columns against the vendor's current form before you order):
  twist    20 to 300 nt   name,sequence
  idt      40 to 350 nt   Pool name,Sequence
  agilent  30 to 230 nt   SequenceName,Sequence,Replication

Examples:
  oligoburst export photo.oligos --to twist -o order.csv
  oligoburst export photo.oligos --to idt --name photo -o order.csv
  oligoburst export photo.oligos --to fasta -o photo.fasta.gz`;

interface Flags {
  to: (typeof TARGETS)[number];
  output?: string;
  name?: string;
  tempDir?: string;
  quiet?: boolean;
}

export function register(program: Command): void {
  program
    .command('export')
    .description("Write oligos as FASTA or as a vendor's order sheet (CSV)")
    .argument('[oligos...]', 'an oligo file, FASTA or an order sheet (default: standard input)')
    .requiredOption('--to <format>', TARGETS.join(', '), choiceOption('--to', TARGETS))
    .option('-o, --output <file>', 'where to write; .gz compresses (default: standard output)')
    .option('--name <text>', "on a sheet, the start of each name, or of IDT's pool name (default: oligo)")
    .option('--temp-dir <folder>', "where a large order waits for a pipe (default: the system's)")
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(exportOligos);
}

async function exportOligos(paths: string[], flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { holdBack, writeOrderSheet } = await import('../order/export.js');
  const { sizeOfInputs } = await import('../io/files.js');
  const { writeFasta } = await import('../stages/formats.js');
  const { listInputs } = await import('../io/input.js');
  const { readOligos } = await import('./support/oligos.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const { to, name } = flags;
  if (to === 'fasta' && name !== undefined)
    throw new OptionError('--name is for order sheets, not for --to fasta');
  if (/\.xlsx?$/i.test(flags.output ?? '')) {
    throw new OptionError(
      `a spreadsheet would not open ${flags.output}, since export writes text: name it .csv`,
    );
  }
  const writer = to === 'fasta' ? writeFasta() : writeOrderSheet(to, { name });
  const reporter = new Reporter(flags);
  const inputs = await listInputs(paths, { onNote: reporter.note });

  let oligos = 0;
  let bases = 0;
  async function* source(): AsyncGenerator<SequenceBatch> {
    for await (const batch of readOligos(inputs, reporter.advance)) {
      oligos += countOf(batch);
      bases += batch.bases.length;
      yield batch;
    }
  }

  try {
    reporter.phase('Exporting', await sizeOfInputs(inputs));
    await withOutput(flags.output, { gzipByName: true, inputs }, (output, { isAtomic }) =>
      isAtomic ? pipeline(source, writer, output) : pipeline(source, writer, holdBack(flags.tempDir), output),
    );
    reporter.summary(`Exported ${counted(oligos, 'oligo')}, ${formatCount(bases)} nt in all.`);
  } finally {
    reporter.stop();
  }
}
