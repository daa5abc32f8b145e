import { flanksOf, parsePrimers } from './primers.js';
import type { Layout } from './layout.js';
import type { SequenceRules } from './rules.js';
import { StrandCode } from './strand-code.js';

/** All that it takes to set up a strand code, as plain data that can go to another thread. */
export interface CodeSetup {
  layout: Layout;
  /** The name of a primer pair. */
  primers?: string;
  rules?: SequenceRules;
}

/** More than a search for an unknown code tries. Each is a few hundred bytes: the kernel has the tables. */
const MOST_KEPT = 256;
const codes = new Map<string, StrandCode>();

/** The latest are kept, so that neither the kernel nor the list decoder has to switch for the same setup. */
export function codeFor({ layout, primers, rules }: CodeSetup): StrandCode {
  const key = JSON.stringify([layout, primers, rules]);
  const code =
    codes.get(key) ?? new StrandCode(layout, primers ? flanksOf(parsePrimers(primers)) : undefined, rules);
  codes.delete(key);
  codes.set(key, code);
  if (codes.size > MOST_KEPT) codes.delete(codes.keys().next().value!);
  return code;
}
