// Reads to piles. src/reads/binner.ts and src/reads/assembler.ts are its other side.
export { allocate } from '../memory';
export { assign, closeBins, openBins } from './bins';
export {
  draftAddress,
  leadsAddress,
  memberAddress,
  nextContig,
  noiseOfContig,
  placeOf,
  supportAddress,
  takePile,
} from './contig';
