import type { Command } from 'commander';
import type { BaseBudget, CodePlan, Plan } from '../plan/plan.js';
import { type EncodeFlags, encodeOptionsOf, withEncodeFlags } from './support/encode-flags.js';
import { sizeOption } from './support/options.js';
import { formatBytes, formatCount } from './support/units.js';

interface Flags extends EncodeFlags {
  size?: number;
  json?: boolean;
}

/** A label, and its cell for one code. A row with no cell is left out. */
type Row = [label: string, cell: (plan: CodePlan) => string | false | undefined];

const EXAMPLES = `
Examples:
  oligoburst plan
  oligoburst plan --preset twist --size 2.5MB
  oligoburst plan --length 152 --parity 0.1 --size 1GB --json`;

const PARTS: Record<keyof BaseBudget, string> = {
  payload: 'payload',
  index: 'index',
  salt: 'salt (for GC and motifs)',
  constraints: 'constraints (runs, regularity)',
  eta: 'sketch η (locates the bursts)',
  runs: 'sketches of the two-run case',
  fold: 'fold (refills an interval)',
  sketchPadding: 'constraints on the sketches',
  phi: 'φ (guards the sketches)',
  markers: 'markers',
  check: 'check',
  primers: 'primers',
};

const LABEL_WIDTH = 36;
const CELL_WIDTH = 19;

export function register(program: Command): void {
  withEncodeFlags(
    program.command('plan').description("Show where an oligo's bases go, and how many oligos a file takes"),
  )
    .option('--size <bytes>', 'the size of a file, such as 4096, 10MB or 1GiB', sizeOption('--size'))
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(async (flags: Flags) => {
      const { planArchive } = await import('../plan/plan.js');
      const { withOutput } = await import('./support/output.js');
      const plan = planArchive(await encodeOptionsOf(flags), flags.size);
      const text = flags.json ? JSON.stringify(plan, undefined, 2) : describe(plan);
      await withOutput(undefined, {}, async (output) => output.end(`${text}\n`));
    });
}

const line = (label: string, ...cells: string[]): string =>
  label.padEnd(LABEL_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('');

function describe(plan: Plan): string {
  const { code, codes, burst, parity, primers, size } = plan;
  const plans = Object.values(codes);
  const table = (title: string, rows: Row[], heads: string[] = []): string[] => {
    const lines = rows.flatMap(([label, cellOf]) => {
      const cells = plans.map((each) => !('unfit' in each) && cellOf(each));
      return cells.some(Boolean) ? [line(`  ${label}`, ...cells.map((cell) => cell || '-'))] : [];
    });
    return lines.length > 0 ? ['', line(title, ...heads).trimEnd(), ...lines] : [];
  };
  const heads = Object.keys(codes).map((name) => (name === code ? `${name} (chosen)` : name));
  return [
    `Bursts of ${burst}, ${Number((100 * parity).toFixed(2))}% parity, ${primers ? `primers ${primers.name}` : 'no primers'}.`,
    ...(primers ? [`  forward  5'-${primers.forward}-3'`, `  reverse  5'-${primers.reverse}-3'`] : []),
    ...table('Bases of one oligo', oligoRows(), heads),
    ...table(`A file of ${formatBytes(size ?? 0)}`, ARCHIVE_ROWS),
    ...table('Suggested coverage, from simulation', [
      ['nanopore, reads of an oligo', ({ coverage }) => `${coverage.nanopore}`],
      ['Illumina, reads of an oligo', ({ coverage }) => `${coverage.illumina}`],
    ]),
    ...table("A strand's redundancy, in bits", [
      ['all but payload and index', ({ redundancy }) => `${redundancy}`],
    ]),
    ...describePaper(plan),
    ...plans.flatMap((each) => ('unfit' in each ? ['', `Left out: ${each.unfit}.`] : [])),
    ...(plans.some((each) => 'overflow' in each)
      ? ['', 'The file is more than one archive holds: split it with encode --pool.']
      : []),
  ].join('\n');
}

function oligoRows(): Row[] {
  const parts = Object.entries(PARTS) as [keyof BaseBudget, string][];
  return [
    ...parts.map(([part, label]): Row => [label, ({ bases }) => bases[part] > 0 && bases[part].toFixed(1)]),
    ['in all', ({ oligoLength }) => oligoLength.toFixed(1)],
    ['bytes of payload', ({ payloadBytes }) => `${payloadBytes}`],
    ['bits per nucleotide, before parity', ({ bitsPerNucleotide }) => bitsPerNucleotide.toFixed(3)],
  ];
}

const ARCHIVE_ROWS: Row[] = [
  ['oligos', ({ archive }) => archive && formatCount(archive.oligos)],
  ['  of them parity', ({ archive }) => archive && formatCount(archive.parity)],
  ['  of them manifest', ({ archive }) => archive && formatCount(archive.manifest)],
  ['nucleotides', ({ archive }) => archive && formatCount(archive.nucleotides)],
  ['bits per nucleotide, all counted', ({ archive }) => archive?.bitsPerNucleotide.toFixed(3)],
  ['one archive holds at most', ({ overflow }) => overflow && formatBytes(overflow.limit)],
  ['pools needed, at least', ({ overflow }) => overflow && formatCount(overflow.pools)],
];

function describePaper({ paper: { n, psi, literal, literalCoset, achievable, necessary } }: Plan): string[] {
  const bits = (label: string, value?: number): string =>
    line(`  ${label}`, value?.toFixed(1) ?? 'does not fit');
  return [
    '',
    `The paper's redundancies at ${n} nt, in bits`,
    bits('ψ, as a coset', psi),
    bits('literal profile, as a coset', literalCoset),
    bits('literal profile, systematic', literal),
    bits('bound: some code needs at most', achievable),
    bits('bound: every code needs at least', necessary.redundancy) +
      (necessary.valid ? '' : '  (proved only for longer strands)'),
  ];
}
