/** The statements of docs/proofs.md on every word of a small size, each beside a stronger one that must fail. */
import { describe, expect, it } from 'vitest';
import {
  countRegular,
  etaSketch,
  redundancy,
  regularWindow,
  shortPhiSketch,
  sizeUpperBound,
  xiSketch,
} from '../../src/codes/index.js';
import { goodBlockWords } from '../../src/codes/regular/block-encoder.js';
import { etaSums } from '../../src/codes/sketches/eta-sums.js';
import { allWords, ballOf, collision, regularByDefinition, text, undecoded, word } from './words.js';

type Pair = [x: string, y: string];

/** Each two binary words of n bits, once, that have the same label and are one word with two bits put in. */
function confusablePairs(n: number, labelOf: (x: Uint8Array) => unknown): Pair[] {
  const ids = new Map<string, number>();
  const labels = Array.from(allWords(2, n), (x) => {
    const label = String(labelOf(x));
    return ids.get(label) ?? ids.set(label, ids.size).size - 1;
  });
  const withBit = (z: number, at: number, bit: number): number =>
    ((((z >> at) << 1) | bit) << at) | (z & ((1 << at) - 1));
  const lastBelow = new Int32Array(2 ** n).fill(-1);
  const pairs = new Set<number>();
  for (let z = 0; z < 2 ** (n - 2); z++) {
    const above = new Map<number, number[]>();
    for (let first = 0; first < n - 1; first++) {
      for (let second = first + 1; second < n; second++) {
        for (let bits = 0; bits < 4; bits++) {
          const x = withBit(withBit(z, first, bits & 1), second, bits >> 1);
          if (lastBelow[x] === z) continue;
          lastBelow[x] = z;
          const alike = above.get(labels[x]) ?? [];
          for (const y of alike) pairs.add(Math.min(x, y) * 2 ** n + Math.max(x, y));
          above.set(labels[x], [...alike, x]);
        }
      }
    }
  }
  const bitsOf = (value: number): string => value.toString(2).padStart(n, '0');
  return Array.from(pairs, (pair) => [bitsOf(Math.floor(pair / 2 ** n)), bitsOf(pair % 2 ** n)]);
}

const pairsUpTo = (longest: number, labelOf: (x: Uint8Array) => unknown): Pair[] =>
  Array.from({ length: longest - 2 }, (_, i) => confusablePairs(i + 3, labelOf)).flat();

function ranksOf(bits: string): number[] {
  let rank = 0;
  return [...bits].map((bit, i) => (rank += Number(bit !== (bits[i - 1] ?? '0'))));
}

const splitsOf = (bits: string): number => ((ranksOf(`${bits}1`).at(-1)! - 1) / 2) % 3;
const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

/** Σ C(i, k)·values_i, with i from 1. */
const moment = (values: Iterable<number | string>, k: number): number =>
  [...values].reduce<number>((sum, value, i) => sum + choose(i + 1, k) * Number(value), 0);

function signChanges(values: number[]): number {
  const signs = values.filter(Boolean).map(Math.sign);
  return signs.filter((sign, i) => i > 0 && sign !== signs[i - 1]).length;
}

const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, value));

describe('the ground of these tests', () => {
  it('lists the pairs whose balls meet', () => {
    const words = [...allWords(2, 7)];
    const balls = words.map((x) => ballOf(x, 1, 2).map(text));
    const meeting = words.flatMap((x, i) =>
      words.flatMap((y, j) =>
        i < j && balls[i].some((z) => balls[j].includes(z)) ? [[text(x), text(y)]] : [],
      ),
    );
    expect(confusablePairs(7, () => 0).sort()).toEqual(meeting.sort());
  });

  it("has the library's ξ and five sums as the page defines them", () => {
    const n = 11;
    const xi = xiSketch({ n });
    for (const x of allWords(2, n)) {
      const [splits, ranks] = [splitsOf(text(x)), ranksOf(text(x))];
      const plain = moment(ranks, 0) % (4 * n + 1);
      expect([xi.of(x).map(Number), etaSums(x)]).toEqual([
        [
          splits,
          plain,
          moment(ranks, 1) % (2 * n * (n + 1) + 1),
          moment(ranks, 2) % (4 * choose(n + 1, 3) + 1),
        ],
        [moment(x, 0) % 3, splits, moment(x, 1) % (2 * n + 1), moment(x, 2) % n ** 2, plain],
      ]);
    }
  });
});

