import type { Command } from 'commander';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { sizeOption } from './support/options.js';

interface Flags extends EncodeFlags {
  size?: number;
  json?: boolean;
  verbose?: boolean;
}

const EXAMPLES = `
Examples:
  oligoburst plan --preset nanopore --size 2.5MB
  oligoburst plan --verbose
  oligoburst plan --length 152 --parity 0.1 --size 1GB --json`;

export function register(program: Command): void {
  withEncodeFlags(
    program.command('plan').description('Show the oligos, bases, primers and reads that a file takes'),
  )
    .option('--size <bytes>', 'the size of a file, such as 4096, 10MB or 1GiB', sizeOption('--size'))
    .option('--verbose', "also show the redundancies of the paper's constructions")
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: Flags) => {
      const { planArchive } = await import('../plan/plan.js');
      const { describePlan } = await import('./support/plan-text.js');
      const { withOutput } = await import('./support/output.js');
      const plan = planArchive(await encodeOptionsOf(flags), flags.size);
      const text = flags.json ? JSON.stringify(plan, undefined, 2) : describePlan(plan, flags);
      await withOutput(undefined, {}, async (output) => output.end(`${text}\n`));
    });
}
