/** Words and brute-force oracles for the tests. Nothing here uses the code under test. */
import type { Sketch } from '../../src/codes/index.js';
import { Random } from '../../src/core/random.js';

export const word = (digits: string): Uint8Array => Uint8Array.from(digits, Number);
export const text = (symbols: Uint8Array): string => symbols.join('');
export const keyOf = (symbols: Uint8Array): string =>
  String.fromCharCode.apply(null, symbols as unknown as number[]);

/** By a loop: `Buffer.compare` and `subarray` move a short array off the heap, which takes far longer. */
export function isSame(one: Uint8Array, other: Uint8Array): boolean {
  for (let i = 0; i < one.length; i++) if (one[i] !== other[i]) return false;
  return one.length === other.length;
}

export function* allWords(q: number, n: number): Generator<Uint8Array> {
  for (let value = 0; value < q ** n; value++) {
    const symbols = new Uint8Array(n);
    for (let i = n - 1, rest = value; i >= 0; i--, rest = Math.floor(rest / q)) symbols[i] = rest % q;
    yield symbols;
  }
}

export function cut(symbols: Uint8Array, at: number, b: number): Uint8Array {
  const shorter = symbols.slice(0, symbols.length - b);
  for (let i = at; i < shorter.length; i++) shorter[i] = symbols[i + b];
  return shorter;
}

/** Every word that `bursts` bursts in a row can leave, each once. */
export function ballOf(symbols: Uint8Array, b: number, bursts: number): Uint8Array[] {
  if (bursts === 0) return [symbols];
  const found = new Map<string, Uint8Array>();
  for (const longer of ballOf(symbols, b, bursts - 1)) {
    for (let at = 0; at + b <= longer.length; at++) {
      // Moving a burst past a symbol that equals the one b later leaves the same word.
      if (at > 0 && longer[at - 1] === longer[at - 1 + b]) continue;
      const shorter = cut(longer, at, b);
      found.set(keyOf(shorter), shorter);
    }
  }
  return [...found.values()];
}

export function regularByDefinition(bits: string, window: number): boolean {
  for (let at = 0; at + window <= bits.length; at++) {
    const part = bits.slice(at, at + window);
    if (!part.includes('00') || !part.includes('11')) return false;
  }
  return true;
}

export const STYLES = ['random', 'runs', 'alternations', 'mixed'] as const;
export type Style = (typeof STYLES)[number];

/** A regular binary word whose runs, or alternations, or both in turn, are as long as the window allows. */
export function regularBits(length: number, window: number, style: Style, random: Random): string {
  let repeat = style === 'runs';
  const extend = (bits: string): string | undefined => {
    if (!regularByDefinition(bits.slice(-window), window)) return undefined;
    if (bits.length === length) return bits;
    if (style === 'mixed' && random.below(window) < 2) repeat = !repeat;
    const last = bits === '' ? random.below(2) : Number(bits.at(-1));
    const first = style === 'random' ? random.below(2) : last ^ Number(!repeat);
    return extend(bits + first) ?? extend(bits + (1 - first));
  };
  return extend('')!;
}

/**
 * A word with these u bits in its first row. A `plain` one is mostly zeros otherwise, so bursts are hard to
 * place.
 */
export function wordOver(bits: string, q: number, b: number, random: Random, plain = false): Uint8Array {
  const half = Math.ceil(q / 2);
  const below = (limit: number): number => (plain && random.below(5) > 0 ? 0 : random.below(limit));
  return Uint8Array.from({ length: bits.length * b }, (_, at) => {
    if (at % b > 0) return below(q);
    return bits[at / b] === '1' ? half + below(q - half) : below(half);
  });
}

/**
 * The first word of `damaged` for which `decode` does not give `expected`; cheaper than an `expect` for each.
 */
export function firstMiss(
  damaged: Iterable<Uint8Array>,
  decode: (received: Uint8Array) => Uint8Array,
  expected: Uint8Array,
): string | undefined {
  for (const received of damaged) {
    if (!isSame(decode(received), expected)) return `${text(expected)} as ${text(received)}`;
  }
  return undefined;
}

/** Two words with the same label whose balls meet, if there are any. No decoder is involved. */
export function collision(
  words: Iterable<Uint8Array>,
  labelOf: (x: Uint8Array) => string,
  ball: (x: Uint8Array) => Uint8Array[],
): string | undefined {
  const classes = new Map<string, Uint8Array[]>();
  for (const x of words) {
    const label = labelOf(x);
    if (!classes.get(label)?.push(x)) classes.set(label, [x]);
  }
  if (classes.size < 2) throw new Error('the words must have more than one label');
  for (const members of classes.values()) {
    const owners = new Map<string, Uint8Array>();
    for (const x of members.length > 1 ? members : []) {
      for (const key of ball(x).map(keyOf)) {
        if ((owners.get(key) ?? x) !== x) return `${text(owners.get(key)!)} and ${text(x)}`;
        owners.set(key, x);
      }
    }
  }
  return undefined;
}

export function undecoded(
  words: Iterable<Uint8Array>,
  sketch: Sketch,
  ball: (x: Uint8Array) => Uint8Array[],
): string | undefined {
  for (const x of words) {
    const digits = sketch.of(x);
    const miss = firstMiss(ball(x), (received) => sketch.recover(received, digits), x);
    if (miss) return miss;
  }
  return undefined;
}
