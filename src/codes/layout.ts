/** How a systematic code of n symbols is divided among body, sketch and guard. */
import { product, symbolsFor } from './arithmetic.js';
import { checkInteger, checkParameters, MAX_BURST, type BurstParameters } from './checks.js';
import { ParameterError } from './errors.js';
import { frameColumns, type FrameLayout } from './framing.js';
import { literalSketch } from './literal-sketch.js';
import type { Enumeration } from './regular/automaton.js';
import { goodBlockWords } from './regular/block-encoder.js';
import { regularWindow, theoremD } from './regular/regularity.js';
import { weighRegularWords, type WeightedAutomaton, windowWords } from './regular/window-words.js';
import { checkProfile, type Profile } from './sketches/eta.js';
import type { Shape } from './sketches/shape.js';
import type { BurstSketch } from './theorem.js';
import { tunedSketch } from './tuned-sketch.js';

export interface CodeParameters extends BurstParameters {
  /** `tuned` by default. */
  profile?: Profile;
}

/** The theorems ask for n ≥ 9 of the word that must be regular, which here is the body's first row. */
const MIN_LITERAL_COLUMNS = 9;

/** Shorter windows leave the first row next to no freedom. */
const MIN_TUNED_WINDOW = 7;

export interface Frame extends FrameLayout {
  window: number;
  sketch: BurstSketch;
}

export interface Plan {
  frame: Frame;
  /** The first rows that a body may have; its other rows are free. */
  firstRows: Enumeration;
  size: bigint;
}

function frameOf(shape: Shape, sketch: BurstSketch): Frame {
  const { q, b, columns, window } = shape;
  const sketchColumns = Math.ceil(symbolsFor(product(sketch.radices), q) / b);
  // The guard is φ of the sketch: b digits, each below q·sketchColumns.
  const guardColumns = symbolsFor(BigInt(q * sketchColumns), q);
  return { q, b, window, sketch, bodyColumns: columns, sketchColumns, guardColumns };
}

function tunedFrame(shape: Shape): Frame {
  return frameOf(shape, tunedSketch(shape));
}

function literalFrame(q: number, b: number, columns: number): Frame {
  const shape = { q, b, columns, window: regularWindow(columns, theoremD(q)) };
  return frameOf(shape, literalSketch(shape));
}

/** The frame with the longest body that fits in `room` columns, by bisection. */
function longestFrame(
  room: number,
  shortest: number,
  frameFor: (columns: number) => Frame,
): Frame | undefined {
  if (shortest > room) return undefined;
  let best = frameFor(shortest);
  if (frameColumns(best) > room) return undefined;
  for (let tooLong = room; tooLong - best.bodyColumns > 1;) {
    const frame = frameFor((best.bodyColumns + tooLong) >> 1);
    if (frameColumns(frame) <= room) best = frame;
    else tooLong = frame.bodyColumns;
  }
  return best;
}

function planOf(frame: Frame, firstRows: Enumeration): Plan {
  const { q, b, bodyColumns } = frame;
  return { frame, firstRows, size: firstRows.size * BigInt(q) ** BigInt((b - 1) * bodyColumns) };
}

export function literalPlan({ q, b, n }: BurstParameters): Plan | undefined {
  const frame = longestFrame(Math.floor(n / b), MIN_LITERAL_COLUMNS, (columns) =>
    literalFrame(q, b, columns),
  );
  return frame && planOf(frame, goodBlockWords(q, frame.bodyColumns, theoremD(q)));
}

/**
 * A longer window leaves more first rows but needs a longer fold; this takes the one with the most messages.
 */
function tunedPlan({ q, b, n }: BurstParameters): Plan | undefined {
  let best: { frame: Frame; weighted: WeightedAutomaton; bits: number } | undefined;
  // Among long windows neighbours differ by a bit or two, and each is dear to weigh.
  for (let window = MIN_TUNED_WINDOW; ; window += 1 + (window >> 5)) {
    const frame = longestFrame(Math.floor(n / b), window, (columns) => tunedFrame({ q, b, columns, window }));
    if (!frame || (best && frame.bodyColumns * b * Math.log2(q) <= best.bits)) break;
    const weighted = weighRegularWords(q, window);
    const bits = frame.bodyColumns * ((b - 1) * Math.log2(q) + Math.log2(weighted.growth));
    if (!best || bits > best.bits) best = { frame, weighted, bits };
  }
  return best && planOf(best.frame, windowWords(best.weighted, best.frame.bodyColumns));
}

export function checkCodeParameters(parameters: CodeParameters, bursts: number = 2): void {
  checkParameters(parameters, bursts);
  checkInteger('b', parameters.b, 1, MAX_BURST);
  if (parameters.profile !== undefined) checkProfile(parameters.profile);
}

export function planCode(parameters: CodeParameters): Plan {
  // A length of at most 2b is left to the error below, which names one that works.
  checkCodeParameters(parameters, 0);
  const { q, b, n, profile = 'tuned' } = parameters;
  const plan = profile === 'tuned' ? tunedPlan(parameters) : literalPlan(parameters);
  if (plan) return plan;

  const smallest =
    profile === 'tuned'
      ? tunedFrame({ q, b, columns: MIN_TUNED_WINDOW, window: MIN_TUNED_WINDOW })
      : literalFrame(q, b, MIN_LITERAL_COLUMNS);
  const shortest = frameColumns(smallest) * b;
  throw new ParameterError(
    `n = ${n} is too short for the ${profile} profile with q = ${q} and b = ${b}: the shortest is ${shortest}`,
    { q, b, n, profile, shortest },
  );
}
