import type { RunReport } from './run-report.js';

export type ReportFormat = 'json' | 'html';

export async function renderReport(report: RunReport, format: ReportFormat): Promise<string> {
  if (format === 'json') return `${JSON.stringify(report, undefined, 2)}\n`;
  return (await import('./page.js')).reportPage(report);
}
