import { commitAlignment } from './alignments.js';
import type { BatchBuilder } from './batch-builder.js';
import { type Damage, describeByte } from './damage.js';
import type { Lines } from './lines.js';
import type { RecordParser } from './text.js';

const [HEADER, TAB, ABSENT, ZERO] = Buffer.from('@\t*0');
const FLAG_FIELD = 1;
const SEQUENCE_FIELD = 9;
const FIELDS = 11;

export class SamParser implements RecordParser {
  constructor(
    private readonly damage: Damage,
    private readonly everyRecord: boolean,
  ) {}

  record(lines: Lines, batch: BatchBuilder): boolean {
    if (lines.first === HEADER) return true;
    const { memory } = batch;
    const { end } = lines;
    const starts = [lines.start];
    for (let at = lines.start; at < end && starts.length <= SEQUENCE_FIELD; at++) {
      if (memory[at] === TAB) starts.push(at + 1);
    }
    if (starts.length <= SEQUENCE_FIELD) {
      this.damage.report(`line ${lines.number}`, tooFewFields(starts.length));
      return true;
    }

    const flags = numberAt(memory, starts[FLAG_FIELD], starts[FLAG_FIELD + 1] - 1);
    const fault = addRead(batch, starts[SEQUENCE_FIELD], end) ?? (flags < 0 && 'the FLAG field is no number');
    if (fault) this.damage.report(`line ${lines.number}`, fault);
    commitAlignment(batch, starts[0], starts[1] - 1, Math.max(flags, 0), this.everyRecord);
    return true;
  }
}

/** Adds the SEQ and QUAL fields, or as much as is sound. Returns what is wrong with them. */
function addRead(batch: BatchBuilder, start: number, end: number): string | undefined {
  const { memory } = batch;
  const endsField = (at: number): boolean => at === end || memory[at] === TAB;
  const isAbsent = (at: number): boolean => memory[at] === ABSENT && endsField(at + 1);

  const basesEnd = start < end && isAbsent(start) ? start + 1 : batch.addLetters(start, end);
  if (basesEnd === end) return tooFewFields(FIELDS - 1);
  if (!endsField(basesEnd)) return `${describeByte(memory[basesEnd])} in the SEQ field is no base`;
  if (isAbsent(basesEnd + 1)) return undefined;

  const qualityEnd = batch.addQualityLetters(basesEnd + 1, end);
  if (!endsField(qualityEnd)) return `${describeByte(memory[qualityEnd])} is no quality character`;
  if (batch.qualityCount === batch.baseCount) return undefined;
  return `the quality has ${batch.qualityCount} characters for ${batch.baseCount} bases`;
}

function tooFewFields(found: number): string {
  return `a SAM record has ${FIELDS} fields between tabs, and this line has ${found}`;
}

/** A 16-bit decimal number, or −1. */
function numberAt(memory: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = memory[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    value = 10 * value + digit;
  }
  return start < end && value <= 0xffff ? value : -1;
}
