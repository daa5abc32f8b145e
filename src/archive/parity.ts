// How much parity each part of an archive gets. Only the encoder decides this; the manifest records it.
import { MANIFEST_ADDRESS, SLOTS_PER_SEGMENT } from './address.js';

/** Parts are equally strong when they fail this often at the same rate of loss. */
const FAILURE = 1e-3;
/** The standard deviations that go with that chance. */
const DEVIATIONS = 3.1;

/** The chance that more than `parity` of `strands` are lost, each on its own at `rate`. */
export function chanceOfExcessLoss(strands: number, parity: number, rate: number): number {
  // Binomial terms relative to the largest: nothing overflows, and all machines round alike.
  const mode = Math.floor(strands * rate);
  const odds = rate / (1 - rate);
  let [total, excess] = [0, 0];
  const count = (lost: number, term: number): void => {
    total += term;
    if (lost > parity) excess += term;
  };
  for (let lost = mode, term = 1; lost <= strands && term > 1e-15; lost++) {
    count(lost, term);
    term *= (odds * (strands - lost)) / (lost + 1);
  }
  for (let lost = mode, term = 1; lost > 0 && term > 1e-15; lost--) {
    term *= lost / (odds * (strands - lost + 1));
    count(lost - 1, term);
  }
  return excess / total;
}

/** The least parity from `least` to `most` with which `data` shards survive loss at `rate`. */
function parityToSurvive(data: number, rate: number, least: number, most: number): number {
  while (least < most) {
    const middle = (least + most) >> 1;
    if (chanceOfExcessLoss(data + middle, middle, rate) > FAILURE) least = middle + 1;
    else most = middle;
  }
  return most;
}

export function fullSegmentParity(share: number): number {
  return Math.ceil(share * SLOTS_PER_SEGMENT);
}

/** Loss swings more among few strands, so a short segment needs a larger share to be as safe as a full one. */
export function shortSegmentParity(data: number, share: number): number {
  const safeRate = share - DEVIATIONS * Math.sqrt((share * (1 - share)) / SLOTS_PER_SEGMENT);
  const least = Math.ceil((data * share) / (1 - share));
  return parityToSurvive(data, Math.max(0, safeRate), least, fullSegmentParity(share));
}

/** The manifest outlives the loss of a fifth of what the data's parity leaves, and more in a large archive. */
export function manifestStrands(data: number, share: number, otherStrands: number): number {
  const most = MANIFEST_ADDRESS.shards - data;
  const parity = parityToSurvive(data, share + (1 - share) / 5, 0, most);
  return data + Math.min(most, parity + Math.floor(otherStrands / 1000));
}