describe('Lemma 1', () => {
  const extremesOf = (pairs: Pair[]): { size: number; changes: number } => {
    const differences = pairs
      .map((pair) => pair.map(ranksOf))
      .map(([x, y]) => x.map((rank, i) => rank - y[i]));
    return {
      size: largest(differences.map((e) => largest(e.map(Math.abs)))),
      changes: largest(differences.map(signChanges)),
    };
  };

  it('bounds the difference of ranks by 4, and its changes of sign by 2, and neither by less', () => {
    expect(extremesOf(pairsUpTo(11, (x) => splitsOf(text(x))))).toEqual({ size: 4, changes: 2 });
  });
});

describe('Theorem 2', () => {
  const xiOf = (x: Uint8Array): bigint[] => xiSketch({ n: x.length }).of(x);

  it('holds up to 16 bits, and fails without the last sum', () => {
    const pairs = pairsUpTo(16, (x) => xiOf(x).slice(0, -1));
    expect(pairs.length).toBeGreaterThan(0);
    expect(pairs.filter(([x, y]) => String(xiOf(word(x))) === String(xiOf(word(y))))).toEqual([]);
  });
});

describe('Theorem 3', () => {
  function spanOf([x, y]: Pair): { start: number; end: number } {
    const differs = [...x].map((bit, i) => bit !== y[i]);
    return { start: differs.indexOf(true), end: differs.lastIndexOf(true) + 1 };
  }
  const widthOf = (pair: Pair): number => spanOf(pair).end - spanOf(pair).start;

  function hasShape(pair: Pair): boolean {
    const { start, end } = spanOf(pair);
    const framed = pair.map((bits) => `0${bits}1`.slice(start, end + 2));
    const a = framed[0][0];
    return (
      end - start >= 9 && framed.every((bits) => bits.endsWith(a) && !bits.includes(a === '0' ? '11' : '00'))
    );
  }

  let found: Pair[] | undefined;
  const pairs = (): Pair[] => (found ??= pairsUpTo(17, (x) => etaSums(x)));

  it('holds up to 17 bits, and a span of 9 occurs', () => {
    expect(pairs().filter((pair) => !hasShape(pair))).toEqual([]);
    expect(Math.min(...pairs().map(widthOf))).toBe(9);
  });

  it('leaves D within 1, with two changes of sign, as step 4 has it', () => {
    for (const [x, y] of pairs()) {
      let ahead = 0;
      const D = [...x].map((bit, i) => (ahead += Number(bit) - Number(y[i])));
      expect([largest(D.map(Math.abs)), signChanges(D)]).toEqual([1, 2]);
    }
  });

  it.each([
    ['Σ i·x_i', 2],
    ['Σ C(i,2)·x_i', 3],
    ['Σ r_i', 4],
  ])('fails without %s', (_, dropped) => {
    expect(confusablePairs(13, (x) => etaSums(x).toSpliced(dropped, 1)).every(hasShape)).toBe(false);
  });

  it('gives Corollary 4: no regular word for W ≤ 11, and then spans of up to W − 3', () => {
    const widest = (window: number): number =>
      largest([
        0,
        ...pairs()
          .filter(
            (pair) => pair[0].length >= window && pair.some((bits) => regularByDefinition(bits, window)),
          )
          .map(widthOf),
      ]);
    expect([5, 8, 10, 11, 12].map(widest)).toEqual([0, 0, 0, 0, 9]);
    for (let window = 13; window <= 17; window++) expect(widest(window)).toBeLessThanOrEqual(window - 3);
  });

  it("has the page's example, which only the local part tells apart", () => {
    const example = ['001011110101', '001101011110'];
    expect(example.every((bits) => regularByDefinition(bits, 12))).toBe(true);
    expect(pairs()).toContainEqual(example);
    expect(pairs()).toContainEqual(example.map((bits) => bits.slice(2)));
  });

  it.each(['tuned', 'literal'] as const)(
    'leaves no pair that the %s local part does not tell apart',
    (profile) => {
      for (const pair of pairs()) {
        const n = pair[0].length;
        const window = [12, 15, n + 1].find((each) => pair.every((bits) => regularByDefinition(bits, each)))!;
        const [x, y] = pair.map((bits) => etaSketch({ n, window, profile }).of(word(bits)));
        expect(x).not.toEqual(y);
      }
    },
  );

  it('leaves a sixth sum that differs, by less than L³/24 in a span of L', () => {
    for (const pair of pairs()) {
      const difference = Math.abs(moment(pair[0], 3) - moment(pair[1], 3));
      expect([difference > 0, difference < widthOf(pair) ** 3 / 24]).toEqual([true, true]);
    }
  });
});

