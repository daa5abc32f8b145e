import { sameItems } from '../arithmetic.js';
import { checkInteger, show } from '../checks.js';
import { ParameterError } from '../errors.js';
import { checkRegular } from '../regular/regularity.js';
import { etaModuli, etaSums, needsLocalPart, recoverRegular } from './eta-sums.js';
import { foldBits, foldPeriod } from './fold.js';
import { checkShape } from './shape.js';
import { checkedSketch, type Sketch } from './sketch.js';
import { windowSums } from './windows.js';

/**
 * `literal` has the paper's constants and its asymptotic redundancy; `tuned` is far shorter at real lengths.
 */
export type Profile = 'tuned' | 'literal';

export function checkProfile(profile: Profile): void {
  if (profile === 'tuned' || profile === 'literal') return;
  throw new ParameterError(`profile must be "tuned" or "literal", not ${show(profile)}`, { profile });
}

/** η's local part. It tells apart two words that differ only within 2·window − 1 bits, wherever those are. */
export function localPart(length: number, window: number, profile: Profile): Omit<Sketch, 'recover'> {
  if (!needsLocalPart(length, window)) return { radices: [], of: () => [] };
  const period = foldPeriod(window);
  if (profile === 'literal') return windowSums({ q: 2, b: 1, columns: length }, period, 0);
  return {
    radices: new Array<bigint>(period).fill(2n),
    of: (bits) => Array.from(foldBits(bits, period), BigInt),
  };
}

/** η (`lem_rtwodeletion`): corrects two deletions in a binary word that is regular for `window`. */
export function etaSketch({
  n,
  window,
  profile = 'literal',
}: {
  n: number;
  window: number;
  profile?: Profile;
}): Sketch {
  checkInteger('n', n, 3);
  checkShape({ q: 2, b: 1, columns: n, window });
  checkProfile(profile);
  const moduli = etaModuli(n);
  const local = localPart(n, window, profile);
  return checkedSketch({ q: 2, b: 1, n }, 2, {
    radices: [...moduli.map(BigInt), ...local.radices],
    of(bits) {
      checkRegular(bits, window);
      return [...etaSums(bits).map(BigInt), ...local.of(bits)];
    },
    recover(received, digits) {
      const [sums, localDigits] = [digits.slice(0, moduli.length).map(Number), digits.slice(moduli.length)];
      return recoverRegular(received, sums, window, (bits) => sameItems(local.of(bits), localDigits));
    },
  });
}
