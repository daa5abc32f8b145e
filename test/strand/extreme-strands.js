import { isSame, strandsFrom } from './damage.js';

const holdsBothPairs = (bits) => bits.includes('00') && bits.includes('11');

/** Whether some way of going on keeps every window regular. */
function canGoOn(bits, window, depth = window) {
  if (bits.length >= window && !holdsBothPairs(bits.slice(-window))) return false;
  return depth === 0 || ['0', '1'].some((bit) => canGoOn(bits + bit, window, depth - 1));
}

/** How often row 1's u bit repeats, and how often any other base repeats the column before. */
export const STYLES = {
  'longest runs': [0.98, 0],
  'longest alternations': [0.02, 0],
  'runs and alternations': [undefined, 0],
  'repeated columns': [0.9, 0.9],
  random: [0.5, 0],
};

/** A strand of the burst code whose body is as extreme as regularity allows. */
export function extremeStrand(code, plain, style, random) {
  const { burst: b, window, bodyLength } = code.layout;
  const [stays, repeats] = STYLES[style];
  for (;;) {
    const body = new Uint8Array(bodyLength);
    for (let i = 0, bits = '', stay = stays ?? 1; i < bodyLength; i++) {
      let base = i >= b && random.next() < repeats ? body[i - b] : random.below(4);
      if (i % b === 0) {
        if (stays === undefined && random.next() < 0.2) stay = 1 - stay;
        const wanted = Number(bits.at(-1) ?? 0) ^ Number(random.next() >= stay);
        bits += canGoOn(bits + wanted, window) ? wanted : 1 - wanted;
        base = 2 * Number(bits.at(-1)) + (base & 1);
      }
      body[i] = i >= 3 && body.subarray(i - 3, i).every((other) => other === base) ? base ^ 1 : base;
    }
    // Up to half of all regular bodies have a rank that no packet gives.
    if (plain.body.number(body) === undefined) continue;
    const strand = plain.complete(body);
    if (!isSame(strandsFrom(code, [strand])[0], strand))
      throw new Error('the kernel refuses a strand of the oracle');
    return strand;
  }
}
