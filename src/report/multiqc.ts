// A report as MultiQC's "custom content": files with one id become rows of one table.
import { headlinesOf } from './figures.js';
import type { RunReport } from './run-report.js';

const COUNT = { format: '{:,.0f}' };
const PERCENT = { suffix: '%', min: 0, max: 100 };

const HEADERS = {
  verdict: { title: 'File', description: 'Whether the file came back, verified by its SHA-256' },
  cause: { title: 'Cause', description: 'Why not' },
  bytes: { title: 'Bytes', description: 'The size of the stored file', ...COUNT },
  reads: { title: 'Reads', description: 'A pair of mates is one', ...COUNT },
  decoded: { title: 'Decoded', description: 'The share of reads that gave a strand', ...PERCENT },
  coverage: { title: 'Coverage', description: 'Reads of this archive for each oligo', suffix: '×' },
  found: { title: 'Strands found', description: 'The share of the strands that were written', ...PERCENT },
  margin: {
    title: 'Margin',
    description: 'How many more strands the weakest segment could have lost',
    ...COUNT,
  },
  errors: { title: 'Errors', description: 'Per base, in decoded reads', suffix: '%', format: '{:,.2f}' },
  others: { title: 'Other archives', description: 'Seen in the same reads', ...COUNT },
  version: { title: 'Version', description: 'Of oligoburst', scale: false, hidden: true },
};

/** The report's own keys stay, so that the file is still a JSON report. */
export function forMultiQc(report: RunReport, sample: string): object {
  const { verdict, cause, waiting, archive, reads, others, tool } = report;
  const { decoded, coverage, found, errors, weakest } = headlinesOf(report);
  const row: Record<keyof typeof HEADERS, string | number | undefined> = {
    verdict: waiting ? 'waiting' : verdict,
    cause,
    bytes: archive?.bytes,
    reads: reads.total,
    decoded: decoded && 100 * decoded,
    coverage,
    found: found && 100 * found,
    margin: weakest?.margin,
    errors: errors && 100 * errors,
    others: others?.length ?? 0,
    version: `v${tool.version}`,
  };
  return {
    id: 'oligoburst',
    section_name: 'oligoburst',
    description: 'gets files back from the reads of synthetic DNA.',
    plot_type: 'table',
    pconfig: { id: 'oligoburst_table', title: 'oligoburst: decodings' },
    headers: HEADERS,
    // MultiQC puts a sample's name into its page as it is.
    data: { [sample.replace(/[<>&"']/g, '_') || 'run']: row },
    ...report,
  };
}
