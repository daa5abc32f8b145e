import type { Command } from 'commander';
import type { ArchivePart, StrandCounts } from '../archive/writer.js';
import { OptionError } from '../core/errors.js';
import type { FileSource } from '../pack/sources.js';
import type { PackEstimate } from '../pack/saving.js';
import type { EncodeOptions, Encoding } from '../plan/options.js';
import type { PoolNumber } from '../pools/slices.js';
import { CertifyReporter } from './support/certify-reporter.js';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { choiceOption, integerOption } from './support/options.js';
import { type PackFlags, sizeOf, sourcesToPack, withPackFlags } from './support/pack-flags.js';
import type { Reporter } from './support/reporter.js';
import { counted, formatBytes, formatCount } from './support/units.js';

interface Flags extends EncodeFlags, PackFlags {
  output?: string;
  to?: 'oligos' | 'fasta';
  pool?: PoolNumber;
  sha256?: string;
  threads?: number;
  quiet?: boolean;
}

interface Job {
  /** Files to pack; or else one, whose bytes are stored as they are. */
  sources: FileSource[];
  isPacked: boolean;
  options: EncodeOptions;
}

const UNNAMED = { path: Buffer.alloc(0), kind: 'file' } as const;
const WORTHWHILE_SAVING = 0.1;