describe('Theorem 5', () => {
  it.each([
    [2, 1, 12],
    [2, 2, 13],
    [2, 3, 13],
    [2, 4, 5],
    [3, 1, 8],
    [3, 2, 9],
    [4, 2, 7],
    [5, 2, 6],
  ])('holds, and its decoder finds the word, at q = %i, b = %i, n = %i', (q, b, n) => {
    const sketch = shortPhiSketch({ q, b, n });
    const ball = (x: Uint8Array): Uint8Array[] => ballOf(x, b, 1);
    expect(collision(allWords(q, n), (x) => sketch.of(x).join(), ball)).toBeUndefined();
    expect(undecoded(allWords(q, n), sketch, ball)).toBeUndefined();
  });

  it.each([
    ['the sums mod p', [0, 1]],
    ['Σ H_i', [0, 2, 3, 4, 5, 6]],
  ])('fails without %s', (_, kept) => {
    const sketch = shortPhiSketch({ q: 2, b: 2, n: 16 });
    const labelOf = (x: Uint8Array): string =>
      sketch
        .of(x)
        .filter((_, i) => kept.includes(i))
        .join();
    expect(collision(allWords(2, 16), labelOf, (x) => ballOf(x, 2, 1))).toBeDefined();
  });
});

describe('Lemma 6', () => {
  const irregularBits = (q: number, n: number, d: number): number =>
    redundancy({ q, n, size: countRegular({ q, n, window: regularWindow(n, d) }) });

  /** The chance that so many symbols lack two in a row of a kind that has this chance. */
  function lackOfPairs(chance: number, length: number): number {
    let [other, kind] = [1, 0];
    for (let i = 0; i < length; i++) [other, kind] = [(other + kind) * (1 - chance), other * chance];
    return other + kind;
  }

  it.each([3, 5, 7, 255])('bounds the chance of a bad window for q = %i', (q) => {
    const upper = (q - 1) / (2 * q);
    for (let window = 1; window <= 240; window++) {
      expect(lackOfPairs(upper, window)).toBeLessThanOrEqual(0.911 ** (window - 1));
      expect(lackOfPairs(1 - upper, window)).toBeLessThanOrEqual(0.81 ** (window - 1));
    }
    // The paper's bound.
    expect(lackOfPairs(upper, 240) < 0.87 ** 240).toBe(q > 5);
  });

  it('holds by an exact count, from the first length that has a window, and fails for d = 4', () => {
    expect([58, 59].map((n) => regularWindow(n, 10) <= n)).toEqual([false, true]);
    for (const q of [3, 5])
      for (const n of [59, 128, 400]) expect(irregularBits(q, n, 10)).toBeLessThan(-Math.log2(0.7));
    expect(irregularBits(3, 400, 4)).toBeGreaterThan(1);
  });

  it('does not save R′, whose cost grows for q = 3', () => {
    const costs = [12, 16, 20].map((log) =>
      redundancy({ q: 3, n: 2 ** log, size: goodBlockWords(3, 2 ** log, 10).size }),
    );
    expect(costs[1] / costs[0]).toBeGreaterThan(1.7);
    expect(costs[2] / costs[1]).toBeGreaterThan(1.7);
  });
});

describe('Lemma 7', () => {
  it('has constants that hold for every q', () => {
    expect([3 * 6.07 * Math.log2(1.121) > 3, 12 / 6.07 > 1.97]).toEqual([true, true]);
    for (let q = 2; q <= 256; q++) {
      const leastGap = (1.97 * q) / Math.log2(q) - 1 / q;
      expect(leastGap).toBeGreaterThan(1);
      expect(2 * (1 - 1 / leastGap) ** 2).toBeGreaterThanOrEqual(Math.log(q) / 4);
    }
  });

  /** The largest c for which rows with fewer than t + 2 runs have a share of q^(−c·ε²m), at the shortest n allowed. */
  function exponentOf(q: number, b: number): number {
    let n = 32 * b;
    while (!sizeUpperBound({ q, b, n }).valid) n += b * Math.ceil(n / b / 64);
    const m = n / b - 1;
    const epsilon = Math.sqrt((12 * Math.log2(n)) / (n * Math.log2(q)));
    const t = (1 - 1 / q - epsilon) * m;
    let share = 0;
    for (let changes = 0, logChance = -m * Math.log(q); changes < t + 1; changes++) {
      share += Math.exp(logChance);
      logChance += Math.log(((m - changes) * (q - 1)) / (changes + 1));
    }
    return -Math.log(share) / (epsilon ** 2 * m * Math.log(q));
  }

  it('holds by an exact count, and fails with 2 for 1/4', () => {
    const exponents = [2, 3, 4, 5, 16].flatMap((q) => [1, 2, 7, 60].map((b) => exponentOf(q, b)));
    expect(Math.min(...exponents)).toBeGreaterThanOrEqual(1 / 4);
    expect(Math.min(...exponents)).toBeLessThan(2);
  });
});
