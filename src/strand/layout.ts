// Where a strand's bases go. This is part of the format: a decoder works it out again from the code's name,
// the strand's length and the burst size.
import { readFileSync } from 'node:fs';
import { packageFile } from '../core/package-file.js';
import type { CodeSpec } from './code-kind.js';
import { CODE_NAMES, kindOf, type Layout } from './registry.js';

export type { CodeName, CodeSpec } from './code-kind.js';
export { CODE_NAMES, type Layout };

export const LONGEST_OLIGO = 2000;
export const LONGEST_BURST = 4;
/** The default first. */
const BURSTS = [2, 1, 3, 4];
const LEAST_PACKET_BYTES = 8;

function measureLayout(spec: CodeSpec): Layout | undefined {
  const layout = spec.length > LONGEST_OLIGO ? undefined : kindOf(spec).layOut(spec.length, spec.burst);
  return layout && layout.packetBytes >= LEAST_PACKET_BYTES ? layout : undefined;
}

/** Each layout that holds more than all shorter ones, by burst size and then longest first. This takes a second. */
export function measurePlanned(): Layout[] {
  return BURSTS.flatMap((burst) => {
    const planned: Layout[] = [];
    for (const code of CODE_NAMES) {
      for (let length = 1, most = 0; length <= LONGEST_OLIGO; length++) {
        const layout = measureLayout({ code, length, burst });
        if (!layout || layout.packetBytes <= most) continue;
        planned.push(layout);
        most = layout.packetBytes;
      }
    }
    return planned.sort((a, b) => b.length - a.length);
  });
}

export const PLANNED_FILE = 'dist/planned-layouts.json';
let planned: Layout[] | undefined;

/** What `measurePlanned` gave the build. */
export function plannedTable(): readonly Layout[] {
  return (planned ??= JSON.parse(readFileSync(packageFile(PLANNED_FILE), 'utf8')) as Layout[]);
}

const layouts = new Map<string, Layout | undefined>();

/** The layout of strands of exactly this length, if there is one. It is always the same object. */
export function layoutOf({ code, length, burst }: CodeSpec): Layout | undefined {
  const key = `${code} ${length} ${burst}`;
  if (!layouts.has(key)) {
    const listed = plannedTable().find(
      (one) => one.length === length && one.burst === burst && one.code === code,
    );
    layouts.set(key, listed ?? measureLayout({ code, length, burst }));
  }
  return layouts.get(key);
}

/** Layouts that have crossed a thread are equal but not the same, so they are told apart by this. */
export function nameOfLayout({ code, length, burst }: CodeSpec): string {
  return `the ${code} code, ${length} nt, bursts of ${burst}`;
}
