import { hasAt } from './byte-reader.js';
import { layoutOf, layoutUnder, looksLikeDna, type TableLayout } from './table.js';

export const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b, 8);
export const OLIGO_FILE_MAGIC = Buffer.from('\x89OLIGO\n', 'latin1');
const BAM_MAGIC = Buffer.from('BAM\x01');

/** `lines` is one sequence a line; `sheet` has other columns too. */
export type Format = 'oligos' | 'fasta' | 'fastq' | 'sam' | 'bam' | 'lines' | 'sheet' | 'empty';

export interface Detected {
  format: Format;
  /** Lines of titles, comments and headings before the first record. */
  titleLines?: number;
  layout?: TableLayout;
  /** True if a log or a sample sheet could look the same. Such a file is read only when it is named. */
  doubtful?: boolean;
}

const MOST_TITLE_LINES = 40;
/** Barcodes, which fill a run's sample sheets and statistics, are shorter. */
const SHORTEST_SURE_SEQUENCE = 30;
const SAM_LINE =
  /^@(HD|SQ|RG|PG)\t[A-Za-z][A-Za-z0-9]:|^@CO\t|^[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t[*\d][^\t]*\t[^\t]+\t\d+\t-?\d+\t/;

export function detectBinary(head: Buffer): Detected | undefined {
  if (hasAt(head, BAM_MAGIC)) return { format: 'bam' };
  // A file that is cut inside its magic number is still told so.
  const isOligoFile = head.length > 0 && hasAt(head, OLIGO_FILE_MAGIC.subarray(0, head.length));
  return isOligoFile ? { format: 'oligos' } : undefined;
}

export function detectText(head: Buffer): Detected | undefined {
  const rows = firstRows(head);
  if (rows.length === 0) return { format: 'empty', doubtful: true };

  let table: Detected | undefined;
  for (const [i, { text, number }] of rows.entries()) {
    // After a line of DNA, what came before is no title: it is a broken record.
    const titleLines = table ? 0 : number - 1;
    if (SAM_LINE.test(text))
      return { format: 'sam', titleLines: rows[0].text.includes('\t') ? 0 : titleLines };
    if (/^[>@]/.test(text) && isSequenceLine(rows[i + 1]?.text ?? '')) {
      const opensWithRecord = /^[>@]/.test(rows[0].text);
      return { format: text[0] === '>' ? 'fasta' : 'fastq', titleLines: opensWithRecord ? 0 : titleLines };
    }
    table ??= tableAt(rows, i);
  }
  if (/^[>@]/.test(rows[0].text))
    return { format: rows[0].text[0] === '>' ? 'fasta' : 'fastq', doubtful: true };
  return table;
}

interface Row {
  text: string;
  number: number;
}

function firstRows(head: Buffer): Row[] {
  const rows: Row[] = [];
  const lines = head.toString('latin1').matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g);
  let number = 0;
  for (const [, line] of lines) {
    const text = line.replace(/^\xef\xbb\xbf/, '').trim();
    number++;
    // Comments and a spreadsheet's empty rows may come in any number.
    if (/[^\s,;"]/.test(text) && !/^(#|;[^;]*$)/.test(text)) rows.push({ text, number });
    if (rows.length === MOST_TITLE_LINES) break;
  }
  return rows;
}

function isSequenceLine(text: string): boolean {
  return looksLikeDna(text.replace(/[ \t.-]/g, ''));
}

/** The table that starts at row `i`: with its headings, or with its first sequence. */
function tableAt(rows: Row[], i: number): Detected | undefined {
  const { text, number } = rows[i];
  const headed = layoutUnder(text);
  if (headed) {
    const length = layoutOf(rows[i + 1]?.text ?? '', text)?.length ?? 0;
    return { format: 'sheet', layout: headed, titleLines: number, doubtful: length < SHORTEST_SURE_SEQUENCE };
  }
  const layout = layoutOf(text, rows[i - 1]?.text);
  // Far down in some other text, a short word of those letters is chance.
  if (!layout || (layout.length < SHORTEST_SURE_SEQUENCE && i > 3)) return undefined;
  // A row above with a stretch of DNA in it is a broken record, not a title.
  const firstRecord = rows.slice(0, i).find((row) => /[ACGTU]{12}/i.test(row.text)) ?? rows[i];
  return {
    format: layout.separator ? 'sheet' : 'lines',
    layout,
    titleLines: firstRecord.number - 1,
    doubtful: layout.length < SHORTEST_SURE_SEQUENCE,
  };
}
