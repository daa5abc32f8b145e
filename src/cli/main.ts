#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { OligoburstError, RecoveryError } from '../core/errors.js';
import { packageVersion } from '../core/package-file.js';

const COMMANDS: Record<string, () => Promise<{ register(program: Command): void }>> = {
  encode: () => import('./encode.js'),
  decode: () => import('./decode.js'),
  simulate: () => import('./simulate.js'),
  export: () => import('./export.js'),
  inspect: () => import('./inspect.js'),
  plan: () => import('./plan.js'),
  verify: () => import('./verify.js'),
  demux: () => import('./demux.js'),
  join: () => import('./join.js'),
};

const EXAMPLES = `
Examples:
  oligoburst encode photo.jpg --preset nanopore -o photo.oligos
  oligoburst export photo.oligos --to twist -o order.csv
  oligoburst decode fastq_pass/ -o photo.jpg
  oligoburst encode photo.jpg | oligoburst simulate | oligoburst decode | cmp - photo.jpg

Exit codes: 0 done and verified; 1 the data cannot be recovered; 2 a wrong call or an unusable file.`;

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // The reader of our output has what it wanted, as after `| head`.
  if ((error as NodeJS.ErrnoException).code === 'EPIPE') return 0;
  if (error instanceof OligoburstError) {
    console.error(`oligoburst: ${error.message}`);
    return error instanceof RecoveryError ? 1 : 2;
  }
  const detail = process.env.OLIGOBURST_DEBUG ? (error as Error).stack : (error as Error).message;
  console.error(`oligoburst: unexpected failure: ${detail} (OLIGOBURST_DEBUG=1 shows where)`);
  return 2;
}

function fail(error: unknown): void {
  process.exitCode = exitCodeOf(error);
}

async function main(): Promise<void> {
  const program = new Command('oligoburst')
    .description('Store files in synthetic DNA, and get them back from sequencer reads.')
    .version(packageVersion())
    .addHelpText('after', EXAMPLES)
    // Help, too, may go to a closed pipe.
    .configureOutput({ writeOut: (text) => process.stdout.on('error', fail).write(text) })
    .exitOverride();
  // Loading only the command that was named keeps start-up short.
  const names = Object.hasOwn(COMMANDS, process.argv[2]) ? [process.argv[2]] : Object.keys(COMMANDS);
  for (const name of names) (await COMMANDS[name]()).register(program);
  await program.parseAsync();
}

main().catch(fail);
