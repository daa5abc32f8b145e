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
} from './pipeline/whole.js';

export { addParity, cutSegments, writeStrands } from './pipeline/encode/stages.js';
export { joinSegments, recoverSegments } from './pipeline/decode/stages.js';
export { parseSequences, writeFasta, writeFastq, writeOligoFile } from './pipeline/format-stages.js';
export { mergePairs } from './pipeline/mates.js';
export { loadPreset } from './pipeline/presets.js';
export { type SimulateOptions, simulateReads } from './pipeline/simulate.js';

export { InputError, OligoburstError, OptionError, RecoveryError } from './core/errors.js';
export type { SequenceBatch } from './core/sequences.js';
export type { DecodeReport } from './pipeline/decode/report.js';
export type { DecodeOptions } from './pipeline/decode/workspace.js';
export type { EncodeOptions } from './pipeline/encode/options.js';
