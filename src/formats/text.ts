import type { SequenceBatch } from '../core/sequences.js';
import { BatchBuilder } from './batch-builder.js';
import type { ByteReader } from './byte-reader.js';
import type { Damage } from './damage.js';
import { describeLimit, MAX_LINE_BYTES, MAX_RECORD_BYTES, WINDOW_BYTES } from './limits.js';
import { Lines } from './lines.js';

/** The grammar of one text format. */
export interface RecordParser {
  /**
   * Takes the record that starts at the current line, and leaves the cursor on its last line.
   * Returns false, having reported nothing, if it runs out of the window: it is then called again with more.
   */
  record(lines: Lines, batch: BatchBuilder): boolean;
}

/** Feeds a text file to a parser, a window at a time. The first `titleLines` lines are passed over. */
export async function* readText(
  input: ByteReader,
  parser: RecordParser,
  titleLines: number,
  damage: Damage,
): AsyncGenerator<SequenceBatch> {
  let lineNumber = 0;
  let gaveReads = false;
  do {
    // Doubling the window around a long record keeps the work linear.
    await input.fillWindow(Math.min(Math.max(WINDOW_BYTES / 2, 2 * input.available), MAX_RECORD_BYTES + 1));
    const builder = new BatchBuilder(input.bytes);
    const lines = new Lines(builder, lineNumber, input.ended);
    const overlongLine = parseWindow(lines, builder, parser, titleLines);
    input.skip(lines.position - builder.start);
    lineNumber = lines.number;

    const batch = builder.finish();
    gaveReads ||= batch !== undefined;
    if (batch) yield batch;
    if (overlongLine) {
      const cause = `the line is longer than ${describeLimit(MAX_LINE_BYTES)}`;
      return damage.giveUp(`line ${overlongLine}`, cause, gaveReads);
    }
    if (input.available > MAX_RECORD_BYTES) {
      const cause = `the record is longer than ${describeLimit(MAX_RECORD_BYTES)}`;
      return damage.giveUp(`line ${lineNumber + 1}`, cause, gaveReads);
    }
  } while (!input.ended);
}

/** Leaves the cursor after the last whole record. Returns the number of a line over the limit, or 0. */
function parseWindow(lines: Lines, batch: BatchBuilder, parser: RecordParser, titleLines: number): number {
  while (lines.next()) {
    const { start, number } = lines;
    if (number > titleLines && !parser.record(lines, batch)) {
      const stoppedAt = lines.number + 1;
      lines.goBack(start, number - 1);
      return lines.overlong ? stoppedAt : 0;
    }
  }
  return lines.overlong ? lines.number + 1 : 0;
}
