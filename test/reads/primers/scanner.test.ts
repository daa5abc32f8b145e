import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { createHits, HEAD, Probe, TAIL } from '../../../src/reads/primers/probe.js';
import { Scanner, Sieve } from '../../../src/reads/primers/scanner.js';
import { builtInPairs, pairOf } from '../../../src/strand/primers.js';
import { eitherStrand, join, noisy, oligoOf } from './support.js';

/** A noisy oligo with an unknown base, which may have lost its ends or gained some, inside a larger batch. */
function spanOf(pair, random) {
  const oligo = noisy(eitherStrand(oligoOf(pair, random.symbols(60, 4)), random), 0.15, random);
  oligo[random.below(oligo.length)] = 4;
  const bases = join(random.symbols(20, 4), oligo, random.symbols(20, 4));
  return { bases, start: random.below(32), end: bases.length - random.below(32) };
}

test('four flanks at once give the hits of one at a time', () => {
  const random = new Random(1);
  let total = 0;
  for (let round = 0; round < 200; round++) {
    const pair = pairOf(random.symbols(12 + random.below(40), 4), random.symbols(12 + random.below(40), 4));
    const probes = [pair.forward, pair.reverse, pair.forward, pair.reverse].map((flank) => new Probe(flank));
    const [scanner, span, depth] = [new Scanner(probes), spanOf(pair, random), 30 + random.below(200)];
    const [together, alone] = [createHits(), createHits()];
    scanner.scan(span, depth);
    probes.forEach((probe, lane) => {
      scanner.addHits(span, lane, together);
      probe.scan(span, lane < 2 ? HEAD : TAIL, alone, 0, depth);
    });
    const fieldsOf = ({ items }) => items.map((hit) => [hit.side, hit.edge, hit.errors, hit.slack, hit.bits]);
    expect(fieldsOf(together)).toEqual(fieldsOf(alone));
    total += alone.length;
  }
  expect(total).toBeGreaterThan(300);
});

test('the sieve passes just the primers that match well enough', () => {
  const random = new Random(2);
  const probes = builtInPairs().flatMap(({ forward, reverse }) => [new Probe(forward), new Probe(reverse)]);
  const sieve = new Sieve(probes);
  let total = 0;
  for (let round = 0; round < 200; round++) {
    const span = spanOf(builtInPairs()[random.below(128)], random);
    const [side, edge] = round % 2 ? [HEAD, 40] : [TAIL, span.bases.length - 40];
    const least = 8 + random.below(12);
    const matching = [...probes.keys()].filter((i) => probes[i].bestNear(span, side, edge)?.bits >= least);
    expect([...sieve.near(span, side, edge, least)]).toEqual(matching);
    total += matching.length;
  }
  expect(total).toBeGreaterThan(200);
});
