import { symbolsFor } from './arithmetic.js';
import { DecodeError } from './errors.js';
import { burstPairs } from './model/balls.js';
import { fromSymbols } from './radix.js';
import type { OpenCode, Route } from './two-burst-code.js';

export interface Verification {
  pairs: number;
  /** The pairs that gave the message back, by how they did. */
  decoded: { whole: number; twoRuns: number; interval: number };
  failed: number;
  firstFailure?: { message: bigint; at: [number, number] };
}

type RandomBytes = (count: number) => Uint8Array;

/** A random message below `size`. Eight bytes to spare leave no bias that could be seen. */
export function sampleMessage(size: bigint, randomBytes: RandomBytes): bigint {
  return fromSymbols(randomBytes(symbolsFor(size, 256) + 8), 256) % size;
}

export function* sampleMessages(size: bigint, count: number, randomBytes: RandomBytes): Generator<bigint> {
  for (let i = 0; i < count; i++) yield sampleMessage(size, randomBytes);
}

/** Decodes each message's codeword after every pair of bursts. */
export function verifyCode(code: OpenCode, messages: Iterable<bigint>): Verification {
  const result: Verification = { pairs: 0, decoded: { whole: 0, twoRuns: 0, interval: 0 }, failed: 0 };
  for (const message of messages) {
    const word = code.encode(message);
    const { b } = code.frame;
    // A burst that can slide back a place leaves the same word as before, which need not be decoded again.
    const slides = (at: number): boolean => word[at - 1] === word[at - 1 + b];
    const routes: (Route | undefined)[] = [];
    for (const { at, received } of burstPairs(word, b)) {
      const [first, second] = at;
      if (!slides(first)) {
        routes[second] =
          second > first + b && slides(second) ? routes[second - 1] : routeTo(message, code, received);
      }
      const route = routes[second];
      result.pairs++;
      if (route) {
        result.decoded[route === 'two-runs' ? 'twoRuns' : route]++;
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
