/**
 * "Codes Correcting Two Bursts of Exactly b Deletions" (Ye, Sun, Yu, Ge and Elishco), for any q and b.
 * docs/paper.md maps each of its results to a function here. Words are Uint8Arrays, and indices start at 0.
 */

// The main theorems.
export { twoBurstCode, type TwoBurstCode } from './two-burst-code.js';
export type { CodeParameters } from './layout.js';
export { twoBurstCosets, type Coset, type CosetParameters, type Cosets } from './cosets.js';
export { literalSketch } from './literal-sketch.js';
export { tunedSketch } from './tuned-sketch.js';
export type { BurstSketch } from './theorem.js';

// The model.
export type { BurstParameters } from './checks.js';
export { runs, toRows, upperBits, type Interval } from './model/arrays.js';
export { deleteBurst, isWithinBursts } from './model/bursts.js';
export { confusableWords, errorBall } from './model/balls.js';

// Regular words.
export { isRegular, regularWindow } from './regular/regularity.js';
export { countRegular, unmetRegularConditions, type RegularParameters } from './regular/count.js';
export { blockEncoder } from './regular/block-encoder.js';
export { replacementEncoder } from './regular/replacement-encoder.js';
export type { RegularEncoder } from './regular/encoder.js';

// The lemmas.
export type { Sketch } from './sketches/sketch.js';
export type { Shape } from './sketches/shape.js';
export { dvtSketch, phiSketch } from './sketches/phi.js';
export { shortPhiSketch } from './sketches/short-phi.js';
export { xiSketch } from './sketches/xi.js';
export { psiSketch, xi1Sketch } from './sketches/psi.js';
export { etaSketch, type Profile } from './sketches/eta.js';
export {
  burstErasureSketch,
  pairErasureSketch,
  type ErasureParameters,
  type ErasureSketch,
} from './sketches/erasures.js';
export { locateBursts, locateDeletions, type Location, type OneInterval, type TwoRuns } from './locate.js';
export { twoRunSketch, type LocatedSketch } from './sketches/two-runs.js';
export { intervalSketch } from './sketches/windows.js';
export {
  compressedSketch,
  type CompressedSketch,
  type CompressedSyndrome,
  type CompressionParameters,
} from './syndrome-compression.js';

// Bounds and redundancy.
export {
  entropy,
  epsilonLimit,
  optimalRedundancy,
  sizeLowerBound,
  sizeUpperBound,
  theoremRedundancy,
  type Conditions,
} from './bounds.js';
export { redundancy, redundancyTable, sketchBits, type RedundancyTable } from './redundancy.js';

export { CodeError, DecodeError, ParameterError, WordError } from './errors.js';
