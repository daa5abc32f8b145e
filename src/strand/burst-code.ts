// The burst code: a regular body, and a tail that holds the paper's sketch of it between markers.
import { BODY_MARKER, SKETCH_MARKER } from '../codes/framing.js';
import { tunedSketch } from '../codes/tuned-sketch.js';
import { plainCapacity, regularCapacity } from './capacity.js';
import { type CodeKind, type CommonLayout, shareOut } from './code-kind.js';

export interface BurstLayout extends CommonLayout {
  code: 'burst';
  window: number;
  sketchLength: number;
  sketchBits: { eta: number; runs: number; fold: number };
}

const MARKER_COLUMNS = BODY_MARKER.length + SKETCH_MARKER.length;
const WINDOWS = { least: 6, most: 20 };
const LEAST_SALT_BITS = 4;

export const burstCode: CodeKind<BurstLayout> = {
  layOut: burstLayout,
  create: (calls, { length, burst, packetBytes, bodyLength, window, sketchLength }) =>
    calls.newBurstCode(length, burst, packetBytes, bodyLength / burst, window, sketchLength / burst),
  checkBits: ({ sketchLength }) => 2 * sketchLength,
  targetLength: ({ length, burst, bodyLength }) => length - bodyLength - BODY_MARKER.length * burst,
  tailParts: ({ length, burst, bodyLength, sketchLength, sketchBits: { eta, runs, fold } }) => ({
    eta: eta / 2,
    runs: runs / 2,
    fold: fold / 2,
    phi: length - bodyLength - sketchLength - MARKER_COLUMNS * burst,
    sketchPadding: sketchLength - (eta + runs + fold) / 2,
    markers: MARKER_COLUMNS * burst,
  }),
};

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
    best = { code: 'burst', length, burst, window, ...frame, ...shareOut(bits, LEAST_SALT_BITS) };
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
