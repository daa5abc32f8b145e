import { describe, expect, it } from 'vitest';
import { frameColumns, joinFrame, splitFrame } from '../../src/codes/framing.js';
import { Random } from '../../src/core/random.js';
import { ballOf, text, word } from './words.js';

describe('the frame', () => {
  it.each([
    [2, 1],
    [4, 2],
    [3, 3],
    [5, 4],
  ])('gives the parts that it promises after any zero, one or two bursts (q = %i, b = %i)', (q, b) => {
    const layout = { q, b, bodyColumns: 5, sketchColumns: 4, guardColumns: 2 };
    const random = new Random(q);
    const seen = new Set<string>();
    for (let trial = 0; trial < 8; trial++) {
      const [body, sketch, guard] = [5, 4, 2].map((columns) => random.symbols(columns * b, q));
      const frame = joinFrame(layout, body, sketch, guard, frameColumns(layout) * b + (trial % 4));
      const [bodies, sketches] = [ballOf(body, b, 2), ballOf(sketch, b, 1)].map(
        (ball) => new Set(ball.map(text)),
      );
      const wrong = [0, 1, 2]
        .flatMap((bursts) => ballOf(frame, b, bursts))
        .filter((received) => {
          const parts = splitFrame(layout, received)!;
          seen.add(parts.damage);
          if (parts.damage === 'none') return text(parts.body) !== text(body);
          if (!bodies.has(text(parts.body))) return true;
          if (parts.damage === 'body') return text(parts.sketch) !== text(sketch);
          return !sketches.has(text(parts.sketch)) || text(parts.guard) !== text(guard);
        });
      expect(wrong).toEqual([]);
    }
    expect(seen.size).toBe(3);
  });

  it('gives nothing for a short word or a marker that reads 10', () => {
    const layout = { q: 2, b: 1, bodyColumns: 3, sketchColumns: 2, guardColumns: 1 };
    expect(splitFrame(layout, word('000001100'))).toBeUndefined();
    expect(splitFrame(layout, word('0001011000'))).toBeUndefined();
  });
});
