// What certifying takes, by estimate, and so how far it goes. docs/certified.md has the measurements.
import { OptionError } from '../core/errors.js';
import type { CodeSetup } from '../strand/code-cache.js';
import type { Layout } from '../strand/layout.js';
import { parsePrimers } from '../strand/primers.js';

/** The longest strand for each burst size. Past it, strands with a rival soon become the rule. */
export const LONGEST_CERTIFIED: Readonly<Record<number, number>> = { 1: 1200, 2: 600, 3: 600, 4: 300 };

/** Fitted to what bench/certify.js measures. A pair costs more as the tables outgrow the cache. */
const msPerSearch = (millionPairs: number): number => millionPairs * (7.2 + 0.37 * millionPairs);

export function checkCertifiable({ code, length, burst }: Layout): void {
  if (code !== 'dense') {
    throw new OptionError(
      'certify is for the dense code: choose that code, or leave certify out, as the burst code is certain without it',
    );
  }
  if (length <= LONGEST_CERTIFIED[burst]) return;
  const limits = Object.entries(LONGEST_CERTIFIED).map(([b, longest]) => `${longest} nt for bursts of ${b}`);
  throw new OptionError(
    `cannot certify strands of ${length} nt for bursts of ${burst}: the longest, without primers, are ${limits.join(', ')}`,
  );
}

export interface CertifyCost {
  /** The share of strands that have a rival, and so are salted again. */
  rivalShare: number;
  /** On one core. */
  msPerStrand: number;
}

export function certifyCost({ layout, primers }: CodeSetup): CertifyCost {
  const { length, bodyLength, burst } = layout;
  const pair = primers === undefined ? undefined : parsePrimers(primers);
  const searches = pair?.forward.length === pair?.reverse.length ? 2 : 3;
  // The ways to take one burst out and put one in. A quarter of the places give what their neighbour does.
  const pairs = (0.75 * length) ** 2 * 4 ** burst;
  const rivalShare = -Math.expm1(-(searches * pairs ** 2) / 4 / 4 ** (length - bodyLength));
  return { rivalShare, msPerStrand: (searches * msPerSearch(pairs / 1e6)) / (1 - rivalShare) };
}
