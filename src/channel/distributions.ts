import type { Random } from '../core/random.js';

/** Uniform in (0, 1], so that its logarithm is finite. */
const positive = (random: Random): number => 1 - random.next();

function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(positive(random))) * Math.cos(2 * Math.PI * random.next());
}

/** Marsaglia and Tsang's method. */
function gamma(random: Random, shape: number): number {
  if (shape < 1) return gamma(random, shape + 1) * positive(random) ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const x = normal(random);
    const v = (1 + x / Math.sqrt(9 * d)) ** 3;
    if (v > 0 && Math.log(positive(random)) < (x * x) / 2 + d - d * v + d * Math.log(v)) return d * v;
  }
}

/** A gamma-distributed factor with a mean of 1 and a standard deviation of `spread`. */
export function unevenness(random: Random, spread: number): number {
  const variance = spread * spread;
  return variance < 1e-12 ? 1 : gamma(random, 1 / variance) * variance;
}

/** Counts arrivals, in time proportional to the result: as is the making of that many reads. */
export function poisson(random: Random, mean: number): number {
  let count = 0;
  for (let time = -Math.log(positive(random)); time < mean; time -= Math.log(positive(random))) count++;
  return count;
}

/** How many trials fail before one succeeds. `logMiss` is the logarithm of the chance that one fails. */
export function failures(random: Random, logMiss: number): number {
  return logMiss === 0 ? Infinity : Math.floor(Math.log(positive(random)) / logMiss);
}
