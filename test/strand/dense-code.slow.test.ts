import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';

import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { isSame, splice, randomStrands, strandsFrom, withError } from './damage.js';
import { plainStrandCode } from './plain-strand.js';

describe('with a shortened check', () => {
  const BODY = 35;
  const shortened = (tail) => {
    const layout = { ...planStrand('dense', 60, 2), length: BODY + tail };
    expect(layout.bodyLength).toBe(BODY);
    return { code: new StrandCode(layout), plain: plainStrandCode(layout), bits: 2 * tail };
  };

  /** By brute force: the words of a length that one error of the code's kinds turns into any of `words`. */
  function undone(words, length) {
    const found = new Map();
    const add = (word) => (length === undefined || word.length === length) && found.set(word.join(''), word);
    for (const word of words) {
      for (let at = 0; at <= word.length; at++) {
        if (at < word.length) add(splice(word, at, 1));
        for (let base = 0; base < 4; base++) {
          if (at < word.length) add(splice(word, at, 1, [base]));
          add(splice(word, at, 0, [base]));
          for (let next = 0; next < 4; next++) add(splice(word, at, 0, [base, next]));
        }
      }
    }
    return [...found.values()];
  }
  const isWritable = (plain, body) => plain.body.number(body) !== undefined;

  test('it answers as brute force does: the cheapest explanation, and a refusal if there are two', () => {
    const { code, plain } = shortened(5);
    const random = new Random(2);
    const outcomes = new Set();
    for (const strand of randomStrands(code, 24, random)) {
      const read = withError(withError(strand, 2, random), 2, random);
      const isStrand = (word) =>
        word.length === code.length &&
        isSame(plain.complete(word.subarray(0, BODY)), word) &&
        isWritable(plain, word.subarray(0, BODY));
      const levels = [
        () => [read],
        () => undone([read], code.length),
        () => undone(undone([read]), code.length),
      ];
      let answers = [];
      for (const level of levels) if (answers.length === 0) answers = level().filter(isStrand);
      expect(strandsFrom(code, [read], 2, 'forward')[0]).toEqual(
        answers.length === 1 ? answers[0] : undefined,
      );
      outcomes.add(Math.min(2, answers.length));
    }
    expect(outcomes).toEqual(new Set([1, 2]));
  });

  const repetitive = (plain, random) => {
    const unit = [0, 1 + random.below(3), ...random.symbols(random.below(4), 4)];
    const body = Uint8Array.from({ length: BODY }, (_, i) =>
      random.below(12) ? unit[i % unit.length] : random.below(4),
    );
    return isWritable(plain, body) ? plain.complete(body) : repetitive(plain, random);
  };

  test.each([
    ['random strands with 6 errors', (code, _plain, random) => randomStrands(code, 1, random)[0], 6],
    ['random strands with 15 errors', (code, _plain, random) => randomStrands(code, 1, random)[0], 15],
    ['repetitive strands with 6 errors', (_code, plain, random) => repetitive(plain, random), 6],
  ])('the share of wrong answers is (strands tried) / 2^bits for %s', (_name, strandOf, errors) => {
    const { code, plain, bits } = shortened(9);
    const random = new Random(errors);
    const [strands, reads] = [[], []];
    while (reads.length < 30_000) {
      const strand = strandOf(code, plain, random);
      let read = strand;
      for (let i = 0; i < errors; i++) read = withError(read, 2, random);
      if (read.length !== code.length) continue;
      strands.push(strand);
      reads.push(read);
    }
    // A word that is tried can pass only if its body is one that the encoder can write.
    const tried = reads.slice(0, 60).map((read) => {
      const once = undone([read]).filter((word) => word.length <= code.length + 1);
      const some = random.shuffle(undone(once, code.length));
      return (
        (some.length * some.slice(0, 30).filter((word) => isWritable(plain, word.subarray(0, BODY))).length) /
        30
      );
    });
    const expected = tried.reduce((sum, count) => sum + count / 2 ** bits, 0) / tried.length;
    const found = strandsFrom(code, reads, 2, 'forward');
    const wrong = found.filter((strand, i) => strand && !isSame(strand, strands[i])).length / reads.length;
    expect(wrong / expected).toBeGreaterThan(0.7);
    expect(wrong / expected).toBeLessThan(1.3);
  });
});