const EXAMPLES = `
Examples:
  oligoburst encode photo.jpg --preset nanopore -o photo.oligos
  oligoburst encode photo.jpg --primers p1 -o photo.fasta
  oligoburst encode --pack thesis.tex -o thesis.oligos
  oligoburst encode notes/ --code dense --length 200 --primers p2 --avoid GAATTC,GGATCC -o notes.fasta.gz
  pg_dump lab | oligoburst encode --name lab.sql -o lab.oligos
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
    .description('Store files or folders as oligos')
    .argument('[paths...]', 'any files or folders (default: standard input)')
    .option('-o, --output <file>', 'where to write (default: standard output)')
    .option(
      '--to <oligos|fasta>',
      'the format (default: fasta for .fa and .fasta, else oligos)',
      choiceOption('--to', ['oligos', 'fasta']),
    );
  withEncodeFlags(withPackFlags(command))
    .option('--pool <n/count>', 'store only the Nth of COUNT slices of the file, with primers pN', parsePool)
    .option('--sha256 <hex>', "with --pool: the whole file's hash (default: computed)", parseSha256)
    .option('--threads <n>', 'the most threads to use (default: the cores)', integerOption('--threads', 1))
    .option('-q, --quiet', 'print no progress or summary')
    .addHelpText('after', EXAMPLES)
    .action(encode);
}

async function encode(paths: string[], flags: Flags): Promise<void> {
  const { pipeline } = await import('node:stream/promises');
  const { countStrands } = await import('../archive/writer.js');
  const { STANDARD_STREAM } = await import('../io/files.js');
  const { PackEstimate } = await import('../pack/saving.js');
  const { planEncoding } = await import('../plan/options.js');
  const { addParity, writeStrands } = await import('../stages/encode.js');
  const { writeFasta, writeOligoFile } = await import('../stages/formats.js');
  const { withOutput } = await import('./support/output.js');
  const { Reporter } = await import('./support/reporter.js');

  const isFasta = flags.to ? flags.to === 'fasta' : /\.(fa|fasta)(\.gz)?$/i.test(flags.output ?? '');
  const reporter = new Reporter(flags);
  const bytes = { read: 0, stored: 0 };
  const onBytes = (count: number): void => {
    bytes.read += count;
    if (!certifying) reporter.advance(count);
  };
  let certifying: CertifyReporter | undefined;
  try {
    const job = await (flags.pool ? poolJob : wholeJob)(paths, flags, reporter, onBytes);
    const { sources, isPacked } = job;
    const options = { ...job.options, threads: flags.threads };
    const encoding = planEncoding(options);
    const estimate = isPacked || flags.quiet ? undefined : new PackEstimate();
    const inputs = sources.map(({ origin }) => origin);
    const size = sizeOf(sources);
    const hasName = size !== undefined && inputs[0] !== STANDARD_STREAM;
    if (options.certify) certifying = new CertifyReporter(reporter);
    else reporter.phase(isPacked ? 'Packing' : 'Encoding', size);
    if (size !== undefined && !isPacked) certifying?.expect(totalOf(countStrands(encoding.archive, size)));
    await withOutput(flags.output, { binary: !isFasta, gzipByName: true, inputs }, (output) =>
      pipeline(
        async function* () {
          for await (const part of await partsOf(job, encoding, estimate)) {
            if ('manifest' in part) {
              bytes.stored = part.manifest.size;
              certifying?.expect(totalOf(countStrands(encoding.archive, bytes.stored)));
            }
            yield part;
          }
        },
        addParity(),
        writeStrands({ ...options, onCertified: certifying?.onCertified }),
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
      ...describe(bytes.read, encoding, countStrands(encoding.archive, bytes.stored)),
      ...(isPacked ? [describePack(sources, bytes.stored)] : []),
      ...(estimate ? await adviseOnPacking(estimate, encoding, bytes.read, hasName) : []),
      ...(certifying ? [certifying.summary()] : []),
    );
  } finally {
    reporter.stop();
  }
}

async function partsOf(
  { sources, isPacked }: Job,
  { archive }: Encoding,
  estimate?: PackEstimate,
): Promise<AsyncIterable<ArchivePart>> {
  if (isPacked) return (await import('../pack/writer.js')).packedArchive(sources, archive);
  const chunks = sources[0].chunks();
  return (await import('../archive/writer.js')).archiveOf(estimate?.watch(chunks) ?? chunks, archive);
}

type OnBytes = (count: number) => void;

async function wholeJob(paths: string[], flags: Flags, reporter: Reporter, onBytes: OnBytes): Promise<Job> {
  const { openRawInput } = await import('./support/raw-input.js');
  if (flags.sha256) throw new OptionError('--sha256 is of use only with --pool');
  const options = await encodeOptionsOf(flags);
  const sources = await sourcesToPack(paths, flags, { onBytes, onWarning: reporter.warn });
  if (sources) return { options, sources, isPacked: true };
  const { path, size, chunks } = await openRawInput(paths[0]);
  const source = { ...UNNAMED, origin: path, size, chunks: () => chunks({ onBytes }) };
  return { options, sources: [source], isPacked: false };
}

/** Each pool packs its own slice, so that pools are still encoded and decoded apart. */
async function poolJob(paths: string[], flags: Flags, reporter: Reporter, onBytes: OnBytes): Promise<Job> {
  const { planEncoding } = await import('../plan/options.js');
  const { PoolSource, primersOf } = await import('../pools/slices.js');

  const pool = flags.pool!;
  if (paths.length > 1) throw new OptionError('--pool cuts one file; put these in a tar first');
  // A preset's primers are passed over: they would make all pools alike.
  const options = await encodeOptionsOf({ ...flags, primers: flags.primers ?? primersOf(pool) });
  // Wrong options are refused before a terabyte is hashed.
  planEncoding({ ...options, pool: { ...pool, fileHash: '0'.repeat(16) } });
  const input = await PoolSource.open(paths[0], pool);
  const [named] = (await sourcesToPack(paths, flags)) ?? [];
  reporter.phase('Hashing', input.fileSize);
  const sha256 = flags.sha256 ?? (await input.hashFile({ onBytes: reporter.advance }));
  const slice = { origin: input.path, size: input.size, chunks: () => input.chunks({ onBytes }) };
  return {
    sources: [{ ...(named ?? UNNAMED), ...slice }],
    isPacked: named !== undefined,
    options: { ...options, pool: { ...pool, fileHash: sha256.slice(0, 16) } },
  };
}

function describePack(sources: readonly FileSource[], packedBytes: number): string {
  const folders = sources.filter(({ kind }) => kind === 'folder').length;
  const files = counted(sources.length - folders, 'file');
  return `Packed ${files}${folders > 0 ? ` and ${counted(folders, 'folder')}` : ''} into ${formatBytes(packedBytes)}.`;
}

async function adviseOnPacking(
  estimate: PackEstimate,
  { archive }: Encoding,
  size: number,
  hasName: boolean,
): Promise<string[]> {
  const { countStrands } = await import('../archive/writer.js');
  const strandsFor = (bytes: number): number => totalOf(countStrands(archive, bytes));
  const saving = 1 - strandsFor(await estimate.packedBytes(archive)) / strandsFor(size);
  if (saving < WORTHWHILE_SAVING) return [];
  return [
    `With --pack it would take about ${Math.floor(100 * saving)}% fewer strands${hasName ? ', and keep its name' : ''}.`,
  ];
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
