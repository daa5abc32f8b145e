import type { Command } from 'commander';
import type { StrandCounts } from '../archive/writer.js';
import { OptionError } from '../core/errors.js';
import type { EncodeOptions, Encoding } from '../plan/options.js';
import type { PoolNumber } from '../pools/slices.js';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { choiceOption, integerOption } from './support/options.js';
import type { RawInput } from './support/raw-input.js';
import type { Reporter } from './support/reporter.js';
import { counted, formatBytes, formatCount } from './support/units.js';

interface Flags extends EncodeFlags {
  output?: string;
  to?: 'oligos' | 'fasta';
  pool?: PoolNumber;
  sha256?: string;
  threads?: number;
  quiet?: boolean;
}

interface Job {
  input: Omit<RawInput, 'name'>;
  options: EncodeOptions;
}

const EXAMPLES = `
Examples:
  oligoburst encode photo.jpg --preset nanopore -o photo.oligos
  oligoburst encode photo.jpg --primers p1 -o photo.fasta
  tar -cz notes/ | oligoburst encode --code dense --length 200 --primers p2 --avoid GAATTC,GGATCC -o notes.fasta.gz
  oligoburst encode letter.txt --code dense --certify --primers p1 -o letter.oligos
  oligoburst encode backup.tar --pool 3/8 -o pool3.oligos`;

function parsePool(text: string): PoolNumber {
  const [number, count] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (number >= 1 && number <= count) return { number, count };
  throw new OptionError(`--pool must be N/COUNT with N from 1 to COUNT, such as 3/8, not "${text}"`);
}

function parseSha256(text: string): string {
  if (/^[0-9a-f]{64}$/i.test(text.trim())) return text.trim().toLowerCase();
  throw new OptionError(`--sha256 must be 64 hex digits, not "${text}"`);
}

export function register(program: Command): void {
  const command = program
    .command('encode')
    .description('Store a file as oligos')
    .argument('[file]', 'any file (default: standard input)')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option(
      '--to <oligos|fasta>',
      'the format (default: fasta for .fa and .fasta, else oligos)',
      choiceOption('--to', ['oligos', 'fasta']),
    );
  withEncodeFlags(command)
    .option('--pool <n/count>', 'store only the Nth of COUNT slices of the file, with primers pN', parsePool)
    .option('--sha256 <hex>', "with --pool: the whole file's hash (default: computed)", parseSha256)
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(encode);
}

async function encode(path: string | undefined, flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { countStrands } = await import('../archive/writer.js');
  const { planEncoding } = await import('../plan/options.js');
  const { addParity, cutSegments, writeStrands } = await import('../stages/encode.js');
  const { writeFasta, writeOligoFile } = await import('../stages/formats.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const isFasta = flags.to ? flags.to === 'fasta' : /\.(fa|fasta)(\.gz)?$/i.test(flags.output ?? '');
  const reporter = new Reporter(flags);
  let size = 0;
  const onBytes = (count: number): void => {
    size += count;
    if (!isCertified) reporter.advance(count);
  };
  let isCertified = false;
  let resalted = 0;
  const onCertified = (strands: number, again: number): void => {
    resalted += again;
    reporter.advance(strands);
  };
  try {
    const job = await (flags.pool ? poolJob(path, flags.pool, flags, reporter) : wholeJob(path, flags));
    const { input } = job;
    const options = { ...job.options, threads: flags.threads, onCertified };
    const encoding = planEncoding(options);
    isCertified = options.certify ?? false;
    // Bytes are read long before their strands are certified, so they would show no progress.
    if (isCertified)
      reporter.phase(
        'Certifying',
        input.size && totalOf(countStrands(encoding.archive, input.size)),
        'strands',
      );
    else reporter.phase('Encoding', input.size);
    await withOutput(flags.output, { binary: !isFasta, gzipByName: true, inputs: [input.path] }, (output) =>
      pipeline(
        input.chunks({ onBytes }),
        cutSegments(options),
        addParity(),
        writeStrands(options),
        isFasta ? writeFasta() : writeOligoFile(),
        output,
      ),
    );
    if (/\.(csv|tsv|xlsx?|ods)(\.gz)?$/i.test(flags.output ?? '')) {
      reporter.warn(
        `no order sheet was written: ${flags.output} is ${isFasta ? 'FASTA' : 'an oligo file'}, whatever its name. ` +
          'Make a sheet from it with oligoburst export --to twist, idt or agilent',
      );
    }
    reporter.summary(
      ...describe(size, encoding, countStrands(encoding.archive, size)),
      ...(isCertified
        ? [
            `Every strand is certified to survive two bursts; ${formatCount(resalted)} took another salt for it.`,
          ]
        : []),
    );
  } finally {
    reporter.stop();
  }
}

async function wholeJob(path: string | undefined, flags: Flags): Promise<Job> {
  const { openRawInput } = await import('./support/raw-input.js');
  if (flags.sha256) throw new OptionError('--sha256 is of use only with --pool');
  return { options: await encodeOptionsOf(flags), input: await openRawInput(path) };
}

async function poolJob(
  path: string | undefined,
  pool: PoolNumber,
  flags: Flags,
  reporter: Reporter,
): Promise<Job> {
  const { planEncoding } = await import('../plan/options.js');
  const { PoolSource, primersOf } = await import('../pools/slices.js');

  // A preset's primers are passed over: they would make all pools alike.
  const options = await encodeOptionsOf({ ...flags, primers: flags.primers ?? primersOf(pool) });
  // Wrong options are refused before a terabyte is hashed.
  planEncoding({ ...options, pool: { ...pool, fileHash: '0'.repeat(16) } });
  const input = await PoolSource.open(path, pool);
  reporter.phase('Hashing', input.fileSize);
  const sha256 = flags.sha256 ?? (await input.hashFile({ onBytes: reporter.advance }));
  return { input, options: { ...options, pool: { ...pool, fileHash: sha256.slice(0, 16) } } };
}

const totalOf = ({ data, parity, manifest }: StrandCounts): number => data + parity + manifest;

function describe(
  size: number,
  { setup, oligoLength, archive: { pool } }: Encoding,
  { data, parity, manifest }: StrandCounts,
): string[] {
  const strands = data + parity + manifest;
  const density = ((8 * size) / (strands * oligoLength)).toFixed(3);
  const primers = setup.primers ? `primers ${setup.primers}` : 'no primers';
  return [
    `Stored ${formatBytes(size)} in ${counted(strands, 'strand')} of ${oligoLength} nt: ${density} bits per nucleotide.`,
    `The ${setup.layout.code} code for bursts of ${setup.layout.burst}, ${primers}; ${formatCount(parity)} strands are parity and ${manifest} the manifest.`,
    ...(pool
      ? [`This is pool ${pool.number} of ${pool.count} of the file whose SHA-256 starts ${pool.fileHash}.`]
      : []),
  ];
}
