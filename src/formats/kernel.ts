import { Kernel } from '../core/kernel.js';

interface Calls {
  findLineEnd(from: number, end: number): number;
  hashName(from: number, end: number): number;
  readBases(from: number, length: number, to: number): number;
  readQualities(from: number, length: number, to: number): number;
  readNibbles(from: number, length: number, to: number): void;
  packBases(from: number, length: number, to: number): number;
  unpackBases(from: number, length: number, to: number): void;
  writeRecords(
    bases: number,
    qualities: number,
    offsets: number,
    count: number,
    preceding: number,
    paired: boolean,
    to: number,
  ): number;
}

export type FormatsKernel = Kernel<Calls>;

let shared: FormatsKernel | undefined;

/** All open files share one instance, so nothing may be left in its memory across an `await` or a `yield`. */
export function formatsKernel(): FormatsKernel {
  return (shared ??= new Kernel<Calls>('formats'));
}
