import type { BatchBuilder } from './batch-builder.js';
import { type Damage, describeByte } from './damage.js';
import type { Lines } from './lines.js';
import type { RecordParser } from './text.js';
import { groupsOf, withoutEndMarks } from './vendor-notation.js';

/** Where the sequences are in an order sheet. A plain list is a table of one column, with no separator. */
export interface TableLayout {
  separator?: string;
  column: number;
}

/** Tried in this order: a name may hold a space or a comma, but hardly a tab. */
const SEPARATORS = ['\t', ';', ',', '|', ' '];
const HEADING = /^(oligo|dna|insert)?[ _]?(seq|sequences?)( ?\(.*\)|[ _]?5\W*(to)?\W*3\W*)?$/i;
const SHORTEST_IN_A_CELL = 8;
const MOST_COLUMNS = 256;
const MOST_LINES_IN_A_ROW = 16;
/** Barcodes, which fill a run's sample sheets and statistics, are shorter. */
export const SHORTEST_SURE_SEQUENCE = 30;

interface Cell {
  /** Without quotes or the blanks around it. */
  text: string;
  /** The text as a sequence, without what a vendor adds to one, and where its parts lie in the row. */
  letters: string;
  parts: { start: number; end: number }[];
}

function cellsOf(row: string, separator: string | undefined): Cell[] {
  const isPadding = (at: number): boolean => ' \t"\'\xc2\xa0'.includes(row[at]);
  const cells: Cell[] = [];
  for (let next = 0; next <= row.length && cells.length < MOST_COLUMNS; next++) {
    while (row[next] === ' ') next++;
    let start = next;
    const opensQuoted = row[next] === '"';
    for (let quoted = false; next < row.length && (quoted || row[next] !== separator); next++) {
      if (opensQuoted && row[next] === '"') quoted = !quoted;
    }
    let end = next;
    while (start < end && isPadding(start)) start++;
    while (start < end && isPadding(end - 1)) end--;
    cells.push(cellAt(row.slice(start, end), start));
  }
  return cells;
}

function cellAt(text: string, place: number): Cell {
  if (/^\w*$/.test(text)) return { text, letters: text, parts: [{ start: place, end: place + text.length }] };
  const { start, end } = withoutEndMarks(text);
  const bare = text.slice(start, end);
  const groups = groupsOf(bare);
  return {
    text,
    letters: groups.map((group) => bare.slice(group.start, group.end)).join(''),
    parts: groups.map((group) => ({ start: place + start + group.start, end: place + start + group.end })),
  };
}

/** True if a stretch of it is DNA, whatever else is there. */
export function hasDna(text: string): boolean {
  return /[ACGTU]{12}|([ACGTU]{3} ){4}/i.test(text);
}

/** Stricter than the parser, so that a word such as "DATA" is not taken for a sequence. */
export function looksLikeDna(text: string): boolean {
  if (text === '' || /[^ACGTUNRYSWKMBDHV]/i.test(text)) return false;
  const ambiguous = text.replace(/[ACGTUN]+/gi, '').length;
  return ambiguous === 0 || ambiguous <= text.length / 5 - 2;
}

/** The layout by which `row` holds a sequence, and that sequence's length. `above` is the row before it. */
export function layoutOf(row: string, above: string = ''): (TableLayout & { length: number }) | undefined {
  const [{ letters: whole }] = cellsOf(row, undefined);
  if (looksLikeDna(whole)) return { column: 0, length: whole.length };

  for (const separator of SEPARATORS) {
    const lengths = cellsOf(row, separator).map(({ letters }) =>
      looksLikeDna(letters) ? letters.length : 0,
    );
    const headed = cellsOf(above, separator).findIndex(({ text }) => HEADING.test(text));
    if (lengths[headed] > 0) return { separator, column: headed, length: lengths[headed] };
    const length = Math.max(...lengths);
    if (length >= SHORTEST_IN_A_CELL) return { separator, column: lengths.indexOf(length), length };
  }
  return undefined;
}

/** The layout that a row of headings announces. */
export function layoutUnder(row: string): TableLayout | undefined {
  for (const separator of SEPARATORS.filter((separator) => separator !== ' ')) {
    const cells = cellsOf(row, separator);
    const column = cells.findIndex(({ text }) => HEADING.test(text));
    if (column >= 0 && cells.some(({ text }) => /name$/i.test(text))) return { separator, column };
  }
  return undefined;
}

export class TableParser implements RecordParser {
  constructor(
    private readonly layout: TableLayout,
    private readonly damage: Damage,
  ) {}

  record(lines: Lines, batch: BatchBuilder): boolean {
    const { start, number } = lines;
    const isPlain = !this.layout.separator && lines.first >= 'A'.charCodeAt(0);
    if (isPlain && batch.addLetters(start, lines.end) === lines.end) {
      batch.commit();
      return true;
    }
    batch.truncate();

    const row = wholeRow(lines);
    if (row === undefined) return false;
    // A comment, a rule or a spreadsheet's empty row.
    if (row.startsWith('#') || !/[^\s,;|"=_`-]/.test(row)) return true;
    const cell = this.sequenceCell(row);
    if (!cell) {
      this.damage.report(
        `line ${number}`,
        `the row ends before column ${this.layout.column + 1}, the sequence`,
      );
    } else if (cell.text !== '' && !HEADING.test(cell.text)) {
      this.addSequence(cell, start, number, batch);
    }
    return true;
  }

  private addSequence({ parts }: Cell, rowStart: number, line: number, batch: BatchBuilder): void {
    for (const { start, end } of parts) {
      const stop = batch.addLetters(rowStart + start, rowStart + end);
      if (stop === rowStart + end) continue;
      const cause = `${describeByte(batch.memory[stop])} at place ${batch.baseCount + 1} of the sequence is no base`;
      this.damage.report(`line ${line}`, cause);
      return batch.truncate();
    }
    batch.commit();
  }

  /** The cell in the sequences' column, unless the row has slipped and its sequence is plainly in another. */
  private sequenceCell(row: string): Cell | undefined {
    const cells = cellsOf(row, this.layout.separator);
    const expected: Cell | undefined = cells[this.layout.column];
    if (expected && hasDna(expected.letters)) return expected;
    return (
      cells.find(({ letters }) => letters.length >= SHORTEST_SURE_SEQUENCE && looksLikeDna(letters)) ??
      expected
    );
  }
}

/** A quoted cell may hold line breaks. Undefined if the window ends first. */
function wholeRow(lines: Lines): string | undefined {
  const { start, position, number, text } = lines;
  const hasOddQuotes = (part: string): boolean => part.replace(/[^"]+/g, '').length % 2 === 1;
  if (!hasOddQuotes(text)) return text;
  // A stray quote must not swallow the rows below it, so a row holds one line of DNA at most.
  let dnaLines = Number(hasDna(text));
  while (lines.number < number + MOST_LINES_IN_A_ROW) {
    if (!lines.next()) {
      if (lines.starved) return undefined;
      break;
    }
    if ((dnaLines += Number(hasDna(lines.text))) > 1) break;
    if (hasOddQuotes(lines.text)) return lines.textFrom(start);
  }
  lines.goBack(position, number);
  return text;
}
