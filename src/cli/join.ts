import type { Command } from 'commander';
import { counted, formatBytes } from './support/units.js';

interface Flags {
  output?: string;
  quiet?: boolean;
}

const EXAMPLES = `
Each PART needs the report of its decoding beside it, as PART.json, which holds the place that its DNA
recorded. A missing, doubled, foreign, swapped or altered part is named, and nothing is written.

Examples:
  oligoburst decode run/ --primers p1 -o parts/p1 --report parts/p1.json
  oligoburst decode run/ --primers p2 -o parts/p2 --report parts/p2.json
  oligoburst join parts/* -o backup.tar`;

export function register(program: Command): void {
  program
    .command('join')
    .description('Put decoded pools together, and verify the whole file')
    .argument('<parts...>', 'the decoded pools, or their reports, in any order')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(join);
}

async function join(paths: string[], flags: Flags): Promise<void> {
  const { promisify } = await import('node:util');
  const { expandWildcards } = await import('../io/wildcards.js');
  const { concatenatePools } = await import('../pools/join/concatenate.js');
  const { orderPools } = await import('../pools/join/order.js');
  const { readParts, reportOf } = await import('../pools/join/parts.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  const progress = { onBytes: reporter.advance };
  try {
    const parts = await readParts(expandWildcards(paths));
    const pools = orderPools(parts, reporter.warn);
    const size = pools.reduce((sum, { bytes }) => sum + bytes, 0);
    const inputs = parts.flatMap(({ path }) => [path, reportOf(path)]);
    const sha256 = await withOutput(flags.output, { binary: true, inputs }, async (output, { isAtomic }) => {
      // What goes down a pipe cannot be taken back.
      if (!isAtomic) {
        reporter.phase('Verifying', size);
        await concatenatePools(pools, () => {}, progress);
      }
      reporter.phase('Joining', size);
      const write = promisify<Buffer, void>((chunk, done) => output.write(chunk, done as () => void));
      return concatenatePools(pools, write, progress);
    });
    reporter.summary(
      `Joined ${counted(pools.length, 'pool')} into ${formatBytes(size)}, each part and the whole verified.`,
      `SHA-256 ${sha256}`,
    );
  } finally {
    reporter.stop();
  }
}
