import { basename } from 'node:path';
import { OptionError } from '../core/errors.js';
import type { RunReport } from './run-report.js';

export type Renderer = (report: RunReport) => Promise<string>;

const MULTIQC = /_mqc\.json$/i;

const asJson = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** A report's form is told by its file's name. */
export function rendererFor(path: string): Renderer {
  if (MULTIQC.test(path)) {
    const sample = basename(path).replace(MULTIQC, '');
    return async (report) => asJson((await import('./multiqc.js')).forMultiQc(report, sample));
  }
  if (/\.json$/i.test(path)) return async (report) => asJson(report);
  if (/\.html?$/i.test(path)) return async (report) => (await import('./page.js')).reportPage(report);
  throw new OptionError(`--report must name a .json or an .html file, not "${path}"`);
}
