// What the user has said of the archive. It picks among archives, and says which codes to try first.
import { OptionError } from '../core/errors.js';
import { CODE_NAMES, type Layout, LONGEST_BURST, LONGEST_OLIGO } from '../strand/layout.js';
import { plannedLayouts } from '../strand/planner.js';
import { BUILT_IN_LENGTH, isBuiltIn, parsePrimers } from '../strand/primers.js';
import type { Candidate } from './ledger/candidates.js';
import type { DecodeOptions } from './options.js';
import { NO_PRIMERS, turnedRound } from './survey.js';
import { DOMINANCE } from './tuning.js';

export function checkHints({ primers, code, length, burst }: DecodeOptions): void {
  if (primers !== undefined && primers !== NO_PRIMERS) parsePrimers(primers);
  if (code !== undefined && !CODE_NAMES.includes(code))
    throw new OptionError(`code must be ${CODE_NAMES.join(' or ')}, not "${code}"`);
  for (const [name, value, most] of [
    ['length', length, LONGEST_OLIGO],
    ['burst', burst, LONGEST_BURST],
  ] as const) {
    if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) continue;
    throw new OptionError(`${name} must be a whole number from 1 to ${most}, not ${JSON.stringify(value)}`);
  }
}

function basesOf(primers?: string): number {
  const pair = primers === undefined ? undefined : parsePrimers(primers);
  return pair ? pair.forward.length + pair.reverse.length : 0;
}

/** The layouts that `encode` would choose with the hints and one of these pairs, or with one that was trimmed off. */
export function hintedLayouts(
  { code, length, burst }: DecodeOptions,
  pairs: (string | undefined)[],
): Layout[] {
  if (length === undefined) return [];
  const layouts = new Set<Layout>();
  for (const flanks of [...pairs.map(basesOf), 0, 2 * BUILT_IN_LENGTH]) {
    const kinds = new Set<string>();
    // Of each kind, the longest comes first.
    for (const layout of plannedLayouts(0, length - flanks)) {
      const kind = `${layout.code} ${layout.burst}`;
      if (
        !kinds.has(kind) &&
        (code ?? layout.code) === layout.code &&
        (burst ?? layout.burst) === layout.burst
      )
        layouts.add(layout);
      kinds.add(kind);
    }
  }
  return [...layouts];
}

/** The candidates that the hints allow. `wanted` are the hinted primers, as the reads have them. */
export function eligible(candidates: Candidate[], options: DecodeOptions, wanted?: string): Candidate[] {
  let allowed = candidates;
  const unprimed = candidates.filter(({ primers }) => !primers);
  if (options.primers === NO_PRIMERS) {
    // Primers that were learnt may be no more than barcodes.
    const learnt = candidates.filter(({ primers }) => !primers || !isBuiltIn(parsePrimers(primers)));
    allowed = unprimed.some(({ isPlain }) => isPlain) ? unprimed : learnt;
  } else if (wanted) {
    const names = [wanted, turnedRound(wanted)];
    const own = candidates.filter(({ groups }) => groups.some(({ primers }) => names.includes(primers!)));
    // The primers may have been trimmed off, unless an archive, or strands of another code, show that they were not.
    const least = own.some(({ archive }) => archive) ? Infinity : DOMINANCE * (own[0]?.reads ?? 0);
    const trimmed = unprimed.filter(
      ({ isPlain, reads, shelf }) =>
        isPlain && reads > least && own.every((other) => !other.isPlain || other.shelf === shelf),
    );
    allowed = candidates.filter((candidate) => own.includes(candidate) || trimmed.includes(candidate));
  }
  // What luck could have given matters only if there is nothing else.
  if (allowed.some(({ isPlain }) => isPlain)) allowed = allowed.filter(({ isPlain }) => isPlain);
  const { code, length, burst } = options;
  const fitting = allowed.filter(
    ({ shelf: { layout }, primers }) =>
      (code ?? layout.code) === layout.code &&
      (burst ?? layout.burst) === layout.burst &&
      (length === undefined ||
        hintedLayouts(options, [primers, wanted]).some(
          (one) => one.length === layout.length && one.code === layout.code && one.burst === layout.burst,
        )),
  );
  // A code that was misremembered must not lose the file.
  return fitting.some(({ isPlain }) => isPlain) ? fitting : allowed;
}
