/// <reference types="node" preserve="true" />
// Since TypeScript 6, a program has the types of Node only if something asks for them, as the line above does.

// The public interface. What is exported here keeps working in every later release.
export {
  createDecoder,
  createEncoder,
  decode,
  type DecoderOptions,
  encode,
  type EncoderOptions,
} from './stages/whole.js';

export { addParity, cutSegments, writeStrands } from './stages/encode.js';
export { packFiles } from './stages/pack.js';
export { recoverArchives, recoverSegments } from './stages/decode.js';
export { type FilePiece, joinSegments, unpackFiles } from './stages/unpack.js';
export { writeArchives } from './stages/tube.js';
export { parseSequences, writeFasta, writeFastq, writeOligoFile } from './stages/formats.js';
export { mergePairs } from './stages/mates.js';
export { loadPreset } from './plan/presets.js';
export { type SimulateOptions, simulateReads } from './stages/simulate.js';

export { InputError, OligoburstError, OptionError, RecoveryError } from './core/errors.js';
export type { SequenceBatch } from './core/sequences.js';
export type { DecodeReport } from './decode/report.js';
export type { DecodeOptions } from './decode/options.js';
export type { PackContents } from './pack/tally.js';
export type { ArchiveOutcome } from './tube/outcome.js';
export type { EncodeOptions } from './plan/options.js';
