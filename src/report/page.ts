import type { RunReport } from './run-report.js';

export function reportPage({ verdict }: RunReport): string {
  return `<!doctype html><title>oligoburst</title><h1>${verdict}</h1>`;
}
