import type { Command } from 'commander';
import type { DecodeOptions } from '../../decode/options.js';
import { choiceOption, integerOption, numberOption } from '../support/options.js';

export interface Flags extends Pick<
  DecodeOptions,
  'primers' | 'code' | 'length' | 'burst' | 'follow' | 'partial' | 'threads' | 'tempDir'
> {
  output?: string;
  into?: string;
  report?: string;
  /** In minutes. */
  idle?: number;
  verbose?: boolean;
  quiet?: boolean;
}

export function withFlags(command: Command): Command {
  return command
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option('--into <folder>', 'write every archive in the run there: named, unpacked, and pools joined')
    .option('--follow', 'decode while the reads are being written, and end as soon as the file is verified')
    .option(
      '--idle <minutes>',
      'with --follow: give up after this long with no new read (default: never)',
      numberOption('--idle'),
    )
    .option('--primers <name|fwd,rev|none>', 'which archive to take from a mixed pool')
    .option(
      '--code <burst|dense>',
      'as given to encode, if you know it',
      choiceOption('--code', ['burst', 'dense']),
    )
    .option('--length <nt>', 'as given to encode, if you know it', integerOption('--length', 1, 2000))
    .option('--burst <b>', 'as given to encode, if you know it', integerOption('--burst', 1, 4))
    .option(
      '--report <file>',
      'write a report, also of a failure: .html, .json, or NAME_mqc.json for MultiQC',
    )
    .option('--partial', 'write the segments that verify, and zeros for the rest; still exits 1')
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('--temp-dir <folder>', "for what does not fit in memory (default: the system's)")
    .option('--verbose', 'tell what was tried, and what it gave')
    .option('-q, --quiet', 'print no progress or summary');
}
