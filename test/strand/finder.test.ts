import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { batchOf } from '../../src/core/sequences.js';
import { findAnyStrand, findStrand } from '../../src/strand/finder.js';

import { planStrand } from '../../src/strand/planner.js';
import { StrandCode } from '../../src/strand/strand-code.js';
import { isSame, randomStrands, splice } from './damage.js';
import { draftOf, flanked, joined, matesOf, N, turned, withDoubts, withUnknown } from './drafts.js';
import { plainStrandCode } from './plain-strand.js';

const LAYOUTS = {
  'dense 144': planStrand('dense', 144, 2),
  'dense 299': planStrand('dense', 300, 2),
  'dense 205, b = 3': planStrand('dense', 205, 3),
  'burst 300': planStrand('burst', 300, 2),
  'burst 298, b = 1': planStrand('burst', 298, 1),
  'burst 300, b = 3': planStrand('burst', 300, 3),
  'burst 296, b = 4': planStrand('burst', 296, 4),
  'burst 697, b = 1': planStrand('burst', 700, 1),
};
const only = (pattern) => Object.entries(LAYOUTS).filter(([name]) => pattern.test(name));

/** How many of 20 strands, on either side, come back from the drafts that `damage` makes. */
function countFound(layout, damage, find = (draft) => findStrand(draft, layout, 16)) {
  const random = new Random(layout.length);
  return randomStrands(new StrandCode(layout), 20, random).filter((strand, i) => {
    const damaged = damage(strand, random);
    const draft = damaged.bases ? damaged : draftOf(damaged);
    const found = find(i % 2 ? turned(draft) : draft);
    return found?.layout === layout && isSame(found.strand, strand) && found.isReversed === (i % 2 === 1);
  }).length;
}

/** Where many columns are filled, one draft in 64 may give a wrong strand first. */
const NEARLY_ALL = 19;

const withGap = (strand, at, width) => strand.slice().fill(N, at, at + width);

describe.each(Object.entries(LAYOUTS))('%s', (_, layout) => {
  const { length } = layout;

  test('it tells the packet, the window and the columns filled', () => {
    const random = new Random(1);
    const code = new StrandCode(layout);
    const [strand] = randomStrands(code, 1, random);
    const packet = code.decode(batchOf([strand]), { form: 'forward', errors: 0 }).packets;
    const found = { layout, strand, packet };
    const whole = draftOf(flanked(strand, 7, 90, random));
    expect(findStrand(whole, layout, 0)).toEqual({ ...found, start: 7, isReversed: false, filled: 0 });
    expect(findStrand(turned(whole), layout, 0)).toEqual({
      ...found,
      start: 90,
      isReversed: true,
      filled: 0,
    });

    const cut = draftOf(flanked(withGap(strand, 30, 2).subarray(3), 0, 10, random));
    expect(findStrand(cut, layout, 0)).toBeUndefined();
    expect(findStrand(cut, layout, 5)).toEqual({ ...found, start: -3, isReversed: false, filled: 5 });
    expect(findStrand(turned(cut), layout, 5)).toEqual({ ...found, start: 10, isReversed: true, filled: 5 });
  });

  test.each([
    ['6 N', (strand, random) => flanked(withUnknown(strand, 6, random), 40, 25, random)],
    ['both ends missing', (strand) => strand.subarray(6, length - 6)],
    [
      'a wrong base among doubts',
      (strand, random) => withDoubts(flanked(strand, 15, 15, random), 3, 1, random),
    ],
    ['a gap of the stated width', (strand, random) => flanked(withGap(strand, 40, 10), 5, 5, random)],
    ['a gap stated too wide', (strand) => splice(strand, 40, 3, Array(20).fill(N))],
    ['mates, and an N elsewhere', (strand) => withGap(matesOf(strand, 3), 20, 1)],
  ])('it is found with %s', (_, damage) => {
    expect(countFound(layout, damage)).toBeGreaterThanOrEqual(NEARLY_ALL);
  });

  test('it is found in mates from an overlap of 12 to a gap of 10, with or without flanks', () => {
    for (let gap = -12; gap <= 10; gap++) {
      const flank = gap % 2 ? 20 : 0;
      expect(
        countFound(layout, (strand, random) => matesOf(flanked(strand, flank, flank, random), gap)),
      ).toBe(20);
    }
  });

  test('where mates dispute a base, the surer one wins', () => {
    const disputed = (strand) => {
      const draft = draftOf(matesOf(strand, -8));
      const last = draft.bases.indexOf(N) - 1;
      draft.bases[last] ^= 1;
      draft.leads[last] = 5;
      return draft;
    };
    expect(countFound(layout, disputed, (draft) => findStrand(draft, layout, 0))).toBe(20);
  });

  test.each([
    ['long flanks', 0, (strand, random) => flanked(strand, 150, 100, random)],
    ['part of another copy before it', 0, (strand) => joined(strand.subarray(-140), strand)],
    ['mates that barely overlap', 0, (strand) => matesOf(strand, -2)],
    ['mates that do not meet', 16, (strand) => matesOf(strand, 6)],
    ['6 N', 16, (strand, random) => flanked(withUnknown(strand, 6, random), 2, 3, random)],
    ['an end missing', 16, (strand) => strand.subarray(4)],
  ])('its layout is found too, with %s', (_, mostUnknown, damage) => {
    expect(countFound(layout, damage, (draft) => findAnyStrand(draft, {}, mostUnknown))).toBe(20);
  });
});

