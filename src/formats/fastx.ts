import type { BatchBuilder } from './batch-builder.js';
import { type Damage, describeByte } from './damage.js';
import type { Lines } from './lines.js';
import type { RecordParser } from './text.js';

const [FASTA_TITLE, FASTQ_TITLE, PLUS, SEMICOLON, HASH, SPACE, TAB] = Buffer.from('>@+;# \t');

/** A line with fewer bases than this, or with more than this share of other bytes, is not worth saving. */
const SHORTEST_SAVED = 20;
const MOST_FOREIGN = 0.1;

interface Fault {
  line: number;
  cause: string;
}

/** FASTA and FASTQ, wrapped or not. Each record tells its own kind, so files of both may be joined. */
export class FastxParser implements RecordParser {
  /** True from a fault up to the next title line. */
  private lost = false;
  /** The first fault of the open record. It is told only once the record is known to be whole. */
  private fault: Fault | undefined;

  constructor(private readonly damage: Damage) {}

  record(lines: Lines, batch: BatchBuilder): boolean {
    this.fault = undefined;
    const { first } = lines;
    const isTitle = first === FASTQ_TITLE || first === FASTA_TITLE;
    if (this.lost || !isTitle) {
      const { start, number } = lines;
      const startsRecord = isTitle && this.basesFollow(lines, batch);
      if (startsRecord === undefined) return false;
      lines.goBack(start, number - 1);
      lines.next();
      if (!startsRecord) return this.strayLine(lines, batch);
      this.lost = false;
    }
    const { start, end } = lines;
    const whole = first === FASTQ_TITLE ? this.fastq(lines, batch) : this.fasta(lines, batch);
    if (!whole) return false;
    batch.setName(start + 1, end);
    this.close(batch);
    return true;
  }

  private fasta(lines: Lines, batch: BatchBuilder): boolean {
    while (lines.upcoming !== FASTA_TITLE) {
      const { position, number } = lines;
      if (!lines.next()) return !lines.starved;
      const { first } = lines;
      if (first === SEMICOLON || first === HASH) continue;
      if (first === FASTA_TITLE || first === FASTQ_TITLE || !this.sequenceLine(lines, batch, true)) {
        lines.goBack(position, number);
        break;
      }
    }
    return true;
  }

  private fastq(lines: Lines, batch: BatchBuilder): boolean {
    const { start: titleStart, end: titleEnd } = lines;
    for (;;) {
      const { position, number } = lines;
      if (!lines.next()) return this.cutShort(lines, 'before its "+" line');
      if (lines.first === PLUS) break;
      if (lines.first === FASTQ_TITLE) this.note(lines.number, 'a new record starts before the "+" line');
      if (lines.first === FASTQ_TITLE || !this.sequenceLine(lines, batch, false)) {
        lines.goBack(position, number);
        return true;
      }
    }
    if (lines.length > 1 && !repeatsTitle(batch.memory, titleStart, titleEnd, lines)) {
      this.note(lines.number, 'the "+" line names another read than the "@" line');
    }
    return this.quality(lines, batch);
  }

  /** Quality lines may start with any character, so only their length tells where they end. */
  private quality(lines: Lines, batch: BatchBuilder): boolean {
    const { position, number } = lines;
    let found = 0;
    let foundLine = number + 1;
    let maybeTitle = false;
    while (batch.qualityCount < batch.baseCount) {
      if (!lines.next()) {
        if (lines.starved) return false;
        if (maybeTitle) break;
        return this.cutShort(lines, `after ${found} of its ${batch.baseCount} quality characters`);
      }
      const stop = batch.addQualityLetters(lines.start, lines.end);
      // From a line that may be the next title on, the likelier fault is that the quality was short.
      const isWholeQuality =
        lines.number === number + 1 && stop === lines.end && 2 * lines.length > batch.baseCount;
      maybeTitle ||= lines.first === FASTQ_TITLE && !isWholeQuality;
      if (!maybeTitle) {
        found = batch.qualityCount;
        foundLine = lines.number;
      }
      if (stop < lines.end) {
        if (!maybeTitle)
          this.note(lines.number, `${describeByte(batch.memory[stop])} is no quality character`);
        batch.truncate(batch.baseCount);
        break;
      }
    }
    if (batch.qualityCount !== batch.baseCount) {
      this.note(foundLine, `the quality has ${found} characters for ${batch.baseCount} bases`);
      lines.goBack(position, number);
    }
    return true;
  }

  /** Adds a line's bases, with a stray byte as an unknown one. False, adding none, if it is no sequence. */
  private sequenceLine(lines: Lines, batch: BatchBuilder, spaced: boolean): boolean {
    const { start, end } = lines;
    const before = batch.baseCount;
    let allowed = MOST_FOREIGN * lines.length;
    for (let at = batch.addLetters(start, end); at < end; at = batch.addLetters(at + 1, end)) {
      const byte = batch.memory[at];
      if (spaced && (byte === SPACE || byte === TAB)) continue;
      this.note(lines.number, `${describeByte(byte)} in column ${at - start + 1} is no base`);
      if (--allowed < 0) {
        batch.truncate(before);
        return false;
      }
      batch.addUnknown();
    }
    return true;
  }

  /** Tells a title from a quality line that starts like one. Undefined if the window ends first. */
  private basesFollow(lines: Lines, batch: BatchBuilder): boolean | undefined {
    if (!lines.next()) return lines.starved ? undefined : false;
    const follow = this.sequenceLine(lines, batch, true);
    batch.truncate();
    this.fault = undefined;
    return follow;
  }

  /** A line outside any record. If it is plainly DNA, it is a read that lost its title. */
  private strayLine(lines: Lines, batch: BatchBuilder): boolean {
    if (lines.first === HASH || lines.first === SEMICOLON) return true;
    if (!this.lost) {
      const cause = `a record should start here with "@" or ">", not with ${describeByte(lines.first)}`;
      this.damage.report(`line ${lines.number}`, cause);
      this.lost = true;
    }
    if (lines.length >= SHORTEST_SAVED && /^[ACGTUN]+$/i.test(lines.text)) {
      batch.addLetters(lines.start, lines.end);
      batch.commit();
    }
    return true;
  }

  private cutShort(lines: Lines, where: string): boolean {
    this.note(lines.number, `the file ends inside a record, ${where}`);
    return !lines.starved;
  }

  private note(line: number, cause: string): void {
    this.fault ??= { line, cause };
  }

  /** A broken record keeps its place, even if empty, so that the files of a pair stay in step. */
  private close(batch: BatchBuilder): void {
    if (this.fault) {
      this.damage.report(`line ${this.fault.line}`, this.fault.cause);
      this.lost = true;
    }
    batch.commit();
  }
}

/** The "+" line may repeat the whole title or its first words. */
function repeatsTitle(memory: Uint8Array, titleStart: number, titleEnd: number, plus: Lines): boolean {
  const end = titleStart + plus.length;
  if (end > titleEnd || (end < titleEnd && memory[end] > SPACE)) return false;
  for (let i = 1; i < plus.length; i++) if (memory[titleStart + i] !== memory[plus.start + i]) return false;
  return true;
}
