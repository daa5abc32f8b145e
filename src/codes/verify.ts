import { symbolsFor } from './arithmetic.js';
import { DecodeError } from './errors.js';
import { burstPairs } from './model/balls.js';
import { fromSymbols } from './radix.js';
import type { OpenCode, Route } from './two-burst-code.js';

export interface Verification {
  pairs: number;
  /** The pairs that gave the message back, by how they did. */
  decoded: Record<Route, number>;
  failed: number;
  firstFailure?: { message: bigint; at: [number, number] };
}

/** A message below `size`, from a source of random bytes. Eight bytes to spare leave no bias that could be seen. */
export function sampleMessage(size: bigint, randomBytes: (count: number) => Uint8Array): bigint {
  return fromSymbols(randomBytes(symbolsFor(size, 256) + 8), 256) % size;
}

/** Decodes each message's codeword after every pair of bursts. */
export function verifyCode(code: OpenCode, messages: Iterable<bigint>): Verification {
  const result: Verification = { pairs: 0, decoded: { whole: 0, 'two-runs': 0, interval: 0 }, failed: 0 };
  for (const message of messages) {
    for (const { at, received } of burstPairs(code.encode(message), code.frame.b)) {
      result.pairs++;
      const route = routeTo(message, code, received);
      if (route) {
        result.decoded[route]++;
      } else {
        result.failed++;
        result.firstFailure ??= { message, at };
      }
    }
  }
  return result;
}

function routeTo(message: bigint, code: OpenCode, received: Uint8Array): Route | undefined {
  try {
    const answer = code.explain(received);
    return answer.message === message ? answer.route : undefined;
  } catch (error) {
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}
