import { OptionError } from '../core/errors.js';
import { type CodeName, type Layout, layoutOf, LONGEST_OLIGO } from './layout.js';

/** A packet grows by 16 bits at a time, which never takes more bases than this. */
const LOOK_BACK = 24;

/** The layout with the largest packet in an oligo of at most `length`, and the shortest strand that holds it. */
export function planStrand(code: CodeName, length: number, burst: number, primerBases: number = 0): Layout {
  let best: Layout | undefined;
  for (let n = length - primerBases; n > (best?.length ?? length - primerBases) - LOOK_BACK && n > 0; n--) {
    const layout = layoutOf({ code, length: n, burst });
    if (layout && layout.packetBytes >= (best?.packetBytes ?? 0)) best = layout;
  }
  if (best) return best;

  let shortest = 1;
  while (shortest < LONGEST_OLIGO && !layoutOf({ code, length: shortest, burst })) shortest++;
  const withPrimers = primerBases > 0 ? ` and ${primerBases} nt of primers` : '';
  throw new OptionError(
    `${length} nt is too short for the ${code} code with bursts of ${burst}${withPrimers}: the shortest length that works is ${shortest + primerBases}`,
  );
}

/** Whether the planner ever picks this layout: whether every shorter strand holds less. */
export function isPlanned(layout: Layout): boolean {
  for (let length = layout.length - 1; length > layout.length - LOOK_BACK && length > 0; length--) {
    if ((layoutOf({ ...layout, length })?.packetBytes ?? 0) >= layout.packetBytes) return false;
  }
  return true;
}