test.each([
  ['dense 144', 14],
  ['dense 299', 16],
])('%s fills %i columns of one end, and no more than it is allowed', (name, missing) => {
  const layout = LAYOUTS[name];
  const cut = (strand) => strand.subarray(missing);
  expect(countFound(layout, cut)).toBeGreaterThanOrEqual(NEARLY_ALL);
  expect(countFound(layout, cut, (draft) => findStrand(draft, layout, missing - 1))).toBe(0);
});

test.each(only(/burst/))('%s fills a gap as wide as its fold', (_, layout) => {
  const width = (2 * layout.window - 1) * layout.burst;
  expect(countFound(layout, (strand) => strand.subarray(width))).toBe(20);
  expect(countFound(layout, (strand) => withGap(strand, 71, width))).toBe(20);
  expect(countFound(layout, (strand) => splice(strand, 71, width, [N]))).toBe(20);
});

test('a burst strand is found with half its tail, but not with so little that a wrong base could hide', () => {
  const layout = LAYOUTS['burst 300'];
  expect(countFound(layout, (strand) => strand.subarray(0, 256))).toBe(20);
  // The marker and η say nothing of row 2.
  const random = new Random(3);
  for (const strand of randomStrands(new StrandCode(layout), 10, random)) {
    const wrong = splice(strand, 101, 1, [strand[101] ^ 1]);
    for (let end = layout.bodyLength; end <= 300; end++) {
      const found = findStrand(draftOf(wrong.subarray(0, end)), layout, 16);
      expect(found?.strand ?? strand).toEqual(strand);
    }
  }
});

test('with a short check, gaps are filled as brute force fills them', () => {
  const layout = { ...planStrand('dense', 60, 2), length: 35 + 9 };
  const plain = plainStrandCode(layout);
  const isStrand = (word) =>
    !/(.)\1{3}/.test(word.join('')) &&
    isSame(plain.complete(word.subarray(0, 35)), word) &&
    plain.body.number(word.subarray(0, 35)) !== undefined;
  const random = new Random(4);
  const counts = new Set();
  for (const strand of randomStrands(new StrandCode(layout), 80, random)) {
    const holed = withUnknown(strand, 3, random);
    const places = [...holed.keys()].filter((at) => holed[at] === N);
    // Half are beyond repair, as the three unknown columns are all that may change.
    if (random.below(2)) holed[holed.findIndex((base, at) => at > 10 && base !== N)] ^= 1;
    const strands = Array.from({ length: 64 }, (_, guess) => {
      const word = holed.slice();
      places.forEach((at, i) => (word[at] = (guess >> (2 * i)) & 3));
      return word;
    }).filter(isStrand);
    const found = findStrand(draftOf(holed), layout, 3);
    if (found) expect(isStrand(found.strand)).toBe(true);
    const isAsStated = found?.start === 0 && !found.isReversed;
    expect(isAsStated && strands.some((word) => isSame(word, found.strand))).toBe(strands.length > 0);
    counts.add(strands.length);
  }
  expect([...counts]).toEqual(expect.arrayContaining([0, 1]));
});

test('hints only restrict the search', () => {
  const layout = LAYOUTS['dense 144'];
  const random = new Random(5);
  const draft = draftOf(flanked(randomStrands(new StrandCode(layout), 1, random)[0], 9, 9, random));
  for (const hints of [{ code: 'dense' }, { length: 144 }, { burst: 2 }, { code: undefined }])
    expect(findAnyStrand(draft, hints, 8)?.layout).toBe(layout);
  for (const hints of [{ code: 'burst' }, { length: 152 }, { length: 145 }, { burst: 1 }])
    expect(findAnyStrand(draft, hints, 8)).toBeUndefined();
});

test('drafts that are empty, all N, of one base or very long give nothing, or what they hold', () => {
  const random = new Random(6);
  const layout = LAYOUTS['burst 300'];
  const useless = [0, 1, 300, 5000].flatMap((length) =>
    [0, N].map((base) => new Uint8Array(length).fill(base)),
  );
  for (const bases of [...useless, Uint8Array.of(0, N, 1), matesOf(random.symbols(9000, 4), 0)]) {
    expect(findAnyStrand(draftOf(bases), {}, Infinity)).toBeUndefined();
    expect(findStrand(draftOf(bases), layout, Infinity)).toBeUndefined();
  }
  const [strand] = randomStrands(new StrandCode(layout), 1, random);
  expect(findAnyStrand(draftOf(flanked(strand, 3000, 6000, random)), {}, 0)?.start).toBe(3000);
});
