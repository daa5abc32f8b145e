import type { Command } from 'commander';
import type { SequencerCounts } from '../channel/sequencer.js';
import { CHANNELS, type ChannelSettings, RANGES } from '../channel/settings.js';
import type { SequenceBatch } from '../core/sequences.js';
import type { SimulateOptions } from '../stages/simulate.js';
import { choiceOption, integerOption, numberOption, shareOption } from './support/options.js';
import { counted, formatCount } from './support/units.js';

const EXAMPLES = `
Channels:
  two-bursts  every read loses exactly two bursts of bases, anywhere
  nanopore    2.16% substitutions, 1.66% insertions, 1.95% deletions; bursts, adapters, uneven coverage
  illumina    0.129% substitutions, 0.005% insertions, 0.103% deletions; long bursts, uneven coverage
  iid         1% independent errors: 53% of them substitutions, 45% deletions, 2% insertions

Examples:
  oligoburst simulate photo.oligos --dropout 10% -o reads.fastq.gz
  oligoburst simulate photo.oligos --channel nanopore --coverage 12 --seed 7 | oligoburst decode -o photo.jpg
  oligoburst simulate photo.oligos --channel illumina --paired --read-length 150 -o pairs.fastq
  oligoburst simulate photo.oligos --channel iid --error-rate 12% --coverage 30 -o reads.fastq
  oligoburst simulate photo.oligos --channel illumina --breaks 1% --chimeras 5% --coverage 20 -o aged.fastq`;

interface Flags extends SimulateOptions {
  output?: string;
  quiet?: boolean;
}

export function register(program: Command): void {
  const number = (flag: string, key: keyof typeof RANGES): ((text: string) => number) =>
    (RANGES[key][2] ? integerOption : numberOption)(flag, RANGES[key][0], RANGES[key][1]);
  program
    .command('simulate')
    .description('Turn oligos into the reads that a sequencer might give (FASTQ)')
    .argument('[oligos...]', 'an oligo file, FASTA or an order sheet (default: standard input)')
    .option('-o, --output <file>', 'where to write; .gz compresses (default: standard output)')
    .option(
      '--channel <name>',
      `${CHANNELS.join(', ')} (default: two-bursts)`,
      choiceOption('--channel', CHANNELS),
    )
    .option(
      '--coverage <x>',
      'mean reads of an oligo (default: 1 for two-bursts, else 10)',
      number('--coverage', 'coverage'),
    )
    .option(
      '--spread <x>',
      "unevenness of coverage; 0 is none (default: the channel's)",
      number('--spread', 'spread'),
    )
    .option('--dropout <share>', 'the chance that an oligo is lost (default: 0)', shareOption('--dropout'))
    .option(
      '--breaks <rate>',
      'the chance of a break between two bases, as in aged DNA (default: 0)',
      shareOption('--breaks'),
    )
    .option(
      '--chimeras <share>',
      'molecules that start as one oligo and end as another (default: 0)',
      shareOption('--chimeras'),
    )
    .option('--seed <n>', 'the same seed gives the same reads (default: 1)', number('--seed', 'seed'))
    .option(
      '--burst <b>',
      'two-bursts: bases in a burst (default: as the oligos were encoded)',
      number('--burst', 'burst'),
    )
    .option(
      '--error-rate <share>',
      "all errors together, in the channel's proportions",
      shareOption('--error-rate'),
    )
    .option('--substitutions <share>', 'substituted bases', shareOption('--substitutions'))
    .option('--insertions <share>', 'inserted bases', shareOption('--insertions'))
    .option('--deletions <share>', 'deleted bases', shareOption('--deletions'))
    .option('--paired', 'illumina: read from both ends, each R1 followed by its R2')
    .option(
      '--read-length <nt>',
      'the most bases in a read (default: 150 for pairs, else no limit)',
      number('--read-length', 'readLength'),
    )
    .option('--no-adapters', 'give reads as if their adapters had been trimmed')
    .option('--forward-only', 'give no read of the other strand')
    .option('--no-shuffle', "keep the oligos' order")
    .option('--temp-dir <folder>', "where a large run is shuffled (default: the system's)")
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(simulate);
}

async function simulate(paths: string[], flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { sizeOfInputs } = await import('../io/files.js');
  const { writeFastq } = await import('../stages/formats.js');
  const { listInputs } = await import('../io/input.js');
  const { simulateReads } = await import('../stages/simulate.js');
  const { readOligos } = await import('./support/oligos.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const reporter = new Reporter(flags);
  let summary = '';
  const sequencer = simulateReads({
    ...flags,
    onSequenced(counts, settings) {
      summary = describe(counts, settings);
      if (flags.shuffle) reporter.phase('Writing reads', counts.reads, 'reads');
    },
  });
  async function* watched(batches: AsyncIterable<SequenceBatch>): AsyncGenerator<SequenceBatch> {
    for await (const batch of batches) {
      if (flags.shuffle) reporter.advance(batch.offsets.length - 1);
      yield batch;
    }
  }

  const inputs = await listInputs(paths, { wants: 'designs', onNote: reporter.note });
  try {
    reporter.phase('Sequencing', await sizeOfInputs(inputs));
    await withOutput(flags.output, { gzipByName: true, inputs }, (output) =>
      pipeline(
        readOligos(inputs, reporter.advance),
        sequencer,
        watched,
        writeFastq({ paired: flags.paired }),
        output,
      ),
    );
    reporter.summary(summary);
  } finally {
    reporter.stop();
  }
}

function describe({ oligos, unread, reads }: SequencerCounts, settings: ChannelSettings): string {
  const { channel, burst, paired, seed } = settings;
  const made = paired ? counted(reads / 2, 'pair') : counted(reads, 'read');
  const how = channel === 'two-bursts' ? `two bursts of ${burst}` : `${channel} errors`;
  return `Simulated ${made} of ${counted(oligos, 'oligo')} (${formatCount(unread)} unread), with ${how}, seed ${seed}.`;
}
