import type { Command } from 'commander';
import { OptionError } from '../core/errors.js';
import type { Plan } from '../plan/plan.js';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { sizeOption } from './support/options.js';
import { type PackFlags, sizeOf, sourcesToPack, withPackFlags } from './support/pack-flags.js';

interface Flags extends EncodeFlags, PackFlags {
  size?: number;
  json?: boolean;
  verbose?: boolean;
}

const EXAMPLES = `
Examples:
  oligoburst plan --pack thesis/ --preset twist
  oligoburst plan --preset nanopore --size 2.5MB
  oligoburst plan --verbose
  oligoburst plan --length 152 --parity 0.1 --size 1GB --json`;

export function register(program: Command): void {
  const command = program
    .command('plan')
    .description('Show the oligos, bases, primers and reads that a file takes')
    .argument('[paths...]', 'files or folders, as for encode; "-" is standard input');
  withEncodeFlags(withPackFlags(command))
    .option('--size <bytes>', 'the size of a file, such as 4096, 10MB or 1GiB', sizeOption('--size'))
    .option('--verbose', "also show the redundancies of the paper's constructions")
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], flags: Flags) => {
      const { describePlan } = await import('./support/plan-text.js');
      const { withOutput } = await import('./support/output.js');
      const plan = await planOf(paths, flags);
      const text = flags.json ? JSON.stringify(plan, undefined, 2) : describePlan(plan, flags);
      await withOutput(undefined, {}, async (output) => output.end(`${text}\n`));
    });
}

async function planOf(paths: string[], flags: Flags): Promise<Plan> {
  const { planArchive } = await import('../plan/plan.js');
  const options = await encodeOptionsOf(flags);
  if (paths.length === 0 && !flags.pack && flags.name === undefined) return planArchive(options, flags.size);
  if (flags.size !== undefined) {
    throw new OptionError('--size stands for a file that is not packed; give either that or the files');
  }
  const { Reporter } = await import('./support/reporter.js');
  const reporter = new Reporter();
  try {
    const sources = await sourcesToPack(paths, flags, {
      onWarning: reporter.warn,
      onBytes: reporter.advance,
    });
    if (!sources) return planArchive(options, await lengthOf(paths[0]));
    const { planPacked } = await import('../plan/packed.js');
    return await planPacked(options, sources, (number, count) =>
      reporter.phase(`Packing, ${number} of ${count}`, sizeOf(sources)),
    );
  } finally {
    reporter.stop();
  }
}

async function lengthOf(path: string): Promise<number> {
  const input = await (await import('./support/raw-input.js')).openRawInput(path);
  if (input.size) return input.size;
  let length = 0;
  for await (const chunk of input.chunks()) length += chunk.length;
  return length;
}
