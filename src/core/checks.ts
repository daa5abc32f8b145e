// Checks of what a program hands to the library, where no compiler has looked.
import { types } from 'node:util';
import { InputError, OptionError } from './errors.js';
import { type SequenceBatch, UNKNOWN_BASE } from './sequences.js';

/** What the stages pass to each other, each told by a field that only it has. */
const KINDS = {
  bases: 'a batch of sequences',
  packets: 'packets, which go to writeStrands',
  shape: 'a segment, which goes to addParity',
  manifest: 'a manifest, which goes to addParity',
  isVerified: 'a checked segment, which goes to joinSegments',
};

const TEXT_OPTIONS = ['primers', 'tempDir'];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !ArrayBuffer.isView(value);
}

function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (ArrayBuffer.isView(value)) return 'bytes';
  if (Array.isArray(value)) return 'an array';
  if (!isRecord(value)) return `a ${typeof value}`;
  return Object.entries(KINDS).find(([field]) => field in value)?.[1] ?? 'an object of another kind';
}

export function wrongInput(stage: string, wanted: string, given: unknown): InputError {
  return new InputError(`${stage} takes ${wanted}, but was given ${kindOf(given)}`);
}

/** What the options of all stages have in common. */
export function checkOptions(stage: string, options: unknown): void {
  if (!isRecord(options)) {
    throw new OptionError(`${stage} takes an object of options, not ${kindOf(options)}`);
  }
  const { signal } = options;
  if (signal && !(isRecord(signal) && 'aborted' in signal)) {
    throw new OptionError(`signal must be an AbortSignal, not ${kindOf(signal)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    const type = /^on[A-Z]/.test(name) ? 'function' : TEXT_OPTIONS.includes(name) ? 'string' : undefined;
    if (type && value && typeof value !== type) {
      throw new OptionError(`${name} must be a ${type}, not ${kindOf(value)}`);
    }
  }
}

/** The batch, less any bases that lie outside its offsets. The kernels trust what this lets through. */
export function checkedBatch(stage: string, given: unknown): SequenceBatch {
  if (!isRecord(given) || !('bases' in given)) throw wrongInput(stage, 'batches of sequences', given);
  const malformed = (cause: string): InputError =>
    new InputError(`${stage} was given a malformed batch: ${cause}`);

  const { bases, offsets, qualities } = given;
  if (!types.isUint8Array(bases)) throw malformed('bases must be a Uint8Array');
  if (!types.isUint32Array(offsets) || offsets.length === 0) {
    throw malformed('offsets must be a Uint32Array, with one entry more than there are sequences');
  }
  if (qualities && !(types.isUint8Array(qualities) && qualities.length === bases.length)) {
    throw malformed('qualities must be a Uint8Array as long as bases');
  }
  for (let i = 1; i < offsets.length; i++) {
    if (offsets[i] < offsets[i - 1]) throw malformed(`offsets[${i}] is less than the one before it`);
  }
  const [start, end] = [offsets[0], offsets[offsets.length - 1]];
  if (end > bases.length) throw malformed(`the last offset is ${end}, but there are ${bases.length} bases`);
  const wrong = firstNonBase(bases, start, end);
  if (wrong < end) {
    throw malformed(`bases[${wrong}] is ${bases[wrong]}; A, C, G and T are 0 to 3, and any other letter 4`);
  }

  const batch = given as unknown as SequenceBatch;
  if (start === 0 && end === bases.length) return batch;
  return {
    ...batch,
    bases: bases.subarray(start, end),
    offsets: offsets.map((offset) => offset - start),
    qualities: batch.qualities?.subarray(start, end),
  };
}

/** Adding this to four bases sets the top bit of any that is above UNKNOWN_BASE. */
const TO_TOP_BITS = (0x7f - UNKNOWN_BASE) * 0x01010101;

function firstNonBase(bases: Uint8Array, start: number, end: number): number {
  const aligned = Math.min(end, start + (-(bases.byteOffset + start) & 3));
  const count = (end - aligned) >> 2;
  const words =
    count > 0 ? new Int32Array(bases.buffer, bases.byteOffset + aligned, count) : new Int32Array(0);
  let tops = 0;
  for (let i = 0; i < count; i++) tops |= words[i] | (words[i] + TO_TOP_BITS);
  const passed = (tops & 0x80808080) === 0 ? 4 * count : 0;
  for (let at = start; at < end; at++) {
    if (at === aligned && (at += passed) === end) break;
    if (bases[at] > UNKNOWN_BASE) return at;
  }
  return end;
}
