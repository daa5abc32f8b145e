import { hasAt } from './byte-reader.js';
import {
  hasDna,
  layoutOf,
  layoutUnder,
  looksLikeDna,
  SHORTEST_SURE_SEQUENCE,
  type TableLayout,
} from './table.js';

export const GZIP_MAGIC = Uint8Array.of(0x1f, 0x8b, 8);
export const OLIGO_FILE_MAGIC = Buffer.from('\x89OLIGO\n', 'latin1');
/** The marker field, with which the message of every frame starts. */
export const FRAME_MARKER = Buffer.of(0x0d, 0x46, 0x52, 0x4d, 0xf1);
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
/** How an Illumina sample sheet starts. Its adapters are as long as oligos. */
const SETTINGS_SECTION = /^"?\[\w+\][",;\s]*$/;
const SAM_LINE =
  /^@(HD|SQ|RG|PG)\t[A-Za-z][A-Za-z0-9]:|^@CO\t|^[^\t]+\t\d+\t[^\t]+\t\d+\t\d+\t[*\d][^\t]*\t[^\t]+\t\d+\t-?\d+\t/;

export function detectBinary(head: Buffer): Detected | undefined {
  if (hasAt(head, BAM_MAGIC)) return { format: 'bam' };
  // An oligo file is still told if it is cut inside its magic number, or if that is damaged.
  const startsRight = head.length > 0 && hasAt(head, OLIGO_FILE_MAGIC.subarray(0, head.length));
  return startsRight || head.subarray(0, 20).includes(FRAME_MARKER) ? { format: 'oligos' } : undefined;
}

export function detectText(head: Buffer): Detected | undefined {
  const rows = firstRows(head);
  if (rows.length === 0) return { format: 'empty', doubtful: true };
  const formatByTitle = ({ text }: Row): Format | undefined =>
    text[0] === '>' ? 'fasta' : text[0] === '@' ? 'fastq' : undefined;

  let table: Detected | undefined;
  for (const [i, row] of rows.entries()) {
    if (SAM_LINE.test(row.text)) return { format: 'sam', titleLines: titleLinesBefore(rows, i, /\t/) };
    const format = formatByTitle(row);
    if (format && isSequenceLine(rows[i + 1]?.text ?? '')) {
      const titleLines = table ? 0 : titleLinesBefore(rows, i, /^[>@]/);
      return { format, titleLines, doubtful: row.number > 1 && !rows.some(({ text }) => hasDna(text)) };
    }
    table ??= tableAt(rows, i);
  }
  const format = formatByTitle(rows[0]);
  if (format) return { format, doubtful: true };
  return table && SETTINGS_SECTION.test(rows[0].text) ? { ...table, doubtful: true } : table;
}

/** A row with DNA or control characters in it, or one that looks like a `record`, is damage and no title. */
function titleLinesBefore(rows: Row[], first: number, record?: RegExp): number {
  const isTitle = ({ text }: Row): boolean =>
    !hasDna(text) && !/[^\t -\xff]/.test(text) && !record?.test(text);
  return rows.find((row, i) => i === first || !isTitle(row))!.number - 1;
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
  const { text } = rows[i];
  const headed = layoutUnder(text);
  if (headed) {
    const length = layoutOf(rows[i + 1]?.text ?? '', text)?.length ?? 0;
    return {
      format: 'sheet',
      layout: headed,
      titleLines: titleLinesBefore(rows, i),
      doubtful: length < SHORTEST_SURE_SEQUENCE,
    };
  }
  const layout = layoutOf(text, rows[i - 1]?.text);
  // Far down in some other text, a short word of those letters is chance.
  if (!layout || (layout.length < SHORTEST_SURE_SEQUENCE && i > 3)) return undefined;
  return {
    format: layout.separator ? 'sheet' : 'lines',
    layout,
    titleLines: titleLinesBefore(rows, i),
    doubtful: layout.length < SHORTEST_SURE_SEQUENCE,
  };
}
