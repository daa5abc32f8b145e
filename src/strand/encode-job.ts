import type { SequenceBatch } from '../core/sequences.js';
import { job } from '../threads/job.js';
import { codeFor, type CodeSetup } from './code-cache.js';

export const encodePackets = job(
  'encodePackets',
  (input: { setup: CodeSetup; packets: Uint8Array; freeBits?: number }): SequenceBatch =>
    codeFor(input.setup).encode(input.packets, input.freeBits),
);
