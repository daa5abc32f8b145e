import { checkBelow, checkWord } from './checks.js';
import { DecodeError } from './errors.js';
import { type FrameParts, joinFrame, splitFrame } from './framing.js';
import { type CodeParameters, type Frame, planCode } from './layout.js';
import type { Location } from './locate.js';
import { rowOf } from './model/arrays.js';
import { isWithinBursts } from './model/bursts.js';
import { fromSymbols, packDigits, toSymbols, unpackDigits } from './radix.js';
import { phi, undoBurst } from './sketches/phi.js';

export interface TwoBurstCode {
  /** The length of every codeword. */
  readonly n: number;
  /** Messages are from 0 to `size` − 1. */
  readonly size: bigint;
  encode(message: bigint): Uint8Array;
  /** The message whose codeword, less zero, one or two bursts, is `received`. Else throws a `CodeError`. */
  decode(received: Uint8Array): bigint;
}

/** How a body was got back: untouched, or by one of the two cases of `lem_qpositions`. */
export type Route = 'whole' | Location['case'];

/** A code that also tells how it decoded. */
export interface OpenCode extends TwoBurstCode {
  readonly frame: Frame;
  explain(received: Uint8Array): { message: bigint; route: Route };
}

export function openCode(parameters: CodeParameters): OpenCode {
  const { frame, firstRows, size } = planCode(parameters);
  const { q, b, n } = parameters;
  const { sketch, bodyColumns, sketchColumns, guardColumns } = frame;
  const freeLength = (b - 1) * bodyColumns;

  function bodyOf(message: bigint): Uint8Array {
    const firstRow = firstRows.wordAt(message % firstRows.size);
    const free = toSymbols(message / firstRows.size, q, freeLength);
    const body = new Uint8Array(bodyColumns * b);
    for (let at = 0, column = 0; at < body.length; at++) {
      body[at] = at % b === 0 ? firstRow[column++] : free[at - column];
    }
    return body;
  }

  function messageOf(body: Uint8Array): bigint | undefined {
    const index = firstRows.indexOf(rowOf(body, b, 0));
    if (index === undefined || index >= firstRows.size) return undefined;
    const free = new Uint8Array(freeLength);
    for (let at = 0, filled = 0; at < body.length; at++) if (at % b > 0) free[filled++] = body[at];
    return fromSymbols(free, q) * firstRows.size + index;
  }

  function encode(message: bigint): Uint8Array {
    checkBelow('message', message, size);
    const body = bodyOf(message);
    const packed = toSymbols(packDigits(sketch.of(body), sketch.radices), q, sketchColumns * b);
    const guard = new Uint8Array(guardColumns * b);
    phi(packed, q, b, sketchColumns).forEach((value, row) =>
      guard.set(toSymbols(BigInt(value), q, guardColumns), row * guardColumns),
    );
    return joinFrame(frame, body, packed, guard, n);
  }

  function mendSketch(damaged: Uint8Array, guard: Uint8Array): Uint8Array | undefined {
    const values = Array.from({ length: b }, (_, row) =>
      Number(fromSymbols(guard.subarray(row * guardColumns, (row + 1) * guardColumns), q)),
    );
    return undoBurst(damaged, q, b, sketchColumns, values);
  }

  function mendBody(parts: FrameParts): { word: Uint8Array; case: Route } | undefined {
    if (parts.damage === 'none') return { word: parts.body, case: 'whole' };
    const packed = parts.damage === 'body' ? parts.sketch : mendSketch(parts.sketch, parts.guard);
    return packed && sketch.recover(parts.body, unpackDigits(fromSymbols(packed, q), sketch.radices));
  }

  function explain(received: Uint8Array): { message: bigint; route: Route } {
    checkWord(received, q, n, n - b, n - 2 * b);
    const refusal = (cause?: unknown): DecodeError =>
      new DecodeError(`these ${received.length} symbols are no codeword less at most two bursts of ${b}`, {
        received,
        cause,
      });
    const parts = splitFrame(frame, received);
    let body;
    try {
      body = parts && mendBody(parts);
    } catch (error) {
      throw error instanceof DecodeError ? refusal(error) : error;
    }
    const message = body && messageOf(body.word);
    // Only part of the word has been read so far, so the answer is held against all of it.
    if (!body || message === undefined || !isWithinBursts(encode(message), received, b)) throw refusal();
    return { message, route: body.case };
  }

  return { n, size, frame, encode, explain, decode: (received) => explain(received).message };
}

/** `thm_qtwoburst`, or `thm_qtwodeletion` for b = 1, as a systematic code of exactly n symbols. */
export function twoBurstCode(parameters: CodeParameters): TwoBurstCode {
  const { n, size, encode, decode } = openCode(parameters);
  return { n, size, encode, decode };
}
