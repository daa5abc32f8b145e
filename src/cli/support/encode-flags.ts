// The flags that `encode` and `plan` share.
import type { Command } from 'commander';
import { OptionError } from '../../core/errors.js';
import type { EncodeOptions } from '../../plan/options.js';
import { choiceOption, integerOption, shareOption } from './options.js';

export interface EncodeFlags extends Omit<EncodeOptions, 'pool' | 'pack' | 'name'> {
  preset?: string;
}

function parseGc(text: string): [number, number] {
  const bounds = /^\s*(\d+\.?\d*|\.\d+)\s*%?\s*[-–]\s*(\d+\.?\d*|\.\d+)\s*%?\s*$/
    .exec(text)
    ?.slice(1)
    .map(Number);
  if (!bounds) throw new OptionError(`--gc must be a range in percent, such as 40-60, not "${text}"`);
  // No oligo has 1% GC or less, so such a range is meant as shares.
  const scale = bounds[1] <= 1 ? 100 : 1;
  return [Number((bounds[0] * scale).toFixed(6)), Number((bounds[1] * scale).toFixed(6))];
}

const parseMotifs = (text: string, earlier: readonly string[] = []): string[] => [
  ...earlier,
  ...text
    .split(',')
    .map((motif) => motif.trim())
    .filter(Boolean),
];

export function withEncodeFlags(command: Command): Command {
  return command
    .option(
      '--preset <name|file>',
      'nanopore, illumina, archival, twist, idt, agilent, default or a JSON file; flags override it',
    )
    .option(
      '--code <burst|dense>',
      'burst: a sure guarantee; dense: more data (default: burst)',
      choiceOption('--code', ['burst', 'dense']),
    )
    .option('--certify', 'with --code dense: make its guarantee sure too, by a slow search of each strand')
    .option('--no-certify', "override a preset's certify")
    .option(
      '--length <nt>',
      'the most bases in an oligo, primers included (default: 300)',
      integerOption('--length', 1, 2000),
    )
    .option(
      '--burst <b>',
      'the bases that one burst deletes, 1 to 4 (default: 2)',
      integerOption('--burst', 1, 4),
    )
    .option(
      '--parity <share>',
      'the share of strands that may be lost (default: 0.15)',
      shareOption('--parity', 0.9),
    )
    .option('--primers <name|fwd,rev>', "p1 to p128, your own pair, each 5'→3', or none (the default)")
    .option('--gc <min-max>', 'GC content of each oligo, in percent (default: 40-60)', parseGc)
    .option('--avoid <motif,...>', 'motifs to keep out of both strands; IUPAC letters', parseMotifs);
}

export async function encodeOptionsOf(flags: EncodeFlags): Promise<EncodeOptions> {
  const preset =
    flags.preset === undefined ? {} : await (await import('../../plan/presets.js')).loadPreset(flags.preset);
  const { code, certify, length, burst, parity, primers, gc, avoid } = { ...preset, ...flags };
  return {
    code,
    certify,
    length,
    burst,
    parity,
    primers: /^none$/i.test(primers ?? '') ? undefined : primers,
    gc,
    avoid,
  };
}
