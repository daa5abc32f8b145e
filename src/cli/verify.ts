import type { Command } from 'commander';
import type { Profile } from '../codes/index.js';
import type { Verification } from '../codes/verify.js';
import { OptionError, RecoveryError } from '../core/errors.js';
import { choiceOption, integerOption } from './support/options.js';
import { counted, formatCount } from './support/units.js';

/** The time grows as the cube of the length, to most of an hour a codeword here. */
const MAX_LENGTH = 4000;

const EXAMPLES = `
It checks the paper's code as the library has it, without index or run limit, and exits with 1 if a pair fails.
The time grows as the cube of the length.

Examples:
  oligoburst verify
  oligoburst verify --q 3 --burst 3 --length 211
  oligoburst verify --profile literal --length 200 --samples 10 --json`;

interface Flags {
  q: number;
  burst: number;
  length: number;
  profile: Profile;
  samples: number;
  seed: number;
  json?: boolean;
}

export function register(program: Command): void {
  program
    .command('verify')
    .description('Decode sampled codewords after every pair of bursts, and count the cases')
    .option('--q <Q>', 'size of the alphabet', integerOption('--q', 2, 256), 4)
    .option('--burst <B>', 'symbols lost in each burst', integerOption('--burst', 1), 2)
    .option('--length <N>', 'symbols in a codeword', integerOption('--length', 1, MAX_LENGTH), 300)
    .option('--profile <NAME>', 'tuned or literal', choiceOption('--profile', ['tuned', 'literal']), 'tuned')
    .option('--samples <N>', 'codewords to try', integerOption('--samples', 1), 1)
    .option('--seed <N>', 'seed of the messages', integerOption('--seed'), 1)
    .option('--json', 'print one JSON object')
    .addHelpText('after', EXAMPLES)
    .action(verify);
}

async function verify({ json, ...flags }: Flags): Promise<void> {
  const { log2 } = await import('../codes/arithmetic.js');
  const { ParameterError } = await import('../codes/errors.js');
  const { openCode } = await import('../codes/two-burst-code.js');
  const { sampleMessages, verifyCode } = await import('../codes/verify.js');
  const { Random } = await import('../core/random.js');
  const { withOutput } = await import('./support/output.js');

  let code;
  try {
    code = openCode({ q: flags.q, b: flags.burst, n: flags.length, profile: flags.profile });
  } catch (error) {
    throw error instanceof ParameterError ? new OptionError(error.message, { cause: error }) : error;
  }
  const random = new Random(flags.seed);
  const messages = sampleMessages(code.size, flags.samples, (count) => random.symbols(count));
  const { firstFailure, ...counts } = verifyCode(code, messages);

  const report = { ...flags, window: code.frame.window, messageBits: log2(code.size), ...counts };
  const text = json ? JSON.stringify(report) : describe(report);
  await withOutput(undefined, { inputs: [] }, async (output) => output.write(`${text}\n`));
  if (firstFailure) {
    const { message, at } = firstFailure;
    throw new RecoveryError(
      `${counted(counts.failed, 'pair')} failed, first the bursts at ${at.join(' and ')} with message ${message}`,
    );
  }
}

function describe(report: Flags & Verification & { window: number; messageBits: number }): string {
  const { q, burst, length, profile, window, messageBits, samples, pairs, decoded, failed } = report;
  const rows = {
    'body untouched': decoded.whole,
    'two-run case': decoded.twoRuns,
    'interval case': decoded.interval,
    failed,
  };
  const width = formatCount(pairs).length;
  return [
    `q = ${q}, b = ${burst}, n = ${length}, ${profile} profile: window ${window}, ${messageBits.toFixed(1)} bits a codeword`,
    `${counted(pairs, 'burst pair')} in ${counted(samples, 'codeword')}`,
    ...Object.entries(rows).map(
      ([label, count]) => `  ${label.padEnd(15)} ${formatCount(count).padStart(width)}`,
    ),
  ].join('\n');
}
