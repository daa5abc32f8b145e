import { describe, expect, it } from 'vitest';
import {
  type CodeParameters,
  DecodeError,
  isWithinBursts,
  ParameterError,
  twoBurstCode,
  WordError,
} from '../../src/codes/index.js';
import { openCode } from '../../src/codes/two-burst-code.js';
import { sampleMessage, verifyCode } from '../../src/codes/verify.js';
import { Random } from '../../src/core/random.js';
import { ballOf, cut } from './words.js';

const PROFILES = ['tuned', 'literal'] as const;

function thrownBy(action: () => unknown): unknown {
  try {
    return action();
  } catch (error) {
    return error;
  }
}

const shortest = (parameters: Omit<CodeParameters, 'n'>): number =>
  (thrownBy(() => twoBurstCode({ ...parameters, n: 2 * parameters.b + 1 })) as ParameterError).values
    .shortest as number;

describe.each(PROFILES)('twoBurstCode, %s', (profile) => {
  it('decodes every burst pair and every single burst, by all three routes', () => {
    const code = openCode({ q: 4, b: 2, n: 151, profile });
    const message = code.size / 7n;
    const { pairs, decoded, failed } = verifyCode(code, [message]);
    expect([pairs, failed]).toEqual([(148 * 149) / 2, 0]);
    for (const count of Object.values(decoded)) expect(count).toBeGreaterThan(0);
    expect(new Set(ballOf(code.encode(message), 2, 1).map(code.decode))).toEqual(new Set([message]));
  });

  it.each([2, 3, 4, 7, 16, 255, 256])('works from the shortest length that it names (q = %i)', (q) => {
    const random = new Random(q);
    for (const b of [1, 2, 3, 7]) {
      const least = shortest({ q, b, profile });
      expect(() => twoBurstCode({ q, b, n: least - 1, profile })).toThrow(`the shortest is ${least}`);
      for (const n of [least, least + 1, 2 * least + random.below(300)]) {
        const code = twoBurstCode({ q, b, n, profile });
        expect(code.size).toBeGreaterThan(1n);
        for (const message of [
          0n,
          code.size - 1n,
          sampleMessage(code.size, (count) => random.symbols(count)),
        ]) {
          const x = code.encode(message);
          const once = cut(x, random.below(n - b + 1), b);
          const twice = Array.from({ length: 3 }, () => cut(once, random.below(n - 2 * b + 1), b));
          expect([x.length, x.every((symbol) => symbol < q)]).toEqual([n, true]);
          expect(new Set([x, once, ...twice].map(code.decode))).toEqual(new Set([message]));
        }
      }
    }
  });

  it('decodes a codeword of 60,001 symbols', () => {
    const code = twoBurstCode({ q: 5, b: 3, n: 60_001, profile });
    for (const message of [0n, code.size / 3n, code.size - 1n]) {
      const x = code.encode(message);
      for (const second of [40_000, 1001])
        expect(code.decode(cut(cut(x, second, 3), 1000, 3)) === message).toBe(true);
    }
  });

  it('refuses any other damage, or else gives a codeword that explains it', () => {
    const code = twoBurstCode({ q: 3, b: 2, n: 211, profile });
    const random = new Random(3);
    let refused = 0;
    for (let trial = 0; trial < 1500; trial++) {
      let received = code.encode(sampleMessage(code.size, (count) => random.symbols(count)));
      for (let i = 0; i < 2 * (trial % 3); i++) received = cut(received, random.below(received.length), 1);
      if (trial % 2) received[random.below(received.length)] = random.below(3);
      if (trial % 5 === 0) received = random.symbols(received.length, 3);
      const outcome = thrownBy(() => code.decode(received));
      if (outcome instanceof DecodeError) refused++;
      else expect(isWithinBursts(code.encode(outcome as bigint), received, 2)).toBe(true);
    }
    expect(refused).toBeGreaterThan(1000);
  });
});

describe('wrong calls', () => {
  const code = twoBurstCode({ q: 4, b: 2, n: 150 });

  it.each([
    [{ q: 1, b: 2, n: 150 }, { q: 1 }],
    [{ q: 257, b: 2, n: 150 }, { q: 257 }],
    [{ q: 4, b: 0, n: 150 }, { b: 0 }],
    [{ q: 4, b: 1.5, n: 150 }, { b: 1.5 }],
    [{ q: 4, b: 2, n: NaN }, { n: NaN }],
    [{ q: 4, b: 2, n: 2 ** 40 }, { n: 2 ** 40 }],
    [{ q: 4, b: 2, n: '150' }, { n: '150' }],
    [
      { q: 4, b: 2, n: 30 },
      { n: 30, profile: 'tuned' },
    ],
    [{ q: 4, b: 2, n: 150, profile: 'best' }, { profile: 'best' }],
    [undefined, { parameters: undefined }],
  ])('%o throws a ParameterError with its values', (parameters, values) => {
    const error = thrownBy(() => twoBurstCode(parameters as CodeParameters));
    expect(error).toBeInstanceOf(ParameterError);
    expect(error).toMatchObject({
      values,
      message: expect.stringContaining(String(Object.values(values)[0])),
    });
  });

  it.each([-1n, code.size, 5])('the message %s is refused', (message) => {
    expect(thrownBy(() => code.encode(message as bigint))).toMatchObject({
      name: 'ParameterError',
      values: { message },
    });
  });

  it('a wrong length, symbol or type is a WordError with its values', () => {
    const x = code.encode(1n);
    expect(() => code.decode(x.subarray(1))).toThrow('the word has 149 symbols, not 150 or 148 or 146');
    expect(thrownBy(() => code.decode(x.with(149, 4)))).toMatchObject({
      name: 'WordError',
      values: { symbol: 4, index: 149 },
    });
    expect(() => code.decode('0123' as never)).toThrow(WordError);
  });

  it('a Buffer is read and left as it was', () => {
    const received = Buffer.from(cut(cut(code.encode(99n), 30, 2), 4, 2));
    const before = Buffer.from(received);
    expect([code.decode(received), received]).toEqual([99n, before]);
  });
});
