// Where a strand's bases go. This is part of the format: a decoder works it out again from the code's name,
// the strand's length and the burst size.
import { BODY_MARKER, SKETCH_MARKER } from '../codes/framing.js';
import { tunedSketch } from '../codes/tuned-sketch.js';
import { plainCapacity, regularCapacity } from './capacity.js';

export type CodeName = 'burst' | 'dense';

export interface CodeSpec {
  code: CodeName;
  /** Of the strand, without primers. */
  length: number;
  burst: number;
}

interface CommonLayout extends CodeSpec {
  bodyLength: number;
  /** The body holds a packet and, in what is left, salt. */
  packetBytes: number;
  saltBits: number;
}

export interface BurstLayout extends CommonLayout {
  code: 'burst';
  window: number;
  sketchLength: number;
  sketchBits: { eta: number; runs: number; fold: number };
}

export interface DenseLayout extends CommonLayout {
  code: 'dense';
}

export type Layout = BurstLayout | DenseLayout;

export const CODE_NAMES: readonly CodeName[] = ['burst', 'dense'];
export const LONGEST_OLIGO = 2000;
export const LONGEST_BURST = 4;
export const MARKER_COLUMNS = BODY_MARKER.length + SKETCH_MARKER.length;

const WINDOWS = { least: 6, most: 20 };
const LEAST_PACKET_BYTES = 8;
/** A dense tail is not run-limited by design, so it fails the rules more often. */
const LEAST_SALT_BITS = { burst: 4, dense: 5 };

const layouts = new Map<string, Layout | undefined>();

/** The layout of strands of exactly this length, if there is one. */
export function layoutOf({ code, length, burst }: CodeSpec): Layout | undefined {
  const key = `${code} ${length} ${burst}`;
  if (!layouts.has(key)) {
    const layout =
      length > LONGEST_OLIGO ? undefined : (code === 'burst' ? burstLayout : denseLayout)(length, burst);
    layouts.set(key, layout && layout.packetBytes >= LEAST_PACKET_BYTES ? layout : undefined);
  }
  return layouts.get(key);
}

function shareOut(code: CodeName, bits: number): { packetBytes: number; saltBits: number } {
  const packetBytes = 2 * Math.floor((bits - LEAST_SALT_BITS[code]) / 16);
  return { packetBytes, saltBits: bits - 8 * packetBytes };
}

/** The check grows from 40 to 48 bits with the number of error patterns that a decoder tries. */
function denseLayout(length: number, burst: number): DenseLayout | undefined {
  const bodyLength = length - 20 - (length >= 160 ? 2 : 0) - (burst > 2 ? 2 : 0);
  if (bodyLength <= 0) return undefined;
  return { code: 'dense', length, burst, bodyLength, ...shareOut('dense', plainCapacity(bodyLength)) };
}

/** The window that gives the body the most bits; the smallest, if several do. */
function burstLayout(length: number, burst: number): BurstLayout | undefined {
  if (length % burst !== 0) return undefined;
  let best: BurstLayout | undefined;
  let bestBits = 0;
  for (let window = WINDOWS.least; window <= WINDOWS.most; window++) {
    const frame = frameFilling(length / burst, burst, window);
    if (!frame) continue;
    // Regularity only takes words away, and wider windows leave still shorter bodies.
    if (plainCapacity(frame.bodyLength) < bestBits) break;
    const bits = regularCapacity(burst, window, frame.bodyLength / burst);
    if (bits <= bestBits) continue;
    bestBits = bits;
    best = { code: 'burst', length, burst, window, ...frame, ...shareOut('burst', bits) };
  }
  return best;
}

type Frame = Pick<BurstLayout, 'bodyLength' | 'sketchLength' | 'sketchBits'>;

/** The body whose frame takes exactly `total` columns. A frame's size leaps where its sketch grows. */
function frameFilling(total: number, b: number, window: number): Frame | undefined {
  if (total < window) return undefined;
  const longestTail = frameAround(total, b, window).columns - total;
  for (let columns = Math.max(window, total - longestTail); ; columns++) {
    const { columns: taken, frame } = frameAround(columns, b, window);
    if (taken >= total) return taken === total ? frame : undefined;
  }
}

const frames = new Map<string, { columns: number; frame: Frame }>();

function frameAround(columns: number, b: number, window: number): { columns: number; frame: Frame } {
  const key = `${columns} ${b} ${window}`;
  return frames.get(key) ?? frames.set(key, measureFrame(columns, b, window)).get(key)!;
}

function measureFrame(columns: number, b: number, window: number): { columns: number; frame: Frame } {
  const { radices } = tunedSketch({ q: 4, b, columns, window });
  const foldAt = radices.length - (2 * window - 1) * b;
  const sketchBits = {
    eta: bitsFor(radices.slice(0, 5)),
    runs: bitsFor(radices.slice(5, foldAt - 1)) + bitsFor([radices[foldAt - 1]]),
    fold: bitsFor(radices.slice(foldAt)),
  };
  const sketchColumns = columnsFor(sketchBits.eta + sketchBits.runs + sketchBits.fold, b);
  const phiColumns = columnsFor(bitsFor([BigInt(4 * sketchColumns) ** BigInt(b)]), b);
  return {
    columns: columns + MARKER_COLUMNS + sketchColumns + phiColumns,
    frame: { bodyLength: columns * b, sketchLength: sketchColumns * b, sketchBits },
  };
}

function bitsFor(radices: readonly bigint[]): number {
  return (radices.reduce((product, radix) => product * radix) - 1n).toString(2).length;
}

function columnsFor(bits: number, b: number): number {
  let columns = Math.ceil(bits / 2 / b);
  while (plainCapacity(columns * b) < bits) columns++;
  return columns;
}
