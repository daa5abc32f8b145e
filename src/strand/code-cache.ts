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

/** A search for an unknown code tries about this many. */
const MOST_KEPT = 24;
const codes = new Map<string, StrandCode>();

/** Codes take a few milliseconds to build, so the latest are kept. */
export function codeFor({ layout, primers, rules }: CodeSetup): StrandCode {
  const key = JSON.stringify([layout, primers, rules]);
  const code =
    codes.get(key) ?? new StrandCode(layout, primers ? flanksOf(parsePrimers(primers)) : undefined, rules);
  codes.delete(key);
  codes.set(key, code);
  if (codes.size > MOST_KEPT) codes.delete(codes.keys().next().value!);
  return code;
}
