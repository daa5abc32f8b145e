// The error model as 32-bit floats, one copy for reads as sequenced and one for reads turned round.
// src/reads/error-model.ts writes it.
import { allocate } from '../memory';

/** Chances of a deletion, a substitution and an insertion: three vectors for each context, with a lane for each base. */
const CONTEXT_BYTES: i32 = 48;
/** The last three bases; then, for each base, a run of more than three. */
const CONTEXTS: i32 = 68;
/** A vector for each base of the strand: the share of each base in its substitutions, and then in the insertions after it. */
export const SUBSTITUTE_SHARES: i32 = CONTEXTS * CONTEXT_BYTES;
export const INSERT_SHARES: i32 = SUBSTITUTE_SHARES + 64;
/** Chances right after an error. */
export const DELETION_GOES_ON: i32 = INSERT_SHARES + 64;
export const INSERTION_GOES_ON: i32 = DELETION_GOES_ON + 4;
export const DELETION_AFTER_ERROR: i32 = DELETION_GOES_ON + 8;
export const SUBSTITUTION_AFTER_ERROR: i32 = DELETION_GOES_ON + 12;
export const INSERTION_AFTER_ERROR: i32 = DELETION_GOES_ON + 16;
/** For each of 64 qualities, how much likelier it makes a deletion, a substitution and an insertion. */
export const QUALITY_FACTORS: i32 = DELETION_GOES_ON + 32;
const MODEL_BYTES: i32 = QUALITY_FACTORS + 64 * 12;

const models = allocate(2 * MODEL_BYTES);

export function modelOf(turned: bool): usize {
  return models + (turned ? MODEL_BYTES : 0);
}

/** `history` holds the latest base in its low two bits. */
export function ratesAfter(model: usize, history: i32): usize {
  const isLongRun = (history & 255) == (history & 3) * 0x55;
  return model + (isLongRun ? 64 + (history & 3) : history & 63) * CONTEXT_BYTES;
}
