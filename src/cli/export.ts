import type { Command } from 'commander';
import { OptionError } from '../core/errors.js';
import type { SequenceBatch } from '../core/sequences.js';
import type { OrderSheet, Vendor } from '../formats/order-sheet.js';
import type { HeldOligos } from '../order/held-oligos.js';
import { choiceOption } from './support/options.js';
import type { Reporter } from './support/reporter.js';
import { counted, formatCount } from './support/units.js';

const TARGETS = ['fasta', 'twist', 'idt', 'agilent'] as const satisfies ('fasta' | Vendor)[];

const EXAMPLES = `
Vendors (check the columns against the vendor's current form before you order):
  twist    20 to 350 nt   name,sequence (ask Twist above 300 nt)
  idt      40 to 350 nt   Pool name,Sequence (in pools of at most 20,000)
  agilent  30 to 230 nt   SequenceName,Sequence,Replication

An order is decoded as a check, and its PCR primers are printed: order those too.

Examples:
  oligoburst encode photo.jpg --preset nanopore -o photo.oligos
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
    .option('--temp-dir <folder>', "where a large order waits while it is checked (default: the system's)")
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(exportOligos);
}

async function exportOligos(paths: string[], flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { OrderSheet } = await import('../formats/order-sheet.js');
  const { HeldOligos } = await import('../order/held-oligos.js');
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
  const sheet = to === 'fasta' ? undefined : new OrderSheet(to, name);
  const reporter = new Reporter(flags);
  const inputs = await listInputs(paths, { wants: 'designs', onNote: reporter.note });

  let oligos = 0;
  let bases = 0;
  async function* source(): AsyncGenerator<SequenceBatch> {
    for await (const batch of readOligos(inputs, reporter.advance)) {
      sheet?.admit(batch);
      oligos += batch.offsets.length - 1;
      bases += batch.bases.length;
      yield batch;
    }
  }

  const held = new HeldOligos(flags.tempDir);
  let advice: string[] = [];
  try {
    reporter.phase('Exporting', await sizeOfInputs(inputs));
    await withOutput(flags.output, { gzipByName: true, inputs }, async (output, { isAtomic }) => {
      if (!sheet && isAtomic) return pipeline(source, writeFasta(), output);
      // Nothing is written until all is read, so that a failure leaves no half of an order in a pipe.
      for await (const batch of source()) held.add(batch);
      if (!sheet) return pipeline(held, writeFasta(), output);
      advice = await check(sheet, held, flags, reporter);
      return pipeline(sheet.write(held), output);
    });
    reporter.summary(`Exported ${counted(oligos, 'oligo')}, ${formatCount(bases)} nt in all.`, ...advice);
  } finally {
    held.close();
    reporter.stop();
  }
}

/** Warns of what is wrong with an order, and returns what its buyer needs to know. */
async function check(
  sheet: OrderSheet,
  held: HeldOligos,
  flags: Flags,
  reporter: Reporter,
): Promise<string[]> {
  const { checkOrder } = await import('../order/check.js');
  const { describeOrder, faultsOf } = await import('./support/order-text.js');

  reporter.phase('Checking');
  const findings = await checkOrder(held, flags.tempDir);
  for (const fault of [sheet.doubt ?? [], faultsOf(findings)].flat()) reporter.warn(fault);
  const pools = `The sheet has ${sheet.pools} pools: order them all, and mix them before PCR.`;
  return [...(sheet.pools > 1 ? [pools] : []), ...describeOrder(findings)];
}
