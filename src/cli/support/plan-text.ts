import type { BaseBudget, CodePlan, Plan } from '../../plan/plan.js';
import { primerLines } from './primer-lines.js';
import { counted, formatBytes, formatCount, formatDuration } from './units.js';

/** A label, and its cell for one code. A row with no cell is left out. */
type Row = [label: string, cell: (plan: CodePlan) => string | false | undefined];

/** MinKNOW drops shorter reads, unless it is told otherwise. */
const MINKNOW_LEAST_READ = 200;
/** Mates of 150 nt need not overlap. Past this they leave a gap, which decodes only while it is a few bases. */
const LONGEST_FOR_PAIRS = 300;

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

const line = (label: string, ...cells: string[]): string =>
  label.padEnd(LABEL_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join('');

export function describePlan(plan: Plan, { verbose }: { verbose?: boolean }): string {
  return [
    ...describeOrder(plan),
    '',
    ...compareCodes(plan),
    ...describeCertified(plan),
    ...(verbose ? describePaper(plan) : []),
  ].join('\n');
}

/** What to buy and to ask for, with the chosen code. Scripts take the primers from lines 2 and 3. */
function describeOrder({ code, codes, primers, size }: Plan): string[] {
  const { archive, overflow, oligoLength, coverage, packedBytes } = codes[code] as CodePlan;
  const oligos = archive
    ? `${formatBytes(size!)}${packedBytes ? `, packed into ${formatBytes(packedBytes)},` : ''} takes ${counted(archive.oligos, 'oligo')} of ${oligoLength} nt, ${formatCount(archive.nucleotides)} bases in all`
    : `Oligos of ${oligoLength} nt`;
  const reads = (each: number, unit: string): string =>
    `${archive ? `${formatCount(each * archive.oligos)} ${unit}s, ${each}` : counted(each, unit)} for each oligo`;
  const minknow =
    oligoLength < MINKNOW_LEAST_READ ? `; lower MinKNOW's least read length from ${MINKNOW_LEAST_READ}` : '';
  const pairs = oligoLength > LONGEST_FOR_PAIRS ? '; 2 × 150 pairs do not span these oligos' : '';
  return [
    ...(primers
      ? [`${oligos}, with primers ${primers.name}:`, ...primerLines(primers)]
      : [`${oligos}, with no primers.`, 'Without primers a pool cannot be amplified: add --primers p1.']),
    'Reads to ask for, by simulation:',
    `  nanopore  ${reads(coverage.nanopore, 'read')}${minknow}`,
    `  Illumina  ${reads(coverage.illumina, 'pair')}${pairs}`,
    ...(overflow ? ['The file is more than one archive holds: split it with encode --pool.'] : []),
    ...(size === undefined
      ? ['Name a file or folder, or give --size, to count its oligos, bases and reads.']
      : []),
  ];
}

function compareCodes({ code, codes, burst, parity, size }: Plan): string[] {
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
    `The ${code} code, bursts of ${burst}, ${Number((100 * parity).toFixed(2))}% parity.`,
    ...table('Bases of one oligo', oligoRows(), heads),
    ...table(`A file of ${formatBytes(size ?? 0)}`, ARCHIVE_ROWS),
    ...table('Suggested coverage, from simulation', [
      ['nanopore, reads of an oligo', ({ coverage }) => `${coverage.nanopore}`],
      ['Illumina, reads of an oligo', ({ coverage }) => `${coverage.illumina}`],
    ]),
    ...table("A strand's redundancy, in bits", [
      ['all but payload and index', ({ redundancy }) => `${redundancy}`],
    ]),
    ...plans.flatMap((each) => ('unfit' in each ? ['', `Left out: ${each.unfit}.`] : [])),
  ];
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

function describeCertified({ certify, certified }: Plan): string[] {
  const title = `The dense code with --certify${certify ? ' (chosen)' : ''}, as sure of two bursts as the burst code`;
  if ('unfit' in certified) return ['', title, `  ${certified.unfit}`];
  const { rivalShare, msPerStrand, archive } = certified;
  const rough = (value: number): number => Number(value.toPrecision(2));
  return [
    '',
    title,
    line('  strands salted again, about', `${rough(100 * rivalShare)}%`),
    line('  a strand on one core, about', `${rough(msPerStrand)} ms`),
    ...(archive
      ? [
          line('  the file on one core, about', formatDuration(archive.seconds)),
          line('  oligos', formatCount(archive.oligos)),
        ]
      : []),
  ];
}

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
