import { writeFileSync } from 'node:fs';
import { filesIn, unlessFresh } from './cache.js';

/** Measuring the layouts that an encoder writes takes a second, which no command should wait for. */
export function tabulateLayouts() {
  const sources = ['dist/kernels/strand.wasm', ...['src/strand', 'src/codes'].flatMap(filesIn)];
  return unlessFresh('layouts', sources, async () => {
    const { measurePlanned, PLANNED_FILE } = await import('../../dist/strand/layout.js');
    writeFileSync(PLANNED_FILE, JSON.stringify(measurePlanned()));
    return [PLANNED_FILE];
  });
}
