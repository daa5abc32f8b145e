import { OptionError } from '../core/errors.js';
import { type CodeName, type Layout, plannedTable } from './layout.js';

/** The layouts that an encoder writes with strands of these lengths, likeliest first. */
export function plannedLayouts(shortest: number, longest: number): Layout[] {
  return plannedTable().filter(({ length }) => length >= shortest && length <= longest);
}

/** The layout with the largest packet in an oligo of at most `length`, and the shortest strand that holds it. */
export function planStrand(code: CodeName, length: number, burst: number, primerBases: number = 0): Layout {
  const longestFirst = plannedTable().filter((layout) => layout.code === code && layout.burst === burst);
  const best = longestFirst.find((layout) => layout.length + primerBases <= length);
  if (best) return best;

  const shortest = longestFirst.at(-1)!.length;
  const withPrimers = primerBases > 0 ? ` and ${primerBases} nt of primers` : '';
  throw new OptionError(
    `${length} nt is too short for the ${code} code with bursts of ${burst}${withPrimers}: the shortest length that works is ${shortest + primerBases}`,
  );
}
