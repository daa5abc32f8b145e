// The dense code: a run-limited body, and a tail that spells a hash of it.
import { plainCapacity } from './capacity.js';
import { type CodeKind, type CommonLayout, shareOut } from './code-kind.js';

export interface DenseLayout extends CommonLayout {
  code: 'dense';
}

/** The tail is not run-limited by design, so it fails the rules more often than a burst code's. */
const LEAST_SALT_BITS = 5;

export const denseCode: CodeKind<DenseLayout> = {
  layOut(length, burst) {
    // The check grows from 40 to 48 bits with the number of error patterns that a decoder tries.
    const bodyLength = length - 20 - (length >= 160 ? 2 : 0) - (burst > 2 ? 2 : 0);
    if (bodyLength <= 0) return undefined;
    return {
      code: 'dense',
      length,
      burst,
      bodyLength,
      ...shareOut(plainCapacity(bodyLength), LEAST_SALT_BITS),
    };
  },
  create: (calls, { length, burst, packetBytes, bodyLength }) =>
    calls.newDenseCode(length, burst, packetBytes, bodyLength),
  checkBits: ({ length, bodyLength }) => 2 * (length - bodyLength),
  targetLength: () => 0,
  tailParts: ({ length, bodyLength }) => ({ check: length - bodyLength }),
};
