import type { BatchBuilder } from './batch-builder.js';
import { formatsKernel } from './kernel.js';
import { MAX_LINE_BYTES } from './limits.js';

const NEWLINE = 10;
const RETURN = 13;

/** Spaces, tabs, and the end-of-file mark of DOS. */
const isBlank = (byte: number): boolean => byte === 32 || byte === 9 || byte === 26;

/** A cursor over the lines of a window. It takes any line ending, trims each line and passes blank ones. */
export class Lines {
  /** The current line. */
  start = 0;
  end = 0;
  /** Where the next line starts. To go back, restore this and `number`. */
  position: number;
  /** True if the line after `number` is over the limit. The cursor does not pass it. */
  overlong = false;

  private readonly call = formatsKernel().call;
  private readonly memory: Uint8Array;
  private readonly windowEnd: number;

  constructor(
    window: BatchBuilder,
    /** The number of the current line in the file. */
    public number: number,
    /** True if the file ends with this window. */
    readonly final: boolean,
  ) {
    this.memory = window.memory;
    this.position = window.start;
    this.windowEnd = window.end;
  }

  get first(): number {
    return this.memory[this.start];
  }

  get length(): number {
    return this.end - this.start;
  }

  /** One character a byte, so that an index into it is one into the line. */
  get text(): string {
    return this.textFrom(this.start);
  }

  /** True if the cursor has stopped only because the rest of the file is not here yet. */
  get starved(): boolean {
    return !this.final || this.overlong;
  }

  /** The first byte of the next line, untrimmed: a cheap look ahead. */
  get upcoming(): number {
    return this.position < this.windowEnd ? this.memory[this.position] : -1;
  }

  /** Moves to the next line that is not blank; false if the window has no whole one left. */
  next(): boolean {
    const { memory, windowEnd } = this;
    while (this.position < windowEnd) {
      let start = this.position;
      let end = this.call.findLineEnd(start, windowEnd);
      this.overlong = end - start > MAX_LINE_BYTES;
      const ending = memory[end] === RETURN ? 2 : 1;
      if (this.overlong || (end + ending > windowEnd && !this.final)) return false;
      this.position = Math.min(windowEnd, ending === 2 && memory[end + 1] === NEWLINE ? end + 2 : end + 1);
      this.number++;

      // Files that were joined have a byte-order mark in the middle.
      if (memory[start] === 0xef && memory[start + 1] === 0xbb && memory[start + 2] === 0xbf) start += 3;
      while (start < end && isBlank(memory[start])) start++;
      while (start < end && isBlank(memory[end - 1])) end--;
      if (start < end) {
        this.start = start;
        this.end = end;
        return true;
      }
    }
    return false;
  }

  /** From an earlier line up to the end of this one. */
  textFrom(start: number): string {
    return Buffer.from(this.memory.buffer, start, this.end - start).toString('latin1');
  }

  goBack(position: number, number: number): void {
    this.position = position;
    this.number = number;
  }
}
