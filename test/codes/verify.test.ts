import { expect, it } from 'vitest';
import { DecodeError } from '../../src/codes/errors.js';
import { openCode } from '../../src/codes/two-burst-code.js';
import { verifyCode } from '../../src/codes/verify.js';
import { cut } from './words.js';

it.each([
  [2, 2, 220],
  [4, 1, 100],
])(
  'counts each pair of bursts by its own word, though it decodes fewer (q = %i, b = %i, n = %i)',
  (q, b, n) => {
    const code = openCode({ q, b, n });
    const message = code.size / 3n;
    const isSpoilt = (received: Uint8Array): boolean =>
      received.reduce((hash, symbol) => (31 * hash + symbol) % 1009, 0) % 3 === 0;
    let calls = 0;
    const explain = (received: Uint8Array): ReturnType<typeof code.explain> => {
      calls++;
      return { message: isSpoilt(received) ? -1n : message, route: 'whole' };
    };

    const x = code.encode(message);
    const spoilt = [];
    for (let first = 0; first + 2 * b <= n; first++) {
      for (let second = first + b; second + b <= n; second++) {
        if (isSpoilt(cut(cut(x, second, b), first, b))) spoilt.push([first, second]);
      }
    }
    const { pairs, failed, firstFailure } = verifyCode({ ...code, explain }, [message]);
    expect([failed, firstFailure?.at]).toEqual([spoilt.length, spoilt[0]]);
    expect(calls).toBeLessThan(0.8 * pairs);
  },
);

it('counts the pairs that a decoder gets wrong or refuses', () => {
  const code = openCode({ q: 4, b: 1, n: 60 });
  const explain: typeof code.explain = (received) => {
    const answer = code.explain(received);
    if (answer.route === 'interval') throw new DecodeError('refused');
    return answer.route === 'two-runs' ? { ...answer, message: 0n } : answer;
  };
  const { pairs, decoded } = verifyCode(code, [5n]);
  expect(verifyCode({ ...code, explain }, [5n])).toMatchObject({
    failed: pairs - decoded.whole,
    firstFailure: { message: 5n, at: [0, 1] },
  });
});
